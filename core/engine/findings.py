"""Gaps and warnings, as the result lists them."""

from collections.abc import Iterable, Iterator
from heapq import nsmallest

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Totals
from core.engine.result import Finding

MAX_LISTED = 1000


def findings_in(day: Day, totals: Totals) -> Iterator[Gap | Doubt]:
    """Those that rules noted, and those about the rate of each currency that holds an amount."""
    if day.statement is None:
        yield Gap("entity", Phrase("No entity event is known; the default options apply."), "no_entity")
    yield from (bucket.treatment for bucket in totals.sums if isinstance(bucket.treatment, Gap | Doubt))
    yield from filter(None, map(day.market.rate_finding, {bucket.currency for bucket in totals.sums}))


def listed(findings: Iterable[Gap | Doubt], kind: type[Gap | Doubt]) -> list[Finding]:
    pairs = {(each.subject, each.message): each.code for each in findings if isinstance(each, kind)}
    # What is said of the rules themselves is never crowded out.
    first = nsmallest(MAX_LISTED, pairs, key=lambda pair: (pair[0] != "regime", pair))
    shown = [
        Finding(subject=subject, message=message, code=pairs[subject, message])
        for subject, message in sorted(first)
    ]
    if len(pairs) > MAX_LISTED:
        shown.append(
            Finding(
                subject="more",
                message=Phrase("{count:,} more are not listed.", count=len(pairs) - MAX_LISTED),
                code="more",
            )
        )
    return shown
