"""Two statements about one subject at one time, where no id of the user's says which one counts."""

from collections.abc import Sequence

import numpy as np

from core.basics.dates import to_micros
from core.basics.errors import Refused
from core.basics.exact import Array
from core.basics.language import Phrase
from core.events import Event, canonical
from core.events.columns.batch import Batch
from core.events.columns.seen import SeenRows
from core.events.identity import fingerprint
from core.events.reference import FxRates
from solvwatch.files.common.records import DERIVED, Record


class Rivals:
    def __init__(self) -> None:
        self._first: dict[tuple[object, ...], tuple[object, str, int, bool]] = {}
        self.rows = SeenRows()
        self._files: dict[int, str] = {}

    @staticmethod
    def keys(batch: Batch) -> Array:
        when = batch.micros() ^ batch.encoded("revision", int, 0)
        return np.asarray(batch.texts("id").hashes ^ hash((batch.entity, batch.type)) ^ when)

    def add(self, file: str, batches: Sequence[Batch], keys: Array) -> None:
        """Rows whose keys are unseen, placed by their lines. They are compared only once a rival comes."""
        self.rows.add(batches, keys)
        self._files |= {id(batch): file for batch in batches}

    def check(self, record: Record, event: Event) -> tuple[str, int] | None:
        """Refuses other content; for the same content it gives the file and line that came first."""
        when = to_micros(event.at) ^ event.revision
        for subject in event.subjects():
            if found := self.rows.see(hash(subject.id) ^ hash((event.entity, subject.type)) ^ when):
                batch, row = found
                self._compare(Record(self._files[id(batch)], int(batch.places[row]), b""), batch.event(row))
        return self._compare(record, event)

    def _compare(self, record: Record, event: Event) -> tuple[str, int] | None:
        is_derived = event.event_id.startswith(DERIVED)
        twin = None
        for subject in event.subjects():
            content = event.rates[subject.id] if type(event) is FxRates else _content(event)
            key = (event.entity, subject, event.at, event.revision)
            if key not in self._first:
                self._first[key] = (content, record.file, record.line, is_derived)
                continue
            first, file, line, first_is_derived = self._first[key]
            if first == content:
                twin = file, line
            elif is_derived or first_is_derived:
                about = f"{subject.type} {subject.id!r}" if subject.id else subject.type
                raise Refused(
                    Phrase(
                        "{file}, line {line} states {about} for the same time with other content; "
                        "give each its own id, or the one that counts a later time or a higher "
                        "revision",
                        file=file,
                        line=line,
                        about=about,
                    )
                )
        return twin


def _content(event: Event) -> str:
    return fingerprint(canonical(event.model_copy(update={"event_id": ""})))
