"""What a recomputed close changes against its sealed revision, and the late events behind that."""

import asyncio
import datetime as dt
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal

from core.basics.dates import BERLIN
from core.engine.result import Close, Difference, Finding, LateEvent, Requirement, Restatement, RulesChange
from core.events import Event, parse_event
from core.law.measures import MEASURES
from streams.closing.replaying import replayed
from streams.store import journal
from streams.store.entries import Entry, event_id_of
from streams.store.history import whole_journal
from streams.store.server.connection import Store

LATE_EVENTS_LISTED = 50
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


def _late_event(event: Event) -> LateEvent:
    subject = event.subjects()[0]
    return LateEvent(
        event_id=event.event_id,
        type=event.type,
        subject=f"{subject.type}:{subject.id}".rstrip(":"),
        at=event.at,
    )


def _changed_by(entry: Entry) -> Iterable[bytes]:
    """A corrected row is added and withdrawn under one id, and named once."""
    lines = [*entry.withdrawn(), *entry.lines()]
    return {event_id_of(line): line for line in lines}.values()


def _explained(
    changed: Iterable[tuple[Close, Close]], entries: Sequence[Entry], splits: Mapping[dt.date, RulesChange]
) -> dict[dt.date, Restatement]:
    arrived = [
        (entry.id.number, _late_event(parse_event(line))) for entry in entries for line in _changed_by(entry)
    ]
    found = {}
    for old, new in changed:
        cutoff = max(old.cutoff, new.cutoff)
        late = [event for number, event in arrived if number > old.journal_position and event.at < cutoff]
        split = splits.get(new.date)
        if split and not split.by_events and not _restating(old, new):
            late = []
        found[new.date] = Restatement(
            differences=list(differences(old, new)),
            late_events=late[:LATE_EVENTS_LISTED],
            late_event_count=len(late),
            rules_change=split,
            measures=_restating(old, new),
        )
    return found


def _split(pairs: Sequence[tuple[Close, Close]], entries: Sequence[Entry]) -> dict[dt.date, RulesChange]:
    """No old rule is kept, so the sealed events under the new rules stand between the two revisions."""
    newest = {new.date: new for _, new in pairs}
    return {
        old.date: RulesChange(
            before=old.rules,
            after=between.rules,
            by_rules=list(differences(old, between)),
            by_events=list(differences(between, newest[old.date])),
        )
        for old, between in replayed(pairs[0][0].entity, [old for old, _ in pairs], entries)
    }


async def _rules_changes(store: Store, changed: Iterable[tuple[Close, Close]]) -> dict[dt.date, RulesChange]:
    pairs = [(old, new) for old, new in changed if old.rules != new.rules]
    if not pairs:
        return {}
    entries = await whole_journal(store, pairs[0][0].entity, max(old.journal_position for old, _ in pairs))
    return await asyncio.to_thread(_split, pairs, entries)


async def restatements(
    store: Store, sealed: Iterable[Close], recomputed: Iterable[Close], asked: Collection[dt.date] = ()
) -> dict[dt.date, Restatement]:
    """For each sealed date that comes out otherwise. New rules alone restate only the `asked` dates."""
    latest = {close.date: close for close in sealed}
    changed = [
        (old, new)
        for new in recomputed
        if (old := latest.get(new.date)) and (any(differences(old, new)) or _restating(old, new))
    ]
    splits = await _rules_changes(store, changed)
    left = {date for date, split in splits.items() if not split.by_events and date not in asked}
    changed = [(old, new) for old, new in changed if new.date not in left or _restating(old, new)]
    if not changed:
        return {}
    newest = changed[0][1]
    after = min(old.journal_position for old, _ in changed)
    cutoff = max(close.cutoff for pair in changed for close in pair)
    entries = [
        entry
        async for page in journal.pages(store, newest.entity, after, newest.journal_position)
        for entry in page
        if entry.earliest and entry.earliest < cutoff
    ]
    return await asyncio.to_thread(_explained, changed, entries, splits)
