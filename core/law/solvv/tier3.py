"""KWG § 10(2c) and (2d), § 2(6): how much tier 3 is eligible, and how much of that is used."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.treatments import Step
from core.events.institution import OwnFunds
from core.law.solvv import form
from core.law.solvv.operational import chosen_options
from core.law.solvv.own_funds import Capital, after_deductions, cut, stated_steps, sum_of, tiers_of
from core.law.solvv.requirements import is_overheads_firm

ELIGIBILITY = "KWG § 10(2c)"
LIMIT_PCT, SECURITIES_FIRM_LIMIT_PCT = 250, 200
SHARE_OF_MARKET_RISK = Fraction(5, 7)

_ROW = form.TIER3_USED


def _is_securities_firm(day: Day) -> bool:
    """Only such firms may go by their overheads (§§ 2(4), 269(3), 339(7))."""
    by_overheads = is_overheads_firm(day) or chosen_options(day).overheads_amount is not None
    return day.options.securities_firm or by_overheads


def _free_tiers(cents: Mapping[str, int]) -> tuple[Fraction, Fraction]:
    """What credit and operational risk leave of each tier. They take tier 2 first."""
    tier1, tier2 = after_deductions(cents)
    needed = cents[form.CREDIT] + cents[form.OPERATIONAL]
    from_tier2 = min(tier2, Fraction(needed))
    return max(tier1 - (needed - from_tier2), Fraction(0)), tier2 - from_tier2


def _less(steps: list[Step], cents: int, paragraph: str, why: Phrase) -> list[Step]:
    """A deduction that stops at zero."""
    return cut(_ROW, steps, sum_of(steps) - cents, paragraph, why)


def eligible_steps(day: Day, funds: OwnFunds, capital: Capital, cents: Mapping[str, int]) -> list[Step]:
    steps = stated_steps(funds, _ROW, {"tier3": (100, ELIGIBILITY)})
    if capital.capped_tier2:
        steps.append(Step(_ROW, capital.capped_tier2, 100, ELIGIBILITY, Phrase("tier 2 above its caps")))
    if not steps:
        return steps
    pct, illiquid = LIMIT_PCT, tiers_of(funds).illiquid_assets
    if illiquid is not None:
        steps += _less(steps, to_cents(illiquid), ELIGIBILITY, Phrase("illiquid assets"))
    elif _is_securities_firm(day):
        pct = SECURITIES_FIRM_LIMIT_PCT
    free_tier1, free_tier2 = _free_tiers(cents)
    why = Phrase("tier 3 that, with free tier 2, is above {pct} % of free tier 1", pct=pct)
    return steps + cut(_ROW, steps, free_tier1 * pct / 100 - free_tier2, ELIGIBILITY, why)


def used_steps(funds: OwnFunds, eligible: list[Step], cents: Mapping[str, int]) -> Iterator[Step]:
    """§ 2(6) sentence 3. Against overheads the rest counts too, though not in the ratio."""
    if not eligible:
        return
    backing = to_cents(tiers_of(funds).tier3_backed_excesses)
    available = eligible + _less(eligible, backing, "KWG § 10(2d)", Phrase("tier 3 behind large exposures"))
    why = Phrase("tier 3 above five sevenths of market risk")
    used = available + cut(_ROW, available, cents[form.MARKET] * SHARE_OF_MARKET_RISK, "§ 2(6)", why)
    yield from used
    if cents[form.OVERHEADS_EXCESS]:
        rest = Fraction(round_half_up(sum_of(available)) - round_half_up(sum_of(used)))
        yield Step(form.TIER3_FOR_OVERHEADS, rest, 100, "§ 2(4)", Phrase("the rest of tier 3"))
