"""What an upload answers: what was understood, what is wrong, and what was applied."""

import datetime as dt
import json
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Self

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from core.events import Event, canonical
from core.events.fields import ZERO
from core.events.positions import Position
from core.events.reference import Counterparty
from solvwatch.files.common.records import Fault, FaultCode, Record
from solvwatch.files.common.summaries import RefusedFiles, fault_lines, note_lines, shortlist
from solvwatch.files.reading.batches import Batch, batches_of, fault_at
from solvwatch.files.reading.events import Reading
from streams.basics.views import RejectedLine

MAX_EVENTS = 200_000
MAX_LISTED = 1000
_SAMPLES_OF_A_TYPE = 5


class UploadedFile(Value):
    name: str
    format: Phrase | None
    events: int
    by_type: dict[str, int]


class UploadFault(Value):
    file: Phrase
    row: int | None
    column: str | None
    code: FaultCode
    cause: Phrase

    @classmethod
    def of(cls, fault: Fault) -> Self:
        return cls(
            file=sendable(fault.file),
            row=fault.line,
            column=fault.column,
            code=fault.code,
            cause=sendable(fault.cause),
        )


class UploadReceipt(Value):
    accepted: int
    duplicates: int
    rejected: list[UploadFault]


class Upload(Value):
    files: list[UploadedFile]
    sample: list[dict[str, Any]]
    faults: list[UploadFault]
    """Each of them keeps the upload from being applied. Skipped rows are among the notes."""
    notes: list[Phrase]
    receipt: UploadReceipt | None = None


@dataclass
class Contents:
    """What a preview needs to know of the events."""

    earliest: dt.datetime | None = None
    latest: dt.datetime | None = None
    latest_position: dt.datetime | None = None
    debtors: set[str] = field(default_factory=set)
    counterparties: set[str] = field(default_factory=set)
    """Those that the files state."""
    names: dict[str, str] = field(default_factory=dict)
    """Of positions, by event id."""
    detailed: dict[str, Decimal] = field(default_factory=dict)
    """The sum of each list, by the account that it details."""

    @property
    def dated(self) -> dt.datetime | None:
        return self.latest_position or self.latest

    def see(self, event: Event) -> None:
        self.earliest = min(event.at, self.earliest or event.at)
        self.latest = max(event.at, self.latest or event.at)
        if isinstance(event, Counterparty):
            self.counterparties.add(event.id)
        if not isinstance(event, Position):
            return
        self.latest_position = max(event.at, self.latest_position or event.at)
        if event.counterparty:
            self.debtors.add(event.counterparty)
        if event.name:
            self.names[event.event_id] = event.name
        if event.details:
            self.detailed[event.details] = self.detailed.get(event.details, ZERO) + (event.amount or ZERO)


@dataclass
class CheckedUpload:
    upload: Upload
    batches: list[Batch]
    faults: Sequence[Fault]
    contents: Contents = field(default_factory=Contents)

    @property
    def bodies(self) -> list[bytes]:
        return [batch.body for batch in self.batches]

    def refusal(self) -> Phrase:
        more = Phrase(" (and {count:,} more)", count=len(self.faults) - 1) if len(self.faults) > 1 else ""
        return sendable(
            Phrase("nothing was applied: {faults}{more}", faults=Phrase.of(self.faults[0]), more=more)
        )

    def rejections(self, rejected: Sequence[RejectedLine]) -> list[UploadFault]:
        """The lines are numbered through all bodies."""
        return [
            UploadFault.of(fault_at(self.batches, each.line, each.message)) for each in rejected[:MAX_LISTED]
        ]


def check_upload(reading: Reading) -> CheckedUpload:
    sample, contents = [], Contents()
    seen: Counter[str] = Counter()

    def records() -> Iterator[Record]:
        for count, (record, event, is_duplicate) in enumerate(reading, 1):
            if count > MAX_EVENTS:
                raise Refused(
                    Phrase(
                        "an upload holds at most {max_events:,} events; use `solvwatch send` for more",
                        max_events=MAX_EVENTS,
                    )
                )
            if not is_duplicate:
                contents.see(event)
            seen[event.type] += 1
            if seen[event.type] <= _SAMPLES_OF_A_TYPE:
                sample.append(json.loads(canonical(event)))
            yield record

    batches = []
    with suppress(RefusedFiles):
        batches = list(batches_of(records()))
    notes = [
        *note_lines(reading.notes),
        *(Phrase("Skipped: {line}", line=line) for line in fault_lines(reading.skipped)),
    ]
    listed, counts = shortlist(reading.faults)
    notes += counts
    upload = Upload(
        files=[
            UploadedFile(
                name=sendable(file.name),
                format=Phrase.of(file.format) if file.format else None,
                events=file.by_type.total(),
                by_type=file.by_type,
            )
            for file in reading.files
        ],
        sample=sample,
        faults=list(map(UploadFault.of, listed)),
        notes=list(map(sendable, notes)),
    )
    return CheckedUpload(upload, batches, reading.faults, contents)


def sendable(text: str) -> Phrase:
    return Phrase.of(text).edited(lambda words: words.encode(errors="backslashreplace").decode())
