"""KWG § 10(2) to (2b), (4a), (6) and (6a): tiers 1 and 2 with their limits, and what is deducted."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.treatments import Percent, Step, Weighted
from core.events.bank.capital import Tiers
from core.events.institution import OwnFunds
from core.law.common.adequacy import CAPITAL_RATIO_PCT, share_to_hold
from core.law.common.credit.credit_rules import FULL_WEIGHT_PCT
from core.law.solvv import form
from core.law.solvv.form import Row
from core.law.solvv.own_funds_labels import named

# Shares of the whole of tier 1. Each includes the kinds before it.
INNOVATIVE_SHARE, PERPETUAL_SHARE, HYBRID_SHARE = Fraction("0.15"), Fraction("0.35"), Fraction("0.5")
LOWER_TIER2_SHARE = Fraction("0.5")
UNTAXED_PCT, MATURING_PCT = 45, 40
# In per cent of the weighted value
TIER1_FOR_UNREALISED_PCT, UNREALISED_PCT, PROVISION_EXCESS_PCT = map(Fraction, ("4.4", "1.4", "0.6"))
SMALL_HOLDINGS_SHARE = Fraction("0.1")
BACKING = "KWG § 10(1d)"
STATED_ROWS = (
    *(form.CORE_TIER1, form.INNOVATIVE, form.TIER2, form.PROVISION_EXCESS, form.DEDUCTED_HOLDINGS),
    *(form.TIER3_USED, form.TIER3_FOR_OVERHEADS),
)

_NOTHING, _NO_TIERS = Fraction(0), Tiers()
_TIER1 = {
    **dict.fromkeys(("member_capital", "reserves"), (100, "KWG § 10(2a)")),
    "taxable_reserves": (UNTAXED_PCT, "KWG § 10(3a)"),
    "securitisation_gains": (-100, "KWG § 10(3a)"),
    **dict.fromkeys(("general_risk_fund", "allocated_profit", "preference_shares"), (100, "KWG § 10(2a)")),
    "interim_profit": (100, "KWG § 10(3)"),
    "minority_interests": (100, "KWG § 10a"),
    **dict.fromkeys(
        ("departing_members", "balance_sheet_loss", "intangibles", "correction", "loans_to_owners"),
        (-100, "KWG § 10(2a)"),
    ),
    "interim_loss": (-100, "KWG § 10(3)"),
}
_UPPER_TIER2 = {"tier2": (100, "KWG § 10(2b)"), "reinvestment_reserves": (UNTAXED_PCT, "KWG § 10(2b) no. 3")}
_LOWER_TIER2 = {
    "subordinated_debt": (100, "KWG § 10(5a)"),
    "maturing_subordinated_debt": (MATURING_PCT, "KWG § 10(5a)"),
    "members_liability": (100, "KWG § 10(2b) no. 8"),
}
_HYBRIDS = ("innovative_instruments", "perpetual_hybrids", "convertible_hybrids")
_DEDUCTED = {"deducted_holdings": (100, "KWG § 10(6)"), "backed_excesses": (100, BACKING)}


@dataclass(frozen=True)
class Capital:
    steps: list[Step]
    capped_tier2: Fraction
    """What only the caps of KWG § 10(2) sentences 6 and 7 keep out of tier 2."""
    liable: int
    """KWG § 10(2) sentence 2: before the deductions of (1d) and (6a)."""


def tiers_of(funds: OwnFunds) -> Tiers:
    return funds.tiers or _NO_TIERS


def _amount(funds: OwnFunds, field: str) -> Fraction:
    stated = getattr(tiers_of(funds) if field in Tiers.model_fields else funds, field)
    return Fraction(to_cents(stated)) if stated else _NOTHING


def stated_steps(funds: OwnFunds, row: str, fields: Mapping[str, tuple[Percent, str]]) -> list[Step]:
    return [
        Step(row, amount, pct, paragraph, Phrase("{field} as stated", field=named(field)))
        for field, (pct, paragraph) in fields.items()
        if (amount := _amount(funds, field))
    ]


def sum_of(steps: Iterable[Step]) -> Fraction:
    return sum((step.cents for step in steps), _NOTHING)


def cut(row: str, steps: Iterable[Step], limit: Fraction | int, paragraph: str, why: Phrase) -> list[Step]:
    """The step, if one is needed, that brings the others down to the limit."""
    above = sum_of(steps) - max(limit, 0)
    return [Step(row, above, -100, paragraph, why)] if above > 0 else []


def after_deductions(cents: Mapping[str, int]) -> tuple[Fraction, Fraction]:
    """KWG § 10(2a) sentence 2 nos. 6 and 7: each tier bears half, and tier 1 what tier 2 cannot."""
    half = Fraction(sum(cents[row] for row in form.DEDUCTIONS), 2)
    tier1, tier2 = (sum(cents[row] for row in rows) - half for rows in (form.TIER1_ROWS, form.TIER2_ROWS))
    return tier1 + min(tier2, _NOTHING), max(tier2, _NOTHING)


def loss_steps(cents: Mapping[str, int]) -> Iterator[Step]:
    """§ 105."""
    uncovered = max(cents[Row.EXPECTED_LOSS] - cents[Row.IRB_PROVISIONS], 0)
    yield Step(
        form.LOSS_SHORTFALL, Fraction(uncovered), 100, "§ 105", Phrase("expected loss above provisions")
    )
    on_equity = Fraction(cents[Row.EQUITY_EXPECTED_LOSS])
    yield Step(
        form.LOSS_SHORTFALL, on_equity, 100, "§ 104; KWG § 10(6a) no. 2", Phrase("expected loss on equity")
    )


def _pct_of_weighted(pct: Fraction, requirement: Fraction | int) -> Fraction:
    return pct * requirement / CAPITAL_RATIO_PCT


def _hybrid_steps(funds: OwnFunds, core: int) -> Iterator[Step]:
    """KWG § 10(2) sentences 3 to 5. The limits are shares of a tier 1 that includes what they let in."""
    innovative, perpetual, convertible = stated = [_amount(funds, field) for field in _HYBRIDS]
    if core <= 0 or not any(stated):
        return
    tier1 = min(
        core + innovative + perpetual + convertible,
        (core + perpetual + convertible) / (1 - INNOVATIVE_SHARE),
        (core + convertible) / (1 - PERPETUAL_SHARE),
        core / (1 - HYBRID_SHARE),
    )
    taken = _NOTHING
    for field, amount, share in zip(
        _HYBRIDS, stated, (INNOVATIVE_SHARE, PERPETUAL_SHARE, HYBRID_SHARE), strict=True
    ):
        counted = min(amount, share * tier1 - taken)
        taken += counted
        reason = Phrase("{field} as stated", field=named(field))
        if counted < amount:
            reason = Phrase("{what}, at its limit", what=named(field))
        if counted:
            yield Step(form.INNOVATIVE, counted, 100, "KWG § 10(2), (4)", reason)


def _unrealised_steps(funds: OwnFunds, tier1: int, cents: Mapping[str, int]) -> list[Step]:
    """KWG § 10(2b) nos. 6 and 7, (4a)."""
    row, paragraph, risks = form.TIER2, "KWG § 10(4a)", cents[form.CREDIT] + cents[form.OPERATIONAL]
    steps = stated_steps(funds, row, {"unrealised_reserves": (UNTAXED_PCT, "KWG § 10(2b)")})
    if not steps:
        return steps
    if tier1 < _pct_of_weighted(TIER1_FOR_UNREALISED_PCT, risks):
        why = Phrase("unrealised reserves need a tier 1 of 4.4 % of the weighted value")
        return steps + cut(row, steps, 0, paragraph, why)
    why = Phrase("unrealised reserves above 1.4 % of the weighted value")
    return steps + cut(row, steps, _pct_of_weighted(UNREALISED_PCT, risks), paragraph, why)


def _upper_tier2_steps(
    funds: OwnFunds, tier1: int, hybrids_in_tier1: int, cents: Mapping[str, int]
) -> Iterator[Step]:
    yield from stated_steps(funds, form.TIER2, _UPPER_TIER2)
    yield from _unrealised_steps(funds, tier1, cents)
    if excess := sum(_amount(funds, field) for field in _HYBRIDS) - hybrids_in_tier1:
        why = Phrase("hybrid capital above its limits in tier 1")
        yield Step(form.TIER2, Fraction(excess), 100, "KWG § 10(2b) no. 7a", why)


def _provision_excess(day: Day, totals: Totals, cents: Mapping[str, int]) -> Fraction:
    """KWG § 10(2b) no. 9. Securitisations at 1,250 % do not raise its limit."""
    excess = cents[Row.IRB_PROVISIONS] - cents[Row.EXPECTED_LOSS]
    if excess <= 0:
        return _NOTHING
    in_full = sum(
        share_to_hold(each)[1] * day.market.in_euros(amount, currency)
        for each, currency, amount in totals.of(Weighted)
        if each.weight.row == Row.IRB_SECURITISATIONS and each.weight.pct >= FULL_WEIGHT_PCT
    )
    requirement = max(cents[form.INTERNAL_RATINGS] - in_full, 0)
    return min(Fraction(excess), _pct_of_weighted(PROVISION_EXCESS_PCT, requirement))


def _deduction_steps(funds: OwnFunds, before_deductions: int) -> list[Step]:
    row, paragraph = form.DEDUCTED_HOLDINGS, "KWG § 10(6) no. 4"
    steps = stated_steps(funds, row, _DEDUCTED)
    if small := _amount(funds, "small_holdings"):
        above = max(small - SMALL_HOLDINGS_SHARE * max(before_deductions, 0), _NOTHING)
        steps.append(Step(row, above, 100, paragraph, Phrase("small_holdings above 10 % of liable capital")))
    return steps


def capital_of(day: Day, totals: Totals, funds: OwnFunds, cents: Mapping[str, int]) -> Capital:
    """`cents` holds the rows of credit and operational risk."""
    core_steps = stated_steps(funds, form.CORE_TIER1, _TIER1)
    core = round_half_up(sum_of(core_steps))
    hybrids = list(_hybrid_steps(funds, core))
    tier1 = core + round_half_up(sum_of(hybrids))

    row, paragraph = form.TIER2, "KWG § 10(2)"
    lower = stated_steps(funds, row, _LOWER_TIER2)
    uncapped = [*_upper_tier2_steps(funds, tier1, tier1 - core, cents), *lower]
    why = Phrase("subordinated debt and members' liability above half of tier 1")
    tier2_steps = uncapped + cut(row, lower, tier1 * LOWER_TIER2_SHARE, paragraph, why)
    tier2_steps += cut(row, tier2_steps, tier1, paragraph, Phrase("tier 2 above tier 1"))
    tier2 = round_half_up(sum_of(tier2_steps))

    excess = _provision_excess(day, totals, cents)
    provisions = Step(
        form.PROVISION_EXCESS,
        min(excess, Fraction(max(tier1 - tier2, 0))),
        100,
        "§ 105; KWG § 10(2b) no. 9",
        Phrase("provisions above expected loss, within the limits"),
    )
    both = tier1 + tier2 + round_half_up(provisions.cents)
    deductions = _deduction_steps(funds, both)
    return Capital(
        [*core_steps, *hybrids, *tier2_steps, provisions, *deductions],
        capped_tier2=sum_of(uncapped) - sum_of(tier2_steps) + excess - provisions.cents,
        liable=both - round_half_up(sum_of(step for step in deductions if step.paragraph != BACKING)),
    )
