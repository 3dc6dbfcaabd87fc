"""A Kafka record as events and faults."""

import re
from collections import Counter
from collections.abc import Container, Iterator
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.book.groups.membership import reserved
from core.events import Event, canonical, event_from
from core.events.fields import Id, quoted
from core.events.identity import fingerprint
from core.events.membership import COPY_PREFIX
from core.events.parsing import read_fields
from streams.ingest.envelopes import binary_refusal, envelope_refusal, without_schema_id
from streams.ingest.load_records import Ending, Part, Undoing, read_step
from streams.ingest.rows import place_of
from streams.kafka.topics import LOAD_HEADER, MARKER_HEADER, RECEIPT_HEADER
from streams.kafka.unpacking import Record
from streams.privacy.names import set_apart

# Of one request's body, and of one record once it is decompressed.
MAX_BATCH_BYTES = 64 * 2**20
MAX_BATCH_LINES = 100_000
_MAX_FAULTS_LISTED = 10_000
_MAX_ENTITIES_SUMMED = 1000

_ID: TypeAdapter[str] = TypeAdapter(Id)
_RECEIPT = re.compile(rb"[0-9a-f]{32}")


class Readable(NamedTuple):
    line: int
    raw: bytes
    event: Event
    stored: bytes
    fingerprint: str
    name: tuple[str, str] | None
    """Key and value of the event's name. It is kept apart, so that § 3(3) erasure breaks no hash."""


class Fault(NamedTuple):
    line: int
    raw: bytes
    message: Phrase
    entity: str | None = None
    event_id: str | None = None
    is_conflict: bool = False


class Reading(NamedTuple):
    offset: int
    receipt: str | None
    lines: list[Readable | Fault]
    load: Part | Ending | Undoing | None = None
    rows: int = 0
    """How many more lines it has, which are in columns."""


def _without_name(message: Phrase, fields: dict[str, Any]) -> Phrase:
    """A refusal quotes the value at fault, and is kept longer than the line."""
    name = fields.get("name")
    if not name or fields.get("type") == "entity":
        return message
    return message.edited(lambda words: words.replace(quoted(name), "[name]"))


def id_in(value: object) -> str | None:
    try:
        return _ID.validate_python(value)
    except ValidationError:
        return None


def oversize(batch: bytes) -> Phrase | None:
    if len(batch) > MAX_BATCH_BYTES:
        return Phrase("is larger than {max_batch_bytes} MiB", max_batch_bytes=MAX_BATCH_BYTES >> 20)
    if batch.count(b"\n", 0, -1) >= MAX_BATCH_LINES:
        return Phrase("has more than {max_batch_lines:,} lines", max_batch_lines=MAX_BATCH_LINES)
    return None


def numbered_lines(value: bytes) -> Iterator[tuple[int, bytes]]:
    lines = value.split(b"\n")
    if len(lines) > 1 and not lines[0].rstrip().endswith(b"}"):
        # One event may be spread over several lines.
        try:
            read_fields(value)
        except Refused:
            pass
        else:
            return iter([(len(value.split(b"{", 1)[0].split(b"\n")), value)])
    return ((number, line) for number, line in enumerate(lines, 1) if line and not line.isspace())


def read_line(number: int, raw: bytes) -> Readable | Fault:
    fields: dict[str, Any] = {}
    try:
        fields = read_fields(raw)
        event, name = set_apart(event_from(fields))
        if event.event_id.startswith(COPY_PREFIX):
            raise reserved(event)
        stored = canonical(event)
    except Refused as refusal:
        if envelope := envelope_refusal(fields):
            return Fault(number, raw, envelope)
        message = _without_name(Phrase.of(refusal), fields)
        return Fault(number, raw, message, id_in(fields.get("entity")), id_in(fields.get("event_id")))
    except Exception as error:
        # Whatever a line holds, it must not stop its partition.
        message = Phrase("the line cannot be read ({name})", name=type(error).__name__)
        return Fault(number, raw, message, id_in(fields.get("entity")))
    return Readable(number, raw, event, stored, fingerprint(stored), name)


def _read_lines(numbered: list[tuple[int, bytes]]) -> list[Readable | Fault]:
    """Every good line is kept. A flood of bad ones ends in one fault for each entity."""
    lines: list[Readable | Fault] = []
    faults, unlisted, first_unlisted = 0, Counter[str | None](), dict[str | None, int]()
    for number, raw in numbered:
        line = read_line(number, raw)
        faults += isinstance(line, Fault)
        if isinstance(line, Fault) and faults > _MAX_FAULTS_LISTED:
            entity = line.entity if line.entity in unlisted or len(unlisted) < _MAX_ENTITIES_SUMMED else None
            unlisted[entity] += 1
            first_unlisted.setdefault(entity, number)
        else:
            lines.append(line)
    for entity, count in unlisted.items():
        message = Phrase(
            "too many bad lines to list: {count:,} more are rejected from this one on", count=count
        )
        lines.append(Fault(first_unlisted[entity], b"", message, entity))
    return lines


def is_one_event(record: Record) -> bool:
    """The usual record of a trading system: one line, and nobody waits for a receipt."""
    value = record.value or b""
    return not record.headers and value[:1] == b"{" and value.find(b"\n", 0, -1) < 0


def event_lines(record: Record) -> list[tuple[int, bytes]]:
    """The lines that `read_record` takes for events, with their numbers."""
    value, headers = without_schema_id(record.value or b""), dict(record.headers)
    if LOAD_HEADER in headers or binary_refusal(value, headers) or oversize(value):
        return []
    return list(numbered_lines(value))


def read_record(record: Record, in_columns: Container[int] = ()) -> Reading:
    """But for the lines at the places `in_columns`."""
    value = without_schema_id(record.value or b"")
    if is_one_event(record):
        return Reading(record.offset, None, [read_line(1, value.removesuffix(b"\n"))])
    headers = dict(record.headers)
    request = headers.get(RECEIPT_HEADER) or b""
    receipt = request.decode() if _RECEIPT.fullmatch(request) else None
    if LOAD_HEADER in headers:
        if step := read_step(headers[LOAD_HEADER] or b"", value):
            return Reading(record.offset, None if isinstance(step, Part) else receipt, [], step)
        message = Phrase(
            "the header {load_header} is the monitor's own; send events without it", load_header=LOAD_HEADER
        )
        return Reading(record.offset, receipt, [Fault(1, b"", message)])
    if value and (binary := binary_refusal(value, headers)):
        return Reading(record.offset, receipt, [Fault(1, value, binary)])
    if excess := oversize(value):
        message = Phrase("the record {excess}, and none of it was applied; send it in parts", excess=excess)
        return Reading(record.offset, receipt, [Fault(1, b"", message)])
    numbered = list(numbered_lines(value))
    if not numbered and MARKER_HEADER not in headers:
        message = Phrase("the record is empty; to end a subject, send a removal event")
        return Reading(record.offset, receipt, [Fault(1, b"", message)])
    others = [each for each in numbered if place_of(record.offset, each[0]) not in in_columns]
    return Reading(record.offset, receipt, _read_lines(others), rows=len(numbered) - len(others))
