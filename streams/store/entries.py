"""An entry of a journal, and the events that it adds or withdraws."""

import datetime as dt
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cramjam import zstd

from core.events import Event, parse_event
from core.events.identity import fingerprint
from streams.store.load_entries import LoadEntry

_BEFORE_ID, _AFTER_ID = b'{"event_id":"', b'","entity":"'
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
        return self in (EntryKind.EVENTS, EntryKind.LOAD, EntryKind.UNDO)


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

    def event_lines(self) -> bytes:
        return bytes(zstd.decompress(self.body))

    def load_entry(self) -> LoadEntry:
        """An empty one for any other kind."""
        is_one = self.kind in (EntryKind.LOAD, EntryKind.UNDO)
        return LoadEntry.from_lines(lines_in(self.body)) if is_one else LoadEntry()

    def lines(self) -> list[bytes]:
        """The events that it adds. A later entry may withdraw them: see `counting`."""
        return lines_in(self.body) if self.kind is EntryKind.EVENTS else self.load_entry().added

    def withdrawn(self) -> Sequence[bytes]:
        return self.load_entry().withdrawn

    def events(self) -> Iterator[Event]:
        return map(parse_event, self.lines())

    def fingerprints(self) -> dict[str, str]:
        """By event id."""
        if self.kind is EntryKind.EVENTS:
            return {event_id_of(line): fingerprint(line) for line in self.lines()}
        return marks_of(self.lines())


def counting(entries: Sequence[Entry]) -> Iterator[list[bytes]]:
    """For each entry, the events that it adds and that no later one withdraws."""
    last_withdrawn = {line: place for place, entry in enumerate(entries) for line in entry.withdrawn()}
    for place, entry in enumerate(entries):
        lines = entry.lines()
        yield [line for line in lines if last_withdrawn.get(line, 0) <= place] if last_withdrawn else lines


def counting_events(entries: Sequence[Entry]) -> Iterator[Event]:
    return (parse_event(line) for lines in counting(entries) for line in lines)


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
