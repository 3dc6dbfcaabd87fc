"""From buckets to rows, the ratio and the verdict: WuSolvV §§ 2 and 13, SolvV §§ 2 and 8."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction

from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.result import Status
from core.engine.treatments import Charged, Percent, Weighted

CAPITAL_RATIO_PCT = 8  # WuSolvV § 13(2), SolvV § 8(2)
WARNING_RATIO_PCT = Fraction("8.4")  # WuSolvV § 2(3), SolvV § 2(5)


def _share(treatment: Weighted | Charged) -> tuple[str, Percent, int]:
    """The row, and the share of the amount that counts in it, as dividend and divisor."""
    if isinstance(treatment, Charged):
        return treatment.row, treatment.pct, 100
    weight, factor = treatment.weight, treatment.factor
    return weight.row, weight.pct * factor.pct * CAPITAL_RATIO_PCT, 100**3


def share_to_hold(treatment: Weighted | Charged) -> tuple[str, Fraction]:
    row, dividend, divisor = _share(treatment)
    return row, Fraction(dividend, divisor)


def risk_rows(day: Day, totals: Totals, numbers: Iterable[str]) -> dict[str, Fraction | int]:
    # Adding up before dividing spares most of the slow fractions.
    dividends: defaultdict[tuple[str, str, int], Fraction | int] = defaultdict(int)
    for (treatment, currency, scale), cents in totals.sums.items():
        if isinstance(treatment, Weighted | Charged):
            row, dividend, divisor = _share(treatment)
            dividends[row, currency, divisor * scale] += cents * dividend
    converted: defaultdict[tuple[str, int], int] = defaultdict(int)
    for (row, currency, divisor), dividend in dividends.items():
        comparable = int(dividend.numerator) * day.market.comparable_cent(currency)
        converted[row, divisor * int(dividend.denominator)] += comparable
    rows: dict[str, Fraction | int] = dict.fromkeys(map(str, numbers), 0)
    for (row, divisor), comparable in converted.items():
        rows[row] += Fraction(comparable, divisor * day.market.euro_cent)
    return rows


def ratio_pct(own_funds: int, requirement: int) -> Fraction | None:
    """Own funds over 12.5 times the requirement."""
    return Fraction(own_funds * CAPITAL_RATIO_PCT, requirement) if requirement else None


def is_thin(own_funds: int, requirement: int) -> bool:
    """The threshold applies to the unrounded ratio."""
    return own_funds * CAPITAL_RATIO_PCT < WARNING_RATIO_PCT * requirement


def verdict(own_funds: int | None, requirement: int, has_gaps: bool) -> Status:
    if own_funds is not None and own_funds < requirement:
        return Status.BREACH
    if own_funds is None or has_gaps:
        return Status.INCOMPLETE
    return Status.WARNING if is_thin(own_funds, requirement) else Status.COMPLIANT


def add_up(cents: dict[str, int], totals: Mapping[str, Mapping[str, int]]) -> None:
    for total, parts in totals.items():
        cents[total] = sum(sign * cents[row] for row, sign in parts.items())
