"""One entity's state. Applying events commutes: any order, with any repeats, gives the same book."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from core.basics.exact import Array
from core.book.columns import columns_of
from core.book.index import distinct
from core.book.names import Names
from core.book.records import RecordPatch, Records
from core.book.rows import Rows
from core.book.table import Table, TablePatch
from core.events.catalogue import MODELS, type_of
from core.events.columns.batch import Batch
from core.events.envelope import Event, Identified
from core.events.removal import Removal

# The types held in columns, each with the ids that number its rows.
_TABLE_IDS = {
    "counterparty": "counterparty",
    "position": "position",
    "trade": "trade",
    "valuation": "trade",
    "settlement": "settlement",
    "securitisation": "securitisation",
    "protection": "protection",
    "protection_link": "protection_link",
    "rent": "rent",
}


class NetMovement(NamedTuple):
    """The settled legs that a position's ledger figure does not hold yet."""

    cents: int = 0
    unbookable_legs: int = 0


class Amendment(NamedTuple):
    """Other values for some columns of stated rows, in order. No event says so: it is only ever tried out."""

    table: str
    rows: Array
    values: Mapping[str, Array]


@dataclass
class Change:
    """What some events did to a book. `Book.swap` takes it back, and puts it in again."""

    names_before: dict[str, int]
    tables: dict[str, TablePatch] = field(default_factory=dict)
    records: RecordPatch = field(default_factory=dict)
    net_movements: dict[int, NetMovement] = field(default_factory=dict)

    def rows(self, table: str) -> Array:
        return self.tables[table].rows if table in self.tables else np.zeros(0, np.int64)

    def known_before(self, table: str, rows: Array) -> Array:
        """Without those whose ids the change brought."""
        return np.asarray(rows[rows < self.names_before[_TABLE_IDS[table]]])

    def ids(self, record_type: str) -> set[str]:
        return {subject.id for subject in self.records if subject.type == record_type}


class Book:
    def __init__(self, records: Records | None = None) -> None:
        self.names: defaultdict[str, Names] = defaultdict(Names)
        self.records = records or Records()
        self.tables = {name: self._table(name, ids) for name, ids in _TABLE_IDS.items()}
        self.net_movements: dict[int, NetMovement] = {}
        """By row, for busy positions. Valid for this state of the book only: `apply` starts afresh."""
        self.members: dict[str, bool] = {}
        """Of a group: whose events the book holds, and whether any of them states a position or trade."""

    def snapshot(self) -> "Book":
        """A book of its own, made without copying a row. Another thread may use it while this one changes."""
        twin = copy(self)
        twin.names = defaultdict(Names, {kind: names.snapshot() for kind, names in self.names.items()})
        twin.records = self.records.copy()
        twin.tables = {
            name: self.tables[name].snapshot(twin.names[ids], twin.names) for name, ids in _TABLE_IDS.items()
        }
        twin.net_movements, twin.members = self.net_movements.copy(), self.members.copy()
        return twin

    def rows(self, table: str, index: Array | None = None) -> Rows:
        """All rows by default, also those that were only mentioned or have been removed."""
        if index is None:
            index = np.arange(1, len(self.tables[table].ids))
        return Rows(self.tables, table, index)

    def union(self, table: str, *indexes: Array) -> Rows:
        """The rows in any of these, in order and each once. An absent id names none."""
        index = distinct(np.concatenate(indexes).astype(np.int64, copy=False))
        return self.rows(table, index[index > 0])

    def referring(self, table: str, column: str, codes: Iterable[int]) -> Rows:
        return self.rows(table, self.tables[table].referring(column, np.fromiter(codes, np.int64)))

    def columns_naming(self, table: str, ids: str) -> list[str]:
        """The columns in use that hold one kind of id."""
        held = self.tables[table]
        return [name for name, column in held.columns.items() if column.refers == ids and held.uses(name)]

    def apply(self, events: Iterable[Event]) -> Change:
        change = self._new_change()
        batches: defaultdict[str, list[Event]] = defaultdict(list)
        for event in events:
            about = event.of if type(event) is Removal else event.type
            if about in self.tables:
                batches[about].append(event)
            else:
                self.records.apply(event, change.records)
        for name, batch in batches.items():
            change.tables[name] = self.tables[name].apply(batch)
        return change

    def apply_batch(self, batch: Batch) -> Change:
        change = self._new_change()
        change.tables[batch.type] = self.tables[batch.type].apply_batch(batch)
        return change

    def amend(self, change: Change, amendment: Amendment) -> None:
        """As a part of the latest change, which must not have written to that table."""
        assert amendment.table not in change.tables
        change.tables[amendment.table] = self.tables[amendment.table].amend(amendment.rows, amendment.values)

    def swap(self, change: Change) -> None:
        change.net_movements, self.net_movements = self.net_movements, change.net_movements
        self.records.swap(change.records)
        for name, patch in change.tables.items():
            self.tables[name].swap(patch)

    def discard(self, change: Change) -> None:
        """Take the latest change back for good, with the ids that it brought."""
        self.swap(change)
        for name, size in change.names_before.items():
            self.names[name].truncate(size)

    def _new_change(self) -> Change:
        change = Change({name: len(names) for name, names in self.names.items()})
        change.net_movements, self.net_movements = self.net_movements, {}
        return change

    def _table(self, name: str, ids: str) -> Table:
        models = [model for model in MODELS if type_of(model) == name and issubclass(model, Identified)]
        columns = {key: column for model in models for key, column in columns_of(model, self.names).items()}
        return Table(name, self.names[ids], columns)
