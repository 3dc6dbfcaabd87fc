"""The one write that makes a batch of records count."""

import asyncio
import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import partial
from itertools import islice

from pydantic_core import to_json

from core.events import Event, canonical
from core.events.columns.batch import Batch
from core.events.columns.packing import pack
from core.events.columns.stored_lines import pack_lines
from streams.basics.views import OpenReject, Receipt, Reject
from streams.store import keys
from streams.store.entries import EntryKind, events_body
from streams.store.journal import trimmed_through
from streams.store.load_entries import Noted
from streams.store.open_rejects import MAX_OPEN, OVERFLOW_ID
from streams.store.scripts import KeyList, nonce, script
from streams.store.server.connection import Store

REJECTS_KEPT = 1000
ANSWER_SECONDS = 600
_MOST_LINES_ON_THE_LOOP = 500
_QUOTED_BYTES = 64 * 1024
_REJECT_KEYS = ("journal", "open_rejects", "reject_marks", "mended_rejects")


@dataclass(frozen=True)
class LoadWrite:
    kind: EntryKind
    body: bytes
    noted: Noted
    version: str
    """Of the entity's loads, as they were read."""
    freed: list[str]


@dataclass
class NewEvents:
    """Of one entity."""

    earliest: dt.datetime | None
    trimmed: int
    events: list[Event] = field(default_factory=list)
    """Those that are not in `batches`."""
    places: list[int] = field(default_factory=list)
    """Where each of `events` stood in the fetch."""
    batches: list[Batch] = field(default_factory=list)
    lines: list[bytes] = field(default_factory=list)
    fingerprints: dict[str, str] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)
    taken: dict[str, str] = field(default_factory=dict)
    """What is known to be held under some of the ids; "*" for anything."""
    load: LoadWrite | None = None
    from_feed: bool = False
    """Rates may come from the poller, and so do not show that the entity's own feed is alive."""


@dataclass
class Outcome:
    books: dict[str, NewEvents] = field(default_factory=dict)
    rejects: list[tuple[Reject, bytes]] = field(default_factory=list)
    missing: defaultdict[str, dict[str, list[OpenReject]]] = field(default_factory=lambda: defaultdict(dict))
    """By entity and id, the rejects that no later line of the batch mends."""
    repeated: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    """By entity, the ids of duplicates. They mend a garbled repeat."""
    receipts: dict[str, Receipt] = field(default_factory=dict)
    duplicates: int = 0
    parts_used: list[str] = field(default_factory=list)
    needs_rewrite: bool = False
    nonce: str = field(default_factory=nonce)
    """Of the journal entries that it makes."""


class Answer(StrEnum):
    STORED = "stored"
    MOVED = "moved"  # the partition's offset is not the expected one
    KNOWN = "known"  # one of the new events is there already, or may be in the archive


def _reject_record(reject: Reject, line: bytes) -> str:
    quoted = line[:_QUOTED_BYTES].decode(errors="backslashreplace")
    fields = {**reject.model_dump(mode="json"), "record": quoted, "truncated": len(line) > _QUOTED_BYTES}
    return json.dumps(fields, ensure_ascii=False)


def _load_fields(load: LoadWrite) -> dict[str, object]:
    return {
        "kind": load.kind,
        "id": load.noted.id,
        "noted": load.noted.model_dump_json(),
        "version": load.version,
        "freed": load.freed,
    }


def _open_rejects(entity: str, outcome: Outcome, declared: KeyList) -> dict[str, object]:
    own = keys.EntityKeys(entity)
    return {
        **{name: declared.place(getattr(own, name)) for name in _REJECT_KEYS},
        "entity": entity,
        "repeated": outcome.repeated.get(entity, []),
        "rejects": [
            each.model_dump(mode="json") for same in outcome.missing.get(entity, {}).values() for each in same
        ],
    }


def _body_and_columns(new: NewEvents) -> tuple[bytes, bytes]:
    if new.load:
        return new.load.body, pack_lines(new.lines)
    return events_body(new.lines), pack(new.batches, map(canonical, new.events)) if new.batches else b""


