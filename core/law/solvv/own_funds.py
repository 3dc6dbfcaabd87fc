"""A bank's capital by tier, with the limit of Basel II annex 1 and the comparison of § 105."""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase
from core.engine.treatments import Step
from core.events.bank.capital import Tiers
from core.events.institution import OwnFunds
from core.law.solvv import form
from core.law.solvv.form import Row

INNOVATIVE_PCT = Fraction(15 * 100, 85)  # of the other tier 1, and so 15 % of the whole
SUBORDINATED_PCT, TAXABLE_RESERVES_PCT = Fraction(50), 45
EXCESS_PCT_OF_WEIGHTED = Fraction("0.6")
_TIER1_PCT = {
    **dict.fromkeys(("member_capital", "reserves", "allocated_profit", "interim_profit"), 100),
    **dict.fromkeys(
        ("departing_members", "balance_sheet_loss", "intangibles", "correction", "interim_loss"), -100
    ),
    **dict.fromkeys(("preference_shares", "minority_interests"), 100),
}
STATED_ROWS = (
    *(form.CORE_TIER1, form.INNOVATIVE, form.TIER2, form.PROVISION_EXCESS, form.DEDUCTED_HOLDINGS),
    *(form.TIER3_USED, form.TIER3_FOR_OVERHEADS),
)


def limited(row: str, stated: Fraction, base: Fraction, pct: Fraction, paragraph: str, what: Phrase) -> Step:
    if stated * 100 <= base * pct:
        return Step(row, stated, 100, paragraph, what)
    return Step(row, max(base, Fraction(0)), pct, paragraph, Phrase("{what}, at its limit", what=what))


def loss_steps(cents: Mapping[str, int]) -> Iterator[Step]:
    """§ 105."""
    uncovered = max(cents[Row.EXPECTED_LOSS] - cents[Row.IRB_PROVISIONS], 0)
    yield Step(
        form.LOSS_SHORTFALL, Fraction(uncovered), 100, "§ 105", Phrase("expected loss above provisions")
    )
    on_equity = Fraction(cents[Row.EQUITY_EXPECTED_LOSS])
    yield Step(
        form.LOSS_SHORTFALL,
        on_equity,
        100,
        "§ 104; Basel II para. 386",
        Phrase("expected loss on equity"),
    )


def _tier2_steps(amount: Callable[[str], Fraction], tier1: Fraction) -> Iterator[Step]:
    row, debt = form.TIER2, amount("subordinated_debt")
    parts = [
        Step(row, amount("tier2"), 100, "KWG § 10", Phrase("tier2 as stated")),
        Step(
            row,
            amount("taxable_reserves"),
            TAXABLE_RESERVES_PCT,
            "KWG § 10",
            Phrase("taxable_reserves as stated"),
        ),
        limited(row, debt, tier1, SUBORDINATED_PCT, "Basel II", Phrase("subordinated debt")),
    ]
    yield from (part for part in parts if part.base)
    above = sum(part.cents for part in parts) - max(tier1, Fraction(0))
    if above > 0:
        yield Step(row, above, -100, "Basel II para. 40", Phrase("tier 2 above tier 1"))


def capital_steps(funds: OwnFunds, cents: Mapping[str, int]) -> Iterator[Step]:
    """`cents` holds the credit rows."""
    stated = {**dict(funds), **dict(funds.tiers or Tiers())}

    def amount(field: str) -> Fraction:
        return Fraction(to_cents(stated[field]))

    parts = [
        Step(form.CORE_TIER1, amount(field), pct, "KWG § 10", Phrase("{field} as stated", field=field))
        for field, pct in _TIER1_PCT.items()
    ]
    yield from (part for part in parts if part.base)
    core = Fraction(round_half_up(sum(part.cents for part in parts)))
    innovative = limited(
        form.INNOVATIVE,
        amount("innovative_instruments"),
        core,
        INNOVATIVE_PCT,
        "Basel II annex 1",
        Phrase("innovative instruments"),
    )
    tier1 = core + round_half_up(innovative.cents)
    tier2 = list(_tier2_steps(amount, tier1))
    room = max(tier1 - round_half_up(sum(step.cents for step in tier2)), Fraction(0))
    excess = Fraction(max(cents[Row.IRB_PROVISIONS] - cents[Row.EXPECTED_LOSS], 0))
    weighted = Fraction(cents[form.INTERNAL_RATINGS] * 25, 2)
    excess = min(excess, weighted * EXCESS_PCT_OF_WEIGHTED / 100, room)
    yield from (innovative, *tier2)
    yield Step(
        form.PROVISION_EXCESS,
        excess,
        100,
        "§ 105; Basel II para. 43",
        Phrase("provisions above expected loss, within the limits"),
    )
    yield Step(
        form.DEDUCTED_HOLDINGS,
        amount("deducted_holdings"),
        100,
        "KWG § 10(6)",
        Phrase("deducted_holdings as stated"),
    )
