"""Checked files as request bodies."""

import pickle
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from core.basics.language import Phrase
from solvwatch.files.common.records import Fault, FaultCode, Note, Record
from solvwatch.files.reading.events import Reading
from solvwatch.files.reading.snapshots import removal_note

if TYPE_CHECKING:
    from streams.basics.views import Load, LoadDraft

BATCH_EVENTS = 5_000
BATCH_BYTES = 4 * 2**20


class Batch(NamedTuple):
    body: bytes
    origins: list[tuple[str, int]]

    def fault(self, line_in_body: int, cause: str) -> Fault:
        return Fault(*self.origins[line_in_body - 1], Phrase.of(cause), kind=FaultCode.REJECTED)


def fault_at(batches: Iterable[Batch], line: int, cause: str) -> Fault:
    """For a line that is numbered through all of them."""
    for batch in batches:
        if line <= len(batch.origins):
            return batch.fault(line, cause)
        line -= len(batch.origins)
    return Fault(Phrase("the load"), None, Phrase.of(cause), kind=FaultCode.REJECTED)


def draft_of(reading: Reading, by: str | None = None) -> "LoadDraft":
    """Once all files have been read."""
    from streams.basics.views import LoadDraft

    snapshot = reading.snapshot
    return LoadDraft(
        by=by,
        files=[file.name.encode(errors="backslashreplace").decode() for file in reading.files],
        source=reading.options.source,
        snapshots=snapshot.coverage(reading.options.entity) if snapshot else {},
    )


def load_notes(loads: Iterable["Load"]) -> Iterator[Note]:
    """What a load removes, and what it may leave counting twice."""
    for load in loads:
        file, changes = ", ".join(load.files), load.changes
        if load.snapshot_at:
            yield removal_note(file, load.entity, changes.removed, changes.removed_count)
        if changes.stated_twice:
            text = Phrase(
                "positions of the kind {kinds} also come from another source under other ids, and both "
                "count. If they are the same holdings, name the ledger account in the list's details, or "
                "remove the older positions",
                kinds=", ".join(changes.stated_twice),
            )
            yield Note(file, text)


@contextmanager
def checked_batches(reading: Reading) -> Iterator[tuple[int, Iterator[Batch]]]:
    """The number of events and their batches, once all files have passed the check.

    The batches wait in a private temporary file: a pipe cannot be read twice, and a file could
    change between being checked and being sent.
    """
    with tempfile.TemporaryFile() as spool:
        sizes = []
        for batch in batches_of(checked.record for checked in reading):
            pickle.dump(batch, spool)
            sizes.append(len(batch.origins))
        spool.seek(0)
        yield sum(sizes), (pickle.load(spool) for _ in sizes)


def batches_of(records: Iterable[Record]) -> Iterator[Batch]:
    for group in _grouped(records):
        body = b"".join(record.json + b"\n" for record in group)
        yield Batch(body, [(record.file, record.line) for record in group])


def _grouped(records: Iterable[Record]) -> Iterator[list[Record]]:
    group: list[Record] = []
    size = 0
    for record in records:
        group.append(record)
        size += len(record.json)
        if len(group) == BATCH_EVENTS or size >= BATCH_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group
