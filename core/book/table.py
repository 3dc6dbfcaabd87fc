"""The winning events of one type, a row for each id."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.basics.dates import to_micros
from core.basics.exact import Array, Mask
from core.book.columns import Column
from core.book.index import ReverseIndex, occurring
from core.book.lending import Lender, Loan
from core.book.names import Names
from core.book.recency import Recency
from core.events.columns.batch import Batch
from core.events.envelope import Event

NEVER = -1
"""The `at` of an id that has been mentioned, but never stated or removed."""

_ENVELOPE = {
    "live": Column("live", np.bool_, bool, False),
    "at": Column("at", np.int64, to_micros, NEVER),
    "revision": Column("revision", np.int64, int, default=0),
    "event_id": Column("event_id", np.dtypes.StringDType(), str, ""),
}
# Below this many rows for each value sought, scanning the column beats the index.
_SCAN_ROWS_PER_VALUE = 256
_FEW_ROWS = 64


@dataclass
class TablePatch:
    """The other state of some rows: the old one after a write, the new one after a swap."""

    rows: Array
    values: dict[str, Array]


class Table:
    def __init__(self, name: str, ids: Names, columns: Mapping[str, Column]) -> None:
        self.name = name
        self.ids = ids
        self.columns = {**_ENVELOPE, **columns}
        self._capacity = 0
        # A column gets memory only once an event states its field.
        self._data: dict[str, Array] = {}
        self._indexes: dict[str, ReverseIndex] = {}
        self.recency = Recency()
        self._lender = Lender()
        self._loan = Loan({}, 0)
        """Of a snapshot: the columns that it has not copied yet."""

    def snapshot(self, ids: Names, names: Mapping[str, Names]) -> "Table":
        """With the snapshots of its own ids, and of every kind."""
        twin = Table(self.name, ids, self.columns)
        for name, column in self.columns.items():
            if column.refers:
                named = names[column.refers]
                twin.columns[name] = replace(column, encode=named.numbers, names=named)
        self._take_loan()
        twin._capacity = min(self._capacity, len(ids))
        twin._loan = self._lender.lend(self._data, twin._capacity)
        twin._indexes = {name: index.copy() for name, index in self._indexes.items()}
        twin.recency = self.recency.copy()
        return twin

    def read(self, column: str, rows: Array) -> Array:
        data = self._data.get(column)
        if data is None:
            if column not in self._loan.columns:
                return self._blank(column, len(rows))
            data = self._own(column)
        if len(self.ids) > self._capacity:
            self._make_room()
            data = self._data[column]
        return data.take(rows)

    def read_run(self, column: str, first: int, size: int) -> Array:
        """As `read`, for rows that follow each other."""
        if not self.uses(column):
            return self._blank(column, size)
        self._make_room()
        return self._own(column)[first : first + size].copy()

    def uses(self, column: str) -> bool:
        """False if no event has ever stated this field."""
        return column in self._data or column in self._loan.columns

    def referring(self, column: str, values: Array) -> Array:
        """The rows, in order, whose column holds one of these positive codes."""
        if not self.uses(column) or not len(values):
            return np.zeros(0, np.int64)
        self._make_room()
        data = self._own(column)[: len(self.ids)]
        if len(data) < _SCAN_ROWS_PER_VALUE * len(values):
            return _among(data, values).nonzero()[0]
        if column not in self._indexes:
            self._indexes[column] = ReverseIndex()
            self._indexes[column].add(data, np.arange(len(data)))
        rows = self._indexes[column].candidates(values)
        rows = rows[rows < len(data)]
        return np.asarray(rows[_among(data[rows], values)])

    def apply(self, events: Sequence[Event]) -> TablePatch:
        """Write the events that beat what their rows hold, and return what those rows held."""
        rows, winners = self._winners(events)
        stating = np.fromiter((event.type == self.name for event in winners), np.bool_, len(winners))
        stated: set[str] = set().union(*(event.__pydantic_fields_set__ for event in winners))
        fields = [event.__dict__ if event.type == self.name else _envelope(event) for event in winners]
        values = {
            name: column.of(fields)
            for name, column in self.columns.items()
            if column.field in stated and name != "event_id"
        }
        values["live"] = stating
        values["event_id"] = _event_ids(winners)
        patch = TablePatch(rows, values)
        self.swap(patch)
        return patch

    def apply_batch(self, batch: Batch) -> TablePatch:
        """As `apply`, for its events."""
        numbers = self.ids.numbers_in_bulk(batch.texts("id")).astype(np.int64)
        ranks = (batch.micros(), batch.encoded("revision", int, 0), batch.texts("event_id").data)
        wins = _greatest_of_each(numbers, ranks)
        contested = np.flatnonzero(wins & (self.read("at", numbers) != NEVER))
        beats = np.zeros(len(contested), np.bool_)
        for name, rank in reversed(list(zip(("at", "revision", "event_id"), ranks, strict=True))):
            new, held = rank[contested], self.read(name, numbers[contested])
            beats = (new > held) | ((new == held) & beats)
        wins[contested] = beats
        winners = batch.where(wins)
        stated = {field: values for field, values in winners.columns.items() if field != "event_id"}
        values = {
            name: column.of_batch(stated[column.field])
            for name, column in self.columns.items()
            if column.field in stated and stated[column.field].stated().any()
        }
        values["live"] = np.ones(len(winners), np.bool_)
        values["event_id"] = winners.texts("event_id").data
        patch = TablePatch(numbers[wins], values)
        self.swap(patch)
        return patch

    def amend(self, rows: Array, values: Mapping[str, Array]) -> TablePatch:
        """Overwrite some columns of stated rows, and return what those rows held."""
        self._take_loan()
        patch = TablePatch(rows, {name: self.read(name, rows) for name in self._data} | dict(values))
        self.swap(patch)
        return patch

    def swap(self, patch: TablePatch) -> None:
        self._take_loan()
        self._make_room()
        for name in patch.values.keys() - self._data.keys():
            self._data[name] = self._blank(name, self._capacity)
        self._count_live(patch.rows, -1)
        rows = _as_slice(patch.rows)
        for name, data in self._data.items():
            old = data[rows].copy() if isinstance(rows, slice) else data[rows]
            new = patch.values[name] if name in patch.values else self._blank(name, len(old))
            if name in self._indexes:
                moved = old != new
                self._indexes[name].add(new[moved], patch.rows[moved])
            self._lender.before_writing(name, patch.rows, old)
            data[rows] = new
            patch.values[name] = old
        self._count_live(patch.rows, 1)

    def _own(self, column: str) -> Array:
        if column in self._loan.columns:
            self._data[column] = self._loan.take(column)
        return self._data[column]

    def _take_loan(self) -> None:
        for column in list(self._loan.columns):
            self._own(column)

    def _count_live(self, rows: Array, sign: int) -> None:
        self.recency.count(self.read("at", rows)[self.read("live", rows)], sign)

    def _winners(self, events: Sequence[Event]) -> tuple[Array, list[Event]]:
        best: dict[int, Event] = {}
        numbers = self.ids.numbers([event.__dict__["id"] for event in events])
        for row, event in zip(numbers.tolist(), events, strict=True):
            if row not in best or best[row].precedence < event.precedence:
                best[row] = event
        rows = np.fromiter(best, np.int64, len(best))
        contenders = list(best.values())
        wins = np.ones(len(rows), np.bool_)
        held_at = self.read("at", rows)
        contested = np.flatnonzero(held_at != NEVER)
        if not len(contested):
            return rows, contenders
        held = zip(
            held_at[contested].tolist(),
            self.read("revision", rows[contested]).tolist(),
            self.read("event_id", rows[contested]).tolist(),
            strict=True,
        )
        for place, incumbent in zip(contested.tolist(), held, strict=True):
            event = contenders[place]
            wins[place] = (to_micros(event.at), event.revision, event.event_id) > incumbent
        return rows[wins], [event for event, won in zip(contenders, wins.tolist(), strict=True) if won]

    def _blank(self, name: str, size: int) -> Array:
        column = self.columns[name]
        # Untouched zero pages cost no memory.
        blank = column.blank
        return np.zeros(size, column.dtype) if blank in (0, "") else np.full(size, blank, column.dtype)

    def _make_room(self) -> None:
        if len(self.ids) <= self._capacity:
            return
        self._take_loan()
        self._capacity = len(self.ids) + len(self.ids) // 4 + 16
        for name, data in self._data.items():
            self._data[name] = self._blank(name, self._capacity)
            self._data[name][: len(data)] = data


def _among(data: Array, values: Array) -> Mask:
    if len(values) == 1:
        return np.asarray(data == values[0])
    size = int(values.max()) + 2
    if size <= 16 * (len(data) + len(values)):
        # Clipping sends what lies outside to the first or the last entry, and neither is sought.
        return occurring(values, size).take(data, mode="clip")
    ordered = np.sort(values)
    return np.asarray(ordered.take(ordered.searchsorted(data), mode="clip") == data)


def _as_slice(rows: Array) -> Array | slice:
    """New rows mostly follow each other, and texts are copied ten times faster in one piece."""
    if len(rows) > _FEW_ROWS and (np.diff(rows) == 1).all():
        return slice(rows[0], rows[-1] + 1)
    return rows


def _greatest_of_each(rows: Array, ranks: tuple[Array, Array, Array]) -> Mask:
    """Where an event has the greatest `at`, revision and id of those for its row."""
    if (rows[1:] > rows[:-1]).all():
        return np.ones(len(rows), np.bool_)
    wins: Mask = np.bincount(rows)[rows] == 1
    at, revision, event_id = ranks
    rivals = np.flatnonzero(~wins)
    rivals = rivals[event_id[rivals].argsort(kind="stable")]
    rivals = rivals[np.lexsort((revision[rivals], at[rivals], rows[rivals]))]
    wins[rivals[np.diff(rows[rivals], append=-1) != 0]] = True
    return wins


def _envelope(removal: Event) -> dict[str, object]:
    return {"at": removal.at, "revision": removal.revision}


def _event_ids(events: Sequence[Event]) -> Array:
    return np.array([event.event_id for event in events], np.dtypes.StringDType())
