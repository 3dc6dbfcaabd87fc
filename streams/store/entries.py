"""An entry of a journal, and the events that it adds or withdraws."""

import datetime as dt
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import structlog
from cramjam import zstd

from core.basics.dates import from_micros
from core.events import Event
from core.events.columns.batch import Batch
from core.events.columns.joining import joined
from core.events.columns.packing import Unreadable, other_lines_in, unpack
from core.events.columns.stored_lines import read_lines
from core.events.identity import fingerprint
from streams.store.load_entries import LoadEntry

log = structlog.get_logger()

_BEFORE_ID, _AFTER_ID = b'{"event_id":"', b'","entity":"'
_LARGE_BYTES = 1024
BY_LOAD = "+"
"""Follows the fingerprint of an event that only loads have stated."""


class EntryKind(StrEnum):
    EVENTS = "events"
    LOAD = "load"
    UNDO = "undo"
    CLOSE = "close"
    MESSAGE = "message"
    DELIVERY = "delivery"
    ERASURE = "erasure"
    RELEASE = "release"
    LIFE = "life"
    ACKNOWLEDGEMENT = "acknowledgement"
    PREFERENCES = "preferences"
    PROGRESS = "progress"
    REJECTS = "rejects"
    CLOCK = "clock"
    VOID = "void"
    RETIREMENT = "retirement"

    @property
    def has_lines(self) -> bool:
        """Whether its body is compressed lines of JSON."""
        return self is EntryKind.EVENTS or self.may_withdraw

    @property
    def may_withdraw(self) -> bool:
        return self in (EntryKind.LOAD, EntryKind.UNDO)


class EntryId(NamedTuple):
    number: int = 0
    nonce: int = 0

    @classmethod
    def parse(cls, text: bytes) -> "EntryId":
        return cls(*map(int, text.split(b"-")))

    def __str__(self) -> str:
        return f"{self.number}-{self.nonce}"


@dataclass(frozen=True)
class Entry:
    id: EntryId
    previous: EntryId
    kind: EntryKind
    recorded_at: dt.datetime
    """By the clock of the Redis server."""
    earliest: dt.datetime | None
    """The least `at` among the events that the entry adds or withdraws."""
    body: bytes
    packed: bytes = field(default=b"", compare=False)
    """Its `lines` as columns, if Redis holds them and they were asked for."""

    @classmethod
    def from_stream(cls, id: bytes, fields: Mapping[bytes, bytes]) -> "Entry":
        earliest = fields[b"earliest"].decode()
        return cls(
            EntryId.parse(id),
            EntryId.parse(fields[b"previous"]),
            EntryKind(fields[b"kind"].decode()),
            from_micros(int(fields[b"recorded_ms"]) * 1000),
            dt.datetime.fromisoformat(earliest) if earliest else None,
            fields[b"body"],
        )

    @property
    def is_large(self) -> bool:
        """Whether its columns are worth asking Redis for."""
        return self.kind.has_lines and len(self.body) >= _LARGE_BYTES

    def event_lines(self) -> bytes:
        return bytes(zstd.decompress(self.body))

    def load_entry(self) -> LoadEntry:
        """An empty one for any other kind."""
        return (
            LoadEntry.from_lines(self.event_lines().split(b"\n")) if self.kind.may_withdraw else LoadEntry()
        )

    def lines(self) -> list[bytes]:
        """The events that it adds. A later entry may withdraw them: see `counting`."""
        return self.event_lines().split(b"\n") if self.kind is EntryKind.EVENTS else self.load_entry().added

    def lines_outside_columns(self) -> list[bytes]:
        """Among them is every event that it adds of a type without columns."""
        if self.packed:
            with suppress(Unreadable):
                return other_lines_in(self.packed)
        return self.lines()

    def withdrawn(self) -> Sequence[bytes]:
        return self._withdrawn

    @cached_property
    def _withdrawn(self) -> Sequence[bytes]:
        return LoadEntry.withdrawn_in(self.event_lines()) if self.kind.may_withdraw else ()

    def events(self) -> Iterator[Event | Batch]:
        return counting_events([self])

    def fingerprints(self) -> dict[str, str]:
        """By event id."""
        if self.kind is EntryKind.EVENTS:
            return {event_id_of(line): fingerprint(line) for line in self.lines()}
        return marks_of(self.lines())


def counting(entries: Sequence[Entry]) -> Iterator[list[bytes]]:
    """For each entry, the events that it adds and that no later one withdraws."""
    for entry, remaining in zip(entries, _remaining(entries), strict=True):
        yield entry.lines() if remaining is None else remaining


def counting_events(entries: Sequence[Entry]) -> Iterator[Event | Batch]:
    """In no order."""
    return joined(_counting_events(entries))


def _counting_events(entries: Sequence[Entry]) -> Iterator[Event | Batch]:
    """Lines without packed columns are gathered, so that many small entries make a batch."""
    packed: list[Entry] = []

    def other_lines() -> Iterator[bytes]:
        for entry, remaining in zip(entries, _remaining(entries), strict=True):
            if remaining is None and entry.packed:
                packed.append(entry)
            else:
                yield from entry.lines() if remaining is None else remaining

    yield from read_lines(other_lines())
    for entry in packed:
        yield from _unpacked(entry) or read_lines(entry.lines())


def _remaining(entries: Sequence[Entry]) -> Iterator[list[bytes] | None]:
    """None for an entry that has lost no event to a later one."""
    last_withdrawn = {line: place for place, entry in enumerate(entries) for line in entry.withdrawn()}
    last = max(last_withdrawn.values(), default=0)
    for place, entry in enumerate(entries):
        lines = entry.lines() if place < last else []
        remaining = [line for line in lines if last_withdrawn.get(line, 0) <= place]
        yield remaining if len(remaining) < len(lines) else None


def _unpacked(entry: Entry) -> Iterator[Event | Batch] | None:
    try:
        return unpack(entry.packed)
    except Unreadable:
        log.warning("columns_unreadable", entry=str(entry.id))
        return None


def withdraws(entries: Iterable[Entry]) -> bool:
    return any(entry.withdrawn() for entry in entries)


def event_id_of(line: bytes) -> str:
    """A canonical line begins with it."""
    id = line[len(_BEFORE_ID) : line.find(_AFTER_ID)]
    is_plain = line.startswith(_BEFORE_ID) and b"\\" not in id and b'"' not in id
    return id.decode() if is_plain else str(json.loads(line)["event_id"])


def marks_of(lines: Iterable[bytes]) -> dict[str, str]:
    return {event_id_of(line): fingerprint(line) + BY_LOAD for line in lines}


def freed_by(entry: LoadEntry) -> list[str]:
    return sorted(set(map(event_id_of, entry.withdrawn)).difference(entry.still_taken))


def lines_in(body: bytes) -> list[bytes]:
    return bytes(zstd.decompress(body)).split(b"\n")


def events_body(lines: Iterable[bytes]) -> bytes:
    return bytes(zstd.compress(b"\n".join(lines), level=1))
