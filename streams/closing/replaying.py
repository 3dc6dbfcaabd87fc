"""Sealed closes as the installed rules calculate them from the events that counted when they were sealed."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence

from core.engine.result import Close
from core.engine.schedule import berlin_instant
from core.events.institution import MIDNIGHT
from streams.closing.recompute import Moment, closes_of
from streams.store.entries import Entry, counting_events
from streams.store.outside import as_sealed


def replayed(entity: str, closes: Iterable[Close], entries: Sequence[Entry]) -> Iterator[tuple[Close, Close]]:
    """Each close with its counterpart. `entries` is the journal from its first entry on."""
    for run in _runs(closes, entries):
        position, dates = run[-1].journal_position, [close.date for close in run]
        events = counting_events(entries[:position])
        again = closes_of(entity, events, dates, Moment(position, run[-1].sealed_at, dates[-1]))
        for sealed, recomputed in zip(run, again, strict=True):
            yield sealed, as_sealed(recomputed, sealed, entries)


def _runs(closes: Iterable[Close], entries: Sequence[Entry]) -> Iterator[list[Close]]:
    """Closes that one replay gives: their dates ascend, and nothing between them came late."""
    run: list[Close] = []
    for close in sorted(closes, key=lambda each: (each.journal_position, each.date)):
        if run:
            between = entries[run[-1].journal_position : close.journal_position]
            late = any(entry.earliest and entry.earliest < _latest_cutoff(run[-1]) for entry in between)
            if late or close.date <= run[-1].date:
                yield run
                run = []
        run.append(close)
    if run:
        yield run


def _latest_cutoff(close: Close) -> dt.datetime:
    """An entity event of the same date can still move the cut-off."""
    return max(close.cutoff, berlin_instant(close.date, MIDNIGHT))
