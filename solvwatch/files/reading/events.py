"""Files to checked events, one at a time or in batches."""

import os
import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple, Protocol

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events import Event, parse_event
from core.events.columns.batch import Batch
from core.events.columns.intake import BatchIntake
from core.events.institution import Entity
from solvwatch.files.common.jsonl import read_json_lines
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import DERIVED, Fault, FaultCode, Item, Note, Record, code_of
from solvwatch.files.common.standing import About, Standing
from solvwatch.files.common.summaries import RefusedFiles, fault_lines
from solvwatch.files.reading.bundles import contents_of
from solvwatch.files.reading.dispatch import Format, is_generic, is_plain_json, reader_of
from solvwatch.files.reading.findings import Findings, ReadFile, Rows
from solvwatch.files.reading.rivals import Rivals
from solvwatch.files.reading.snapshots import BALANCE_SHEET, Snapshot
from solvwatch.files.sources.source import Source

FileName = str | os.PathLike[str]
JSON_LINES = "JSON Lines"


class Checked(NamedTuple):
    record: Record
    event: Event
    duplicate: bool


class Destination(Protocol):
    """What the monitor that the files are meant for already holds."""

    def entities(self) -> Collection[str]: ...

    def standing(self, entity: str, about: About, ids: Collection[str]) -> dict[str, Standing]:
        """Of an entity that it knows; nothing where the caller may not read."""


