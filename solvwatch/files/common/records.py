"""What a file reader yields: an event's JSON with its origin, or the reason why there is none."""

import datetime as dt
import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import StrEnum
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from core.basics.errors import Refused
from core.basics.exact import Array
from core.basics.language import Phrase
from core.events.columns.batch import Batch
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source

if TYPE_CHECKING:
    import polars as pl

DERIVED = "file-"
_KEY_FIELDS = ("type", "of", "id", "date", "year")


class FaultCode(StrEnum):
    """Programs go by these, since the words differ by language and release."""

    UNREADABLE = "unreadable"
    UNSUPPORTED_FORMAT = "unsupported_format"
    NO_HEADER = "no_header"
    NO_EVENTS = "no_events"
    NO_ENTITY = "no_entity"
    NO_TIME = "no_time"
    AMBIGUOUS = "ambiguous"
    UNKNOWN_ACCOUNT = "unknown_account"
    WRONG_TOTAL = "wrong_total"
    INVALID_EVENT = "invalid_event"
    REJECTED = "rejected"
    # Any other fault, by how closely it is placed.
    BAD_CELL = "bad_cell"
    BAD_ROW = "bad_row"
    BAD_FILE = "bad_file"


class RefusedAs(Refused):
    def __init__(self, code: FaultCode, cause: Phrase) -> None:
        super().__init__(cause)
        self.code = code


def code_of(refusal: Refused) -> FaultCode | None:
    return getattr(refusal, "code", None)


class Record(NamedTuple):
    file: str
    line: int
    json: bytes
    lacks_entity: bool = False
    columns: Mapping[str, str] | None = None
    """For a table's row, the column of each field."""

    def of_entity(self, entity: str) -> "Record":
        named = b'{"entity": ' + json.dumps(entity).encode() + b", " + self.json[1:]
        return self._replace(json=named, lacks_entity=False)

    def fault(self, cause: Phrase) -> "Fault":
        if self.columns is None:
            return Fault(self.file, self.line, cause, kind=FaultCode.INVALID_EVENT)
        field = cause.partition(":")[0]
        column = self.columns.get(field) or self.columns.get(field.partition(".")[0])
        return Fault(self.file, self.line, cause, column, unit="row", kind=FaultCode.INVALID_EVENT)


class Fault(NamedTuple):
    """Without a line it is a fault of the whole file, which cannot be skipped."""

    file: str
    line: int | None
    cause: Phrase
    column: str | None = None
    whole: bool = False
    """Found in one line, but skipping that line would not mend it."""
    unit: str = "line"
    kind: FaultCode | None = None

    @property
    def code(self) -> FaultCode:
        if self.kind:
            return self.kind
        if self.column is not None:
            return FaultCode.BAD_CELL
        return FaultCode.BAD_FILE if self.line is None else FaultCode.BAD_ROW

    def __str__(self) -> Phrase:
        place = Phrase.of(self.file)
        if self.line is not None and self.unit == "row":
            place = Phrase("{file}, row {row}", file=place, row=self.line)
        elif self.line is not None:
            place = Phrase("{file}, line {line}", file=place, line=self.line)
        if self.column is not None:
            place += Phrase(", column {column}", column=self.column)
        return Phrase.joined(": ", (place, self.cause))


class Note(NamedTuple):
    """Something that the user should know, and that is no fault."""

    file: str
    text: Phrase

    def __str__(self) -> Phrase:
        return Phrase.joined(": ", (self.file, self.text))


class LedgerAccount(NamedTuple):
    """An account of a trial balance, with what the mapping makes of it."""

    file: str
    number: str
    name: str
    balance: Decimal
    """In euros; debit is positive."""
    treatment: Literal["mapped", "ignored", "unknown"]


class Question(NamedTuple):
    """What only the user can decide. It comes with a fault, and `[table] setting = choice` answers it."""

    file: str
    setting: str
    choices: tuple[str, ...]


class Statement(NamedTuple):
    """A bank's booked balance. Which ones count is decided when all files have been read."""

    file: str
    line: int
    format: str
    number: str
    currency: str
    date: dt.date
    closing: Decimal
    opening: Decimal | None = None
    bank: str | None = None
    sequence: int | None = None
    page: int = 0
    """Orders the statements that have one sequence number, or none."""
    created: dt.datetime | None = None
    is_interim: bool = False
    time: dt.datetime | None = None
    """Of an interim balance that was taken during its day."""

    @property
    def place(self) -> Phrase:
        return Phrase("{file}, line {line}", file=self.file, line=self.line)


class Page(NamedTuple):
    """A page of a statement that goes on."""

    file: str
    number: str


class TextRows(NamedTuple):
    """Many rows of a file as columns of text, for a reading in bulk."""

    file: str
    lines: Array
    texts: "pl.DataFrame"
    """A row for each line, as `batches_from` takes them. One without `type` is left to `items`."""
    items: Callable[[list[int]], Iterator[Record | Fault | Note]]
    """The rows at these places, read one by one. It may be asked for a row again."""
    lacks_entity: bool = False
    batches: list[Batch] | None = None
    """Of the texts, if the reader has made them on another core."""

    def of_entity(self, entity: str) -> "TextRows":
        import polars as pl

        def items(places: list[int]) -> Iterator[Record | Fault | Note]:
            for item in self.items(places):
                yield item.of_entity(entity) if isinstance(item, Record) and item.lacks_entity else item

        # Text that is not Unicode stays out of the columns, and the model refuses it.
        is_text = entity.encode(errors="replace").decode() == entity
        texts = self.texts.with_columns(entity=pl.lit(entity if is_text else None, pl.String))
        return TextRows(self.file, self.lines, texts, items)


Item = Record | TextRows | Fault | Note | LedgerAccount | Question | Statement | Page


def noted(file: str, items: Iterable[Item | Phrase]) -> Iterator[Item]:
    """The sentences among them become notes on that file."""
    return (Note(file, item) if isinstance(item, Phrase) else item for item in items)


def record_of(source: Source, row: int, fields: Mapping[str, Any], options: ReadOptions) -> Record:
    """Fills in `entity`, `at` and `event_id`. Values may be decimals, dates and times; None is absent."""
    return named_record(source.name, row, fields, options)


def named_record(file: str, row: int, fields: Mapping[str, Any], options: ReadOptions) -> Record:
    stated = {"entity": options.entity, "at": options.at} | _present(fields)
    event = _present(stated)
    if "event_id" not in event:
        event["event_id"] = _derived_id(event)
    return Record(file, row, json.dumps(event, default=_plain).encode(), "entity" not in event)


def _present(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in fields.items() if value is not None}


def _derived_id(event: Mapping[str, Any]) -> str:
    """From what the event is about, and when.

    Were the figures part of it, a changed row with the same `at` would win or lose by the luck of its hash.
    This way it is known as the same row, and replaces the one of an earlier load.
    """
    at = event.get("at")
    with suppress(ValueError, OverflowError):
        at = dt.datetime.fromisoformat(at) if isinstance(at, str) else at
        at = at.astimezone(dt.UTC) if isinstance(at, dt.datetime) else at
    key = [at, event.get("revision", 0), *map(event.get, _KEY_FIELDS), *sorted(event.get("rates", ()))]
    return DERIVED + hashlib.sha256(json.dumps(list(map(str, key))).encode()).hexdigest()[:32]


def _plain(value: object) -> str:
    if isinstance(value, Decimal):
        return str(value)
    if isinstance(value, dt.date):
        return value.isoformat()
    raise TypeError(f"an event cannot hold a {type(value).__name__}")
