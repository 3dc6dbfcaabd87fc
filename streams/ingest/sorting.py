"""Each line is new, a duplicate or rejected."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass

from core.basics.language import Phrase
from core.events.identity import conflict
from streams.basics.views import Receipt, Reject, RejectedLine
from streams.ingest.fetches import ReadBatch
from streams.ingest.merging import merge_rows
from streams.ingest.opening import opened_by
from streams.ingest.reading import Fault, Readable
from streams.ingest.rows import place_of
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


async def look_up_known(store: Store, batch: ReadBatch) -> dict[str, Known]:
    ids, names = defaultdict[str, list[str]](list), defaultdict[str, list[tuple[str, str] | None]](list)
    for reading in batch.readings:
        for line in reading.lines:
            if isinstance(line, Readable):
                ids[line.event.entity].append(line.event.event_id)
                names[line.event.entity].append(line.name)
    for rows in batch.rows:
        ids[rows.batch.entity] += rows.ids
        names[rows.batch.entity] += rows.names
    known = {}
    for entity, own in ids.items():
        held, trimmed = await fingerprints_of(store, entity, own)
        named = (name[0] for id, name in zip(own, names[entity], strict=True) if name and id in held)
        known[entity] = Known(held, trimmed, await lookup(store, keys.EntityKeys(entity).names, named))
    return known


def _repeats(line: Readable, first: Known | NewEvents) -> bool:
    same_name = line.name is None or is_same_name(line.event, line.name[1], first.names.get(line.name[0]))
    return same_name and first.fingerprints[line.event.event_id].removesuffix(BY_LOAD) == line.fingerprint


def _take(line: Readable, place: int, books: dict[str, NewEvents], known: dict[str, Known]) -> None:
    event = line.event
    new = books.get(event.entity)
    if new is None:
        new = books[event.entity] = NewEvents(event.at, known[event.entity].trimmed if known else 0)
    new.earliest = min(new.earliest or event.at, event.at)
    new.from_feed |= event.type != "fx_rates"
    new.places.append(place)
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


def _keep_beside_load(line: Readable, place: int, known: dict[str, Known], outcome: Outcome) -> None:
    """A duplicate of what only a load has stated is stored, so that it stays if the load is undone."""
    entity, event_id = line.event.entity, line.event.event_id
    mark = known[entity].fingerprints[event_id]
    if mark.endswith(BY_LOAD) and not (entity in outcome.books and event_id in outcome.books[entity].taken):
        _take(line._replace(name=None), place, outcome.books, known)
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


def _sort_line(line: Readable, place: int, known: dict[str, Known], outcome: Outcome) -> Fault | bool:
    """Whether it is new, unless it is rejected."""
    event, first = line.event, _first_use(line, known, outcome)
    if first is None:
        _take(line, place, outcome.books, known)
    elif not _repeats(line, first):
        message = Phrase.of(conflict(event))
        return Fault(line.line, line.raw, message, event.entity, event.event_id, is_conflict=True)
    elif isinstance(first, Known):
        _keep_beside_load(line, place, known, outcome)
        outcome.repeated[event.entity].append(event.event_id)
    if outcome.missing:
        _mend(line, outcome)
    return first is None


def _sort_lines(topic: str, batch: ReadBatch, known: dict[str, Known], now: dt.datetime) -> Outcome:
    outcome = Outcome()
    for reading in batch.readings:
        accepted, faults = 0, []
        for line in reading.lines:
            place = place_of(reading.offset, line.line)
            found = line if isinstance(line, Fault) else _sort_line(line, place, known, outcome)
            if isinstance(found, Fault):
                faults.append(found)
                _reject(found, topic, batch.partition, reading.offset, now, outcome)
            else:
                accepted += found
        duplicates = len(reading.lines) - accepted - len(faults)
        outcome.duplicates += duplicates
        if reading.receipt:
            rejected = [RejectedLine(line=fault.line, message=fault.message) for fault in faults]
            receipt = Receipt(accepted=accepted + reading.rows, duplicates=duplicates, rejected=rejected)
            outcome.receipts.setdefault(reading.receipt, receipt)
    return outcome


def _ids_in_play(outcome: Outcome, known: dict[str, Known]) -> dict[str, set[str]]:
    """By entity: a row with one of these may be a duplicate or a conflict, or mend a reject."""
    ids = defaultdict[str, set[str]](set)
    for entity, held in known.items():
        ids[entity].update(held.fingerprints)
    for entity, new in outcome.books.items():
        ids[entity].update(new.fingerprints)
    for entity, rejected in outcome.missing.items():
        ids[entity].update(rejected)
    return ids


def sort_out(topic: str, batch: ReadBatch, known: dict[str, Known], now: dt.datetime) -> Outcome:
    outcome = _sort_lines(topic, batch, known, now)
    if batch.rows:
        rest = batch.singling_out(_ids_in_play(outcome, known))
        if rest is not batch:
            outcome = _sort_lines(topic, rest, known, now)
        merge_rows(outcome.books, rest.rows, {entity: held.trimmed for entity, held in known.items()})
    return outcome
