"""A journal entry as one line of the archive."""

import datetime as dt
import hashlib
import json
from dataclasses import dataclass

from streams.basics.errors import MonitorError
from streams.store.entries import Entry, EntryId, EntryKind, events_body

_OPENING = b'{"hash":"'
_HASHED_FROM = len(_OPENING) + 64 + len(b'",')
_BODY = b',"body":'
# A tab is white space to JSON and never occurs inside a stored event, so events part without parsing.
_BETWEEN_EVENTS = b",\t"


class Damaged(MonitorError):
    """The archive is not as it was written."""


class PlainEntry(Entry):
    """Its body is not compressed, for a reader that does not store it."""

    def event_lines(self) -> bytes:
        return self.body

    def compressed(self) -> Entry:
        body = events_body([self.body]) if self.kind.has_lines else self.body
        return Entry(self.id, self.previous, self.kind, self.recorded_at, self.earliest, body)


@dataclass(frozen=True)
class Record:
    hash: str
    previous_hash: str
    plain: PlainEntry
    intact: bool
    """Whether the line still has the hash that it states."""


def first_hash(entity: str) -> str:
    """What the first record names as the one before it. It ties the chain to its entity."""
    return hashlib.sha256(f"solvwatch archive of {entity}".encode()).hexdigest()


def encode(entry: Entry, previous_hash: str) -> tuple[str, bytes]:
    """The hash and the line. The hash covers everything after it, up to the line's end."""
    fields = {
        "previous_hash": previous_hash,
        "id": str(entry.id),
        "previous_id": str(entry.previous),
        "recorded_at": entry.recorded_at.isoformat(),
        "kind": entry.kind,
        "earliest": entry.earliest and entry.earliest.isoformat(),
    }
    body = (
        b"[%s]" % entry.event_lines().replace(b"\n", _BETWEEN_EVENTS) if entry.kind.has_lines else entry.body
    )
    content = json.dumps(fields, separators=(",", ":")).encode()[1:-1] + _BODY + body + b"}"
    digest = hashlib.sha256(content).hexdigest()
    return digest, b'%s%s",%s\n' % (_OPENING, digest.encode(), content)


def decode(line: bytes) -> Record:
    line = line.removesuffix(b"\n")
    header, _, body = line.partition(_BODY)
    try:
        fields, body = json.loads(header + b"}"), body[:-1]
        kind = EntryKind(fields["kind"])
        entry = PlainEntry(
            EntryId.parse(fields["id"].encode()),
            EntryId.parse(fields["previous_id"].encode()),
            kind,
            dt.datetime.fromisoformat(fields["recorded_at"]),
            fields["earliest"] and dt.datetime.fromisoformat(fields["earliest"]),
            body[1:-1].replace(_BETWEEN_EVENTS, b"\n") if kind.has_lines else body,
        )
        digest = hashlib.sha256(memoryview(line)[_HASHED_FROM:]).hexdigest()
        intact = line[:_HASHED_FROM] == b'%s%s",' % (_OPENING, digest.encode())
        return Record(fields["hash"], fields["previous_hash"], entry, intact)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise Damaged("cannot be read as a record") from None
