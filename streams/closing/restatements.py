"""What a recomputed close changes against its sealed revision, and the late events behind that."""

import asyncio
import datetime as dt
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from core.basics.dates import BERLIN
from core.engine.result import Close, Difference, Finding, Requirement, Restatement, RulesChange
from core.law.measures import MEASURES
from streams.closing.late_events import Arrivals
from streams.closing.replaying import replayed
from streams.store import journal
from streams.store.entries import Entry
from streams.store.history import History, whole_journal
from streams.store.server.connection import Store

_ZERO = Decimal("0.00")


def _subjects(findings: Sequence[Finding]) -> str:
    named = ", ".join(finding.subject for finding in findings[:5])
    return f"{len(findings)}: {named}" if findings else "0"


def _same(old: Sequence[Finding], new: Sequence[Finding]) -> bool:
    """By subject and code, never by words. The first release gave most findings no code."""
    uncoded = {finding.subject for finding in (*old, *new) if finding.code is None}
    before, after = (
        {(each.subject, None if each.subject in uncoded else each.code) for each in findings}
        for findings in (old, new)
    )
    return before == after


def _shortfall(close: Close, name: Requirement) -> Decimal | None:
    """A test that does not apply lacks nothing."""
    return next((test.shortfall for test in close.tests if test.name is name), _ZERO)


def _floor(close: Close) -> Decimal | None:
    return next((test.required for test in close.tests if test.name is Requirement.FLOOR), None)


def _text(value: object) -> str | None:
    return None if value is None else str(value)


def measure_differences(old: Close, new: Close, names: Iterable[str]) -> dict[str, list[Difference]]:
    found: dict[str, list[Difference]] = {}
    for name in names:
        then, now = old.measures.get(name, {}), new.measures.get(name, {})
        for field in sorted(then.keys() | now.keys()):
            if (before := then.get(field, _ZERO)) != (after := now.get(field, _ZERO)):
                found.setdefault(name, []).append(
                    Difference(field=field, before=_text(before), after=_text(after))
                )
    return found


def _restating(old: Close, new: Close) -> dict[str, list[Difference]]:
    return measure_differences(old, new, (measure.name for measure in MEASURES if measure.restates))


def differences(old: Close, new: Close) -> Iterator[Difference]:
    """Of capital, which is all that a letter speaks of."""
    figures = {
        **{field: (getattr(old, field), getattr(new, field)) for field in ("regime", "status", "shortfall")},
        **{f"test:{name}": (_shortfall(old, name), _shortfall(new, name)) for name in Requirement},
        **{row: (old.rows.get(row), new.rows.get(row)) for row in sorted(old.rows.keys() | new.rows.keys())},
        "cutoff": (old.cutoff.astimezone(BERLIN).isoformat(), new.cutoff.astimezone(BERLIN).isoformat()),
        "floor": (_floor(old), _floor(new)),
    }
    for field, (before, after) in figures.items():
        if before != after:
            yield Difference(field=field, before=_text(before), after=_text(after))
    for field in ("gaps", "warnings"):
        if not _same(getattr(old, field), getattr(new, field)):
            yield Difference(
                field=field, before=_subjects(getattr(old, field)), after=_subjects(getattr(new, field))
            )
    if old.backtest != new.backtest:
        before, after = (f"{len(close.backtest.exceptions)} exceptions" for close in (old, new))
        yield Difference(field="backtest", before=before, after=after)


def _explained(
    changed: Iterable[tuple[Close, Close]], entries: Sequence[Entry], splits: Mapping[dt.date, RulesChange]
) -> dict[dt.date, Restatement]:
    arrivals, found = Arrivals(entries), {}
    for old, new in changed:
        listed, count = arrivals.late(old.journal_position, max(old.cutoff, new.cutoff))
        split = splits.get(new.date)
        if split and not split.by_events and not _restating(old, new):
            listed, count = [], 0
        found[new.date] = Restatement(
            differences=list(differences(old, new)),
            late_events=listed,
            late_event_count=count,
            rules_change=split,
            measures=_restating(old, new),
        )
    return found


def _split(
    pairs: Sequence[tuple[Close, Close]], entries: Sequence[Entry], recomputed: Iterable[Close]
) -> dict[dt.date, RulesChange]:
    """No old rule is kept, so the sealed events under the new rules stand between the two revisions."""
    newest = {new.date: new for _, new in pairs}
    return {
        old.date: RulesChange(
            before=old.rules,
            after=between.rules,
            by_rules=list(differences(old, between)),
            by_events=list(differences(between, newest[old.date])),
        )
        for old, between in replayed(pairs[0][0].entity, [old for old, _ in pairs], entries, recomputed)
    }


async def _journal_after(store: Store, entity: str, history: History, after: int) -> list[Entry]:
    """Up to the end of the history. Only what its checkpoint stands for is fetched."""
    held_after = history.checkpoint.position.number if history.checkpoint else 0
    if after:
        earlier = [entry async for page in journal.pages(store, entity, after, held_after) for entry in page]
    else:
        earlier = await whole_journal(store, entity, held_after)
    return earlier + history.entries[max(after - held_after, 0) :]


async def restatements(
    store: Store,
    history: History,
    sealed: Iterable[Close],
    recomputed: Sequence[Close],
    completed: Iterable[Close],
    asked: Collection[dt.date] = (),
) -> dict[dt.date, Restatement]:
    """For each sealed date that comes out otherwise. New rules alone restate only the `asked` dates.

    `completed` are the recomputed closes with the findings from outside the book.
    """
    latest = {close.date: close for close in sealed}
    changed = [
        (old, new)
        for new in completed
        if (old := latest.get(new.date)) and (any(differences(old, new)) or _restating(old, new))
    ]
    if not changed:
        return {}
    by_rules = [(old, new) for old, new in changed if old.rules != new.rules]
    after = 0 if by_rules else min(old.journal_position for old, _ in changed)
    entries = await _journal_after(store, recomputed[0].entity, history, after)
    splits = await asyncio.to_thread(_split, by_rules, entries, recomputed) if by_rules else {}
    left = {date for date, split in splits.items() if not split.by_events and date not in asked}
    changed = [(old, new) for old, new in changed if new.date not in left or _restating(old, new)]
    if not changed:
        return {}
    after = min(old.journal_position for old, _ in changed)
    cutoff = max(close.cutoff for pair in changed for close in pair)
    late = [each for each in entries if each.id.number > after and each.earliest and each.earliest < cutoff]
    return await asyncio.to_thread(_explained, changed, late, splits)
