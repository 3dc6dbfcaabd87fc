"""Each line is new, a duplicate or rejected."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from core.basics.language import Phrase
from core.events.identity import conflict
from streams.basics.views import Receipt, Reject, RejectedLine
from streams.ingest.opening import opened_by
from streams.ingest.reading import Fault, Readable, Reading
from streams.privacy.names import is_same_name
from streams.store import keys
from streams.store.batches import NewEvents, Outcome, fingerprints_of, lookup
from streams.store.entries import BY_LOAD
from streams.store.server.connection import Store


@dataclass
class Known:
    """What is already held under a batch's event ids, for one entity."""

    fingerprints: dict[str, str]
    trimmed: int
    names: dict[str, str]


async def look_up_known(store: Store, readings: Sequence[Reading]) -> dict[str, Known]:
    by_entity: defaultdict[str, list[Readable]] = defaultdict(list)
    for reading in readings:
        for line in reading.lines:
            if isinstance(line, Readable):
                by_entity[line.event.entity].append(line)
    return {
        entity: Known(
            *await fingerprints_of(store, entity, [line.event.event_id for line in lines]),
            await lookup(store, keys.EntityKeys(entity).names, (line.name[0] for line in lines if line.name)),
        )
        for entity, lines in by_entity.items()
    }


def _repeats(line: Readable, first: Known | NewEvents) -> bool:
    same_name = line.name is None or is_same_name(line.event, line.name[1], first.names.get(line.name[0]))
    return same_name and first.fingerprints[line.event.event_id].removesuffix(BY_LOAD) == line.fingerprint


def _take(line: Readable, books: dict[str, NewEvents], known: dict[str, Known]) -> None:
    event = line.event
    new = books.get(event.entity)
    if new is None:
        new = books[event.entity] = NewEvents(event.at, known[event.entity].trimmed if known else 0)
    new.events.append(event)
    new.lines.append(line.stored)
    new.fingerprints[event.event_id] = line.fingerprint
    if line.name and line.name[1]:
        new.names[line.name[0]] = line.name[1]


def _first_use(line: Readable, known: dict[str, Known], outcome: Outcome) -> Known | NewEvents | None:
    entity, event_id = line.event.entity, line.event.event_id
    if (earlier := known.get(entity)) and event_id in earlier.fingerprints:
        return earlier
    if (new := outcome.books.get(entity)) and event_id in new.fingerprints:
        return new
    return None


def _keep_beside_load(line: Readable, known: dict[str, Known], outcome: Outcome) -> None:
    """A duplicate of what only a load has stated is stored, so that it stays if the load is undone."""
    entity, event_id = line.event.entity, line.event.event_id
    mark = known[entity].fingerprints[event_id]
    if mark.endswith(BY_LOAD) and not (entity in outcome.books and event_id in outcome.books[entity].taken):
        _take(line._replace(name=None), outcome.books, known)
        outcome.books[entity].taken[event_id] = mark


def _reject(
    fault: Fault, topic: str, partition: int, offset: int, now: dt.datetime, outcome: Outcome
) -> None:
    reject = Reject(
        topic=topic,
        partition=partition,
        offset=offset,
        line=fault.line,
        message=fault.message,
        entity=fault.entity,
        event_id=fault.event_id,
        rejected_at=now,
    )
    outcome.rejects.append((reject, fault.raw))
    entity, opened = opened_by(fault, reject)
    outcome.missing[entity].setdefault(opened.id, []).append(opened)


def _mend(line: Readable, outcome: Outcome) -> None:
    """A reject earlier in the same batch."""
    missing, event_id = outcome.missing.get(line.event.entity, {}), line.event.event_id
    if event_id in missing:
        missing[event_id] = [each for each in missing[event_id] if each.is_conflict]


def _sort_line(line: Readable, known: dict[str, Known], outcome: Outcome) -> Fault | bool:
    """Whether it is new, unless it is rejected."""
    event, first = line.event, _first_use(line, known, outcome)
    if first is None:
        _take(line, outcome.books, known)
    elif not _repeats(line, first):
        message = Phrase.of(conflict(event))
        return Fault(line.line, line.raw, message, event.entity, event.event_id, is_conflict=True)
    elif isinstance(first, Known):
        _keep_beside_load(line, known, outcome)
        outcome.repeated[event.entity].append(event.event_id)
    if outcome.missing:
        _mend(line, outcome)
    return first is None


def sort_out(
    topic: str, partition: int, readings: Sequence[Reading], known: dict[str, Known], now: dt.datetime
) -> Outcome:
    outcome = Outcome()
    for reading in readings:
        accepted, faults = 0, []
        for line in reading.lines:
            found = line if isinstance(line, Fault) else _sort_line(line, known, outcome)
            if isinstance(found, Fault):
                faults.append(found)
                _reject(found, topic, partition, reading.offset, now, outcome)
            else:
                accepted += found
        duplicates = len(reading.lines) - accepted - len(faults)
        outcome.duplicates += duplicates
        if reading.receipt:
            rejected = [RejectedLine(line=fault.line, message=fault.message) for fault in faults]
            receipt = Receipt(accepted=accepted, duplicates=duplicates, rejected=rejected)
            outcome.receipts.setdefault(reading.receipt, receipt)
    for new in outcome.books.values():
        new.earliest = min(map(attrgetter("at"), new.events))
        new.from_feed = any(event.type != "fx_rates" for event in new.events)
    return outcome