def _keys_and_arguments(
    partition: str, expected: int, next_offset: int, outcome: Outcome, now: dt.datetime
) -> tuple[KeyList, list[bytes]]:
    declared = KeyList(keys.OFFSETS, keys.HEADS, keys.REJECT_COUNTS, keys.REJECT_QUEUE, keys.TRIMMED)
    books = []
    for entity, new in outcome.books.items():
        own = keys.EntityKeys(entity)
        books.append(
            {
                **{
                    name: declared.place(getattr(own, name))
                    for name in ("seen", "revised", "loads", "names", "progress", "columns", *_REJECT_KEYS)
                },
                "entity": entity,
                "trimmed": str(new.trimmed),
                "from_feed": new.from_feed,
                "earliest": new.earliest.isoformat() if new.earliest else "",
                "taken": new.taken,
                "load": _load_fields(new.load) if new.load else False,
                "ids": list(new.fingerprints),
                "fingerprints": list(new.fingerprints.values()),
                "named": list(new.names),
                "name_values": list(new.names.values()),
            }
        )
    batch = {
        "partition": partition,
        "expected": str(expected),
        "next": str(next_offset),
        "now": now.isoformat(),
        "nonce": outcome.nonce,
        "rejects_kept": REJECTS_KEPT,
        "max_open": MAX_OPEN,
        "overflow_id": OVERFLOW_ID,
        "open_rejects": [
            _open_rejects(each, outcome, declared) for each in {*outcome.missing, *outcome.repeated}
        ],
        "answer_seconds": ANSWER_SECONDS,
        "books": books,
        "rewrites_due": outcome.needs_rewrite and declared.place(keys.REWRITES_DUE),
        "parts": [declared.place(keys.part(name)) for name in outcome.parts_used],
        "rejects": [
            {
                "entity": reject.entity or "",
                "list": declared.place(keys.EntityKeys(reject.entity or "").rejects),
                "summary": reject.stored(),
                "record": _reject_record(reject, line),
            }
            for reject, line in outcome.rejects
        ],
        "receipts": [
            {"key": declared.place(keys.answer(request)), "body": receipt.stored()}
            for request, receipt in outcome.receipts.items()
        ],
    }
    contents = (content for new in outcome.books.values() for content in _body_and_columns(new))
    return declared, [to_json(batch), *contents]


async def commit(
    store: Store, partition: str, expected: int, next_offset: int, outcome: Outcome, now: dt.datetime
) -> Answer:
    prepare = partial(_keys_and_arguments, partition, expected, next_offset, outcome, now)
    is_large = sum(len(new.lines) for new in outcome.books.values()) > _MOST_LINES_ON_THE_LOOP
    declared, arguments = await asyncio.to_thread(prepare) if is_large else prepare()
    answer = await store.redis.eval(script("ingest"), len(declared), *declared, *arguments)
    return Answer(answer[0].decode())


async def fingerprints_of(store: Store, entity: str, event_ids: Sequence[str]) -> tuple[dict[str, str], int]:
    """Of those that are taken, and how far the archive was asked."""
    found = await lookup(store, keys.EntityKeys(entity).seen, event_ids)
    # Asked second: an id leaves Redis only in the write that moves this mark past it.
    trimmed = await trimmed_through(store, entity)
    if trimmed and store.cold:
        found = await store.cold.fingerprints(entity, trimmed, event_ids) | found
    revised = keys.EntityKeys(entity).revised
    if await store.redis.exists(revised):
        found |= await lookup(store, revised, event_ids)
    return {id: mark for id, mark in found.items() if mark}, trimmed


async def lookup(store: Store, key: str, fields: Iterable[str]) -> dict[str, str]:
    """Those of a hash's fields that it holds."""
    found: dict[str, str] = {}
    remaining = iter(fields)
    while some := list(islice(remaining, 10_000)):
        values = await store.redis.hmget(key, some)
        found |= {name: value.decode() for name, value in zip(some, values, strict=True) if value is not None}
    return found
