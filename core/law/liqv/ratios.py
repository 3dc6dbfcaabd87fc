"""§ 2: from the sums of the buckets to the cells, the ratios and the verdict."""

import math
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from core.basics.exact import from_cents, round_half_up
from core.engine.day import Day
from core.engine.findings import listed
from core.engine.lines import Doubt, Gap, Totals
from core.engine.result import Status
from core.engine.treatments import Charged, Percent
from core.law.liqv.evidence import findings
from core.law.liqv.form import BANDS, LV1, MEANS, OBLIGATIONS, cell, details_of
from core.law.liqv.result import LiquidityResult

_CELLS = {row.number: [cell(row.number, band) for band in BANDS] for row in LV1 if row.is_detail}
_MEANS, _OBLIGATIONS = details_of(MEANS), details_of(OBLIGATIONS)


def _detail_rows(day: Day, totals: Totals) -> dict[str, list[int]]:
    """Each cell is rounded once."""
    weighted: defaultdict[tuple[str, str], Percent] = defaultdict(int)
    for (treatment, currency, _), cents in totals.sums.items():
        if isinstance(treatment, Charged):
            weighted[treatment.row, currency] += treatment.pct * cents
    euros: defaultdict[str, Percent] = defaultdict(int)
    for (name, currency), amount in weighted.items():
        euros[name] += amount if currency == "EUR" else day.market.in_euros(amount, currency)
    cells = {name: round_half_up(Fraction(amount, 100)) for name, amount in euros.items()}
    rows = {number: [cells.get(name, 0) for name in names] for number, names in _CELLS.items()}
    return {number: bands for number, bands in rows.items() if any(bands)}


def _added(rows: dict[str, list[int]], numbers: list[str]) -> list[int]:
    held = [rows[number] for number in numbers if number in rows]
    return [sum(bands[band - 1] for bands in held) for band in BANDS]


def _ratio(means: int, obligations: int) -> Decimal | None:
    return from_cents(round_half_up(Fraction(100 * means, obligations))) if obligations else None


def result(day: Day, totals: Totals) -> LiquidityResult:
    rows, options, found = _detail_rows(day, totals), day.options, list(findings(day, totals))
    means, obligations = _added(rows, _MEANS), _added(rows, _OBLIGATIONS)
    # Form LV 2 carries A - B, not E - B, so a surplus moves on by one band only.
    carried = [max(a - b, 0) for a, b in zip(means, obligations, strict=True)]
    required = options.ordered_liquidity_ratio or Decimal(1)
    shortfall = max(math.ceil(Fraction(required) * obligations[0]) - means[0], 0)
    gaps = listed(found, Gap)
    below_level = means[0] < Fraction(options.liquidity_warning) * obligations[0]
    verdicts = ((shortfall, Status.BREACH), (gaps, Status.INCOMPLETE), (below_level, Status.WARNING))
    return LiquidityResult(
        entity=day.entity,
        date=day.date,
        status=next((status for applies, status in verdicts if applies), Status.COMPLIANT),
        ratio=_ratio(means[0], obligations[0]),
        observation_ratios=[_ratio(means[band] + carried[band - 1], obligations[band]) for band in (1, 2, 3)],
        shortfall=from_cents(shortfall),
        means=[*map(from_cents, means)],
        obligations=[*map(from_cents, obligations)],
        rows={number: [*map(from_cents, bands)] for number, bands in rows.items()},
        gaps=gaps,
        warnings=listed(found, Doubt),
        warning_ratio=options.liquidity_warning,
        required_ratio=required,
        special_ratio=options.special_liquidity_ratio,
        below_level=below_level,
    )