class Reading(Findings):
    """One pass over files. Iterating yields up to the first fault, and raises all faults at the end.

    JSON Lines come first and tables next, since they may name the entity that the others lack.
    """

    def __init__(
        self,
        files: Iterable[FileName | Source],
        options: ReadOptions | None = None,
        destination: Destination | None = None,
    ) -> None:
        self.options = options or ReadOptions()
        self._sources = [
            file if isinstance(file, Source) else Source(file, encoding=self.options.encoding)
            for file in files
        ]
        super().__init__([ReadFile(source.name) for source in self._sources], self.options.skip_bad_rows)
        self.entities: set[str] = set()
        self._destination = destination
        self._intake = BatchIntake()
        self._statements: dict[str, Entity] = {}
        self._rivals: Rivals | None = None
        self.snapshot = Snapshot() if self.options.snapshot else None

    @property
    def watches_liquidity(self) -> bool:
        """As far as the options and the files read so far say."""
        return self.options.liquidity or any(stated.liquidity for stated in self._statements.values())

    def events(self) -> Iterator[Event]:
        return (checked.event for checked in self if not checked.duplicate)

    def in_bulk(self) -> Iterator[Event | Batch]:
        """The same events in no set order, most of a large file's in batches."""
        self._in_columns = not self.snapshot
        for each in self._read():
            if isinstance(each, Batch):
                yield each
            elif not each.duplicate:
                yield each.event

    def __iter__(self) -> Iterator[Checked]:
        self._in_columns = False
        return (each for each in self._read() if isinstance(each, Checked))

    def _read(self) -> Iterator[Checked | Batch]:
        self._unpack()
        # Plain JSON Lines bring their own ids, and need not pay for this check.
        if not all(map(is_plain_json, self._sources)):
            self._rivals = Rivals()
        waiting: list[tuple[ReadFile, Rows]] = []
        for file, rows in self._records():
            yield from self._taken(file, rows, waiting)
        entity = self._default_entity() if waiting else None
        if entity is None:
            waiting = [each for file, rows in waiting for each in self._first_record(file, rows)]
        waiting.reverse()
        while waiting:
            file, rows = waiting.pop()
            if entity is not None:
                yield from self._taken(file, rows.of_entity(entity), [])
            elif not file.is_refused:
                self._refuse_whole(
                    file, Phrase("entity: not clear from the files; give --entity"), FaultCode.NO_ENTITY
                )
        self._refuse_files_without_events()
        if self.snapshot and not self.faults:
            yield from self._removals(self.snapshot)
        if self.faults:
            raise RefusedFiles(self.faults)
        mapping = self.options.mapping
        self.notes += [
            Note(mapping.name, Phrase("[{name}] was of use to no file", name=name))
            for name in mapping.unused()
        ]

    def _taken(
        self, file: ReadFile, rows: Rows, waiting: list[tuple[ReadFile, Rows]]
    ) -> Iterator[Checked | Batch]:
        if rows.lacks_entity:
            waiting.append((file, rows))
        elif isinstance(rows, Record):
            if checked := self._checked(file, rows):
                yield checked
        else:
            from solvwatch.files.reading.bulk import parted

            batches, items = parted(rows, self._intake, self._rivals)
            for _, record in self._sorted_out(file, iter(items)):
                yield from self._taken(file, record, waiting)
            for batch in batches:
                self.entities.add(batch.entity)
                file.by_type[batch.type] += len(batch)
                if not self.faults:
                    yield batch

    def _first_record(self, file: ReadFile, rows: Rows) -> list[tuple[ReadFile, Rows]]:
        """Once the faults and notes of all rows have been taken."""
        if isinstance(rows, Record):
            return [(file, rows)]
        return list(self._sorted_out(file, rows.items(list(range(len(rows.lines))))))[:1]

    def _unpack(self) -> None:
        """The files in a zip take its place."""
        sources = []
        for source in self._sources:
            for item in contents_of(source):
                if isinstance(item, Source):
                    sources.append(item)
                elif isinstance(item, Note):
                    self.notes.append(item)
                else:
                    self.faults.append(item)
        self._sources = sources
        self.files[:] = [ReadFile(source.name) for source in sources]

    def _records(self) -> Iterator[tuple[ReadFile, Rows]]:
        later: list[tuple[ReadFile, Source, Format]] = []
        self._prepared: dict[Format, ReadOptions] = {}
        for file, source in zip(self.files, self._sources, strict=True):
            yield from self._sorted_out(file, self._json_lines_or_later(file, source, later))
        for file, source, format in sorted(later, key=lambda entry: not entry[0].is_table):
            options = self._options_for_table() if file.is_table else self._options_learnt()
            alike = [other for _, other, each in later if each is format]
            yield from self._sorted_out(file, self._items(format, source, options, alike))
        if self._balances or self._pages:
            yield from self._deposits()

    def _items(
        self, format: Format, source: Source, options: ReadOptions, alike: list[Source]
    ) -> Iterator[Item]:
        """A format whose files refer to each other has a `prepare` that sees them all."""
        if len(alike) > 1 and (prepare := getattr(format, "prepare", None)):
            if format not in self._prepared:
                self._prepared[format] = prepare(alike, options)
            options = self._prepared[format]
        read = getattr(format, "read_in_columns", format.read) if self._in_columns else format.read
        yield from read(source, options)

    def _deposits(self) -> Iterator[tuple[ReadFile, Rows]]:
        from solvwatch.files.bank_messages.statements import deposits

        by_name = {file.name: file for file in self.files}
        try:
            for item in deposits(self._balances, self._pages, self._options_learnt()):
                yield from self._sorted_out(by_name[item.file], iter([item]))
        except Refused as refusal:
            file = by_name[(self._balances or self._pages)[0].file]
            self._refuse_whole(file, Phrase.of(refusal), code_of(refusal))

    def _options_for_table(self) -> ReadOptions:
        """A table may name an entity that no file before it has, so its rows get theirs at the end."""
        if not self._statements:
            return self.options
        learnt = self._options_learnt()
        return replace(self.options, close_time=learnt.close_time, liquidity=learnt.liquidity)

    def _options_learnt(self) -> ReadOptions:
        entity = self._default_entity()
        stated = self._statements.get(entity or "")
        close_time = stated.close_time if stated else self.options.close_time
        liquidity = self.options.liquidity or bool(stated and stated.liquidity)
        return replace(
            self.options, entity=entity, close_time=close_time, standing=self._standing, liquidity=liquidity
        )

    def _standing(self, entity: str | None, about: About, ids: Collection[str]) -> dict[str, Standing]:
        if self._destination is None or entity is None or entity not in self._destination.entities():
            return {}
        return self._destination.standing(entity, about, ids)

    def _json_lines_or_later(
        self, file: ReadFile, source: Source, later: list[tuple[ReadFile, Source, Format]]
    ) -> Iterator[Item]:
        if format := reader_of(source):
            file.format, file.is_table = format.NAME, is_generic(format)
            if file.is_table:
                file.format = "xlsx" if source.is_workbook else "CSV"
            later.append((file, source, format))
        else:
            file.format = JSON_LINES
            with source.open() as stream:
                yield from read_json_lines(source.name, stream, self._in_columns)

    def _checked(self, file: ReadFile, record: Record) -> Checked | None:
        try:
            event = parse_event(record.json)
            twin = self._rivals.check(record, event) if self._rivals else None
            is_new = self._intake.admit(event)
        except Refused as refusal:
            self._fault(file, record.fault(Phrase.of(refusal)))
            return None
        is_twin_row = twin and twin[0] == record.file and twin[1] != record.line
        if twin and is_twin_row and file.is_table and event.event_id.startswith(DERIVED):
            self.notes.append(
                Note(
                    record.file,
                    Phrase("row {line} repeats row {twin}, and counts once", line=record.line, twin=twin[1]),
                )
            )
        self.entities.add(event.entity)
        if type(event) is Entity and event.precedence >= self._statements.get(event.entity, event).precedence:
            self._statements[event.entity] = event
        file.by_type[event.type] += 1
        if self.snapshot:
            self.snapshot.see(file.name, file.is_table or file.format == BALANCE_SHEET, event)
        return None if self.faults else Checked(record, event, duplicate=not is_new)

    def _default_entity(self) -> str | None:
        if self.options.entity is not None:
            return self.options.entity
        known = self.entities or (self._destination.entities() if self._destination else ())
        return next(iter(known)) if len(known) == 1 else None

    def _removals(self, snapshot: Snapshot) -> Iterator[Checked]:
        if self.skipped:
            cause = Phrase("a snapshot with skipped rows is not full, and would remove their positions")
            self.faults += [*self.skipped, Fault(self.skipped[0].file, None, cause)]
            return
        if self._destination:  # the monitor derives the removals from its loads
            snapshot.coverage(self.options.entity)
            return
        for item in snapshot.removals(self.options.entity):
            if isinstance(item, Note):
                self.notes.append(item)
            else:
                event = parse_event(item.json)
                yield Checked(item, event, duplicate=not self._intake.admit(event))


def read_events(*files: FileName, options: ReadOptions | None = None) -> Iterator[Event]:
    """The events of all files, without duplicates. Skipped rows give Python warnings.

    Any fault raises `Refused` when the last file has been read, so use nothing before the end.
    """
    reading = Reading(files, options)
    yield from reading.events()
    warn_of_skipped(reading)


def warn_of_skipped(reading: Reading) -> None:
    for fault in fault_lines(reading.skipped):
        warnings.warn(Phrase("skipped: {fault}", fault=fault), stacklevel=3)
