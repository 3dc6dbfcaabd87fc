"""The rows that would read 0.00 only because an input is missing."""

from collections.abc import Iterable, Mapping

from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Totals
from core.engine.treatments import Charged, Weighted
from core.law.common.adequacy import share_to_hold


def _without_rate(day: Day, totals: Totals) -> Iterable[str]:
    currencies = {bucket.currency for bucket in totals.sums}
    if not (unrated := {each for each in currencies if not day.market.in_euros(1, each)}):
        return
    for treatment, currency, _ in totals.sums:
        if currency not in unrated:
            continue
        if isinstance(treatment, Weighted | Charged):
            row, share = share_to_hold(treatment)
            yield from [row] if share else []
        else:
            yield from filter(None, [getattr(treatment, "row", None)])


def unknown_rows(
    day: Day,
    totals: Totals,
    findings: Iterable[Gap | Doubt],
    cents: Mapping[str, int],
    sums: Mapping[str, Iterable[str]],
) -> set[str]:
    """A row that holds something keeps its figure, beside the gap. `sums` are in the order of calculation."""
    lacking = {row for each in findings if isinstance(each, Gap) for row in each.rows}
    lacking.update(_without_rate(day, totals))
    if not lacking:
        return lacking
    for total, parts in sums.items():
        if not lacking.isdisjoint(parts):
            lacking.add(total)
    return {row for row in lacking if not cents.get(row)}
