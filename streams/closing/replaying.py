"""Sealed closes as the installed rules calculate them from the events that counted when they were sealed."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from core.assessment.full import start_of
from core.assessment.retracing import Retracing
from core.book.groups.membership import FOREVER
from core.engine.result import Close
from core.engine.schedule import berlin_instant
from core.events.institution import MIDNIGHT
from streams.closing.recompute import Moment, closes_of, eve_of
from streams.closing.stages import Stages
from streams.store.entries import Entry, EntryKind
from streams.store.outside import as_sealed


def replayed(
    entity: str, closes: Iterable[Close], entries: Sequence[Entry], recomputed: Iterable[Close] = ()
) -> Iterator[tuple[Close, Close]]:
    """Each close with its counterpart. `entries` is the journal from its first entry on.

    One of `recomputed`, from more of the journal, is the counterpart if nothing came late in between.
    """
    known, pairs, rest = {close.date: close for close in recomputed}, [], []
    for sealed in closes:
        again = known.get(sealed.date)
        if again and not _came_late(sealed, entries[sealed.journal_position : again.journal_position]):
            pairs.append((sealed, again))
        else:
            rest.append(sealed)
    rejects = [entry for entry in entries if entry.kind is EntryKind.REJECTS]
    for sealed, again in (*pairs, *_from_the_journal(entity, list(_runs(rest, entries)), entries)):
        yield sealed, as_sealed(again, sealed, rejects)


def _from_the_journal(
    entity: str, runs: Sequence[list[Close]], entries: Sequence[Entry]
) -> Iterator[tuple[Close, Close]]:
    """One replay takes in each run's further entries, and goes back as far as the run's first date needs."""
    if not runs:
        return
    eves = [eve_of(run[0].date) for run in runs]
    # For each run, the earliest instant that a later one returns to.
    floors = list(accumulate(map(start_of, reversed(eves[1:])), min, initial=FOREVER))[::-1]
    stages = Stages(entries, [run[-1].journal_position for run in runs])
    replay = Retracing(entity, stages.counting, min(eves))
    for number, run in enumerate(runs):
        if number and stages.advance():
            replay.add(stages.added(), eves[number])
        elif number:
            replay.begin_again(eves[number])
        replay.go_back_to(replay.schedule.cutoff(eves[number]), eves[number])
        replay.may_return_to(floors[number])
        moment = Moment(run[-1].journal_position, run[-1].sealed_at, run[-1].date)
        yield from zip(run, closes_of(replay, [close.date for close in run], moment), strict=True)


def _runs(closes: Iterable[Close], entries: Sequence[Entry]) -> Iterator[list[Close]]:
    """Closes that the same events give: their dates ascend, and nothing between them came late."""
    run: list[Close] = []
    for close in sorted(closes, key=lambda each: (each.journal_position, each.date)):
        if run:
            between = entries[run[-1].journal_position : close.journal_position]
            if _came_late(run[-1], between) or close.date <= run[-1].date:
                yield run
                run = []
        run.append(close)
    if run:
        yield run


def _came_late(close: Close, entries: Iterable[Entry]) -> bool:
    """An entity event of the same date can still move the cut-off."""
    cutoff = max(close.cutoff, berlin_instant(close.date, MIDNIGHT))
    return any(entry.earliest and entry.earliest < cutoff for entry in entries)
