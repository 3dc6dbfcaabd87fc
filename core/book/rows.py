"""Some rows of a table, with each field as an array."""

import re
from collections.abc import Collection, Mapping
from functools import cache, reduce

import numpy as np

from core.basics.exact import Array, Mask
from core.book.table import Table
from core.events.vocabulary import Term

MANY_ROWS = 4096
"""From here on, a pass over the rows costs more than a call to numpy."""
_FEW_RANGES = 4


class Rows:
    """`rows.amount` is the column of that field, never to be written to. Valid until the book changes."""

    def __init__(self, tables: Mapping[str, Table], name: str, index: Array) -> None:
        self._tables = tables
        self.table = tables[name]
        self.index = index
        self._followed: dict[str, Rows] = {}
        self._is_run = len(index) >= MANY_ROWS and _follow_each_other(index)

    def __len__(self) -> int:
        return len(self.index)

    def __getattr__(self, column: str) -> Array:
        if column.startswith("_") or column not in self.table.columns:
            raise AttributeError(column)
        if self._is_run:
            values = self.table.read_run(column, int(self.index[0]), len(self.index))
        else:
            values = self.table.read(column, self.index)
        self.__dict__[column] = values
        return values

    def where(self, selection: Array) -> "Rows":
        """The rows that a mask, or an array of places, selects."""
        places = places_in(selection)
        if len(places) == len(self.index) and (places is not selection or not len(places)):
            return self
        return Rows(self._tables, self.table.name, self.index.take(places))

    def follow(self, column: str) -> "Rows":
        """Row for row, what an id column names. An unknown or absent id gives a row that is not `live`."""
        if column not in self._followed:
            target = self.table.columns[column].refers
            assert target is not None
            self._followed[column] = Rows(self._tables, target, getattr(self, column).astype(np.intp))
        return self._followed[column]

    def beside(self, name: str) -> "Rows":
        """The rows with the same ids in a table that shares them."""
        return Rows(self._tables, name, self.index)

    def referred_by(self, name: str, column: str) -> "Rows":
        """The live rows of a table whose column names one of these rows."""
        return Rows(self._tables, name, self._tables[name].referring(column, self.index[self.index > 0]))

    def stating(self, column: str) -> Array:
        """The places of the rows that state an optional field. It costs nothing if no event ever has."""
        if not self.table.uses(column):
            return np.zeros(0, np.int64)
        blank = np.array(self.table.columns[column].blank)
        stated: Mask = np.not_equal(getattr(self, column), blank)
        return stated.nonzero()[0]

    def places_of(self, index: Array) -> Array:
        """Where row numbers stand among these rows, which must be in order and hold them all."""
        size = len(self.table.ids)
        if 16 * len(index) < size:
            return np.asarray(self.index.searchsorted(index))
        places = np.zeros(size, np.intp)
        places[self.index] = np.arange(len(self))
        return np.asarray(places.take(index))

    def id_at(self, place: int) -> str:
        return self.table.ids[int(self.index[place])]


def _follow_each_other(index: Array) -> bool:
    return bool(index[-1] - index[0] == len(index) - 1 and (index[1:] > index[:-1]).all())


def places_in(selection: Array) -> Array:
    """A mask as places. Taking by places is several times faster than indexing by an irregular mask."""
    return selection.nonzero()[0] if selection.dtype == np.bool_ else selection


@cache
def _membership(_vocabulary: type, terms: frozenset[Term]) -> bytes:
    """The vocabulary is part of the cache's key, because terms of two vocabularies can be equal as text."""
    codes = {term.code for term in terms}
    return bytes(code in codes for code in range(256))


@cache
def _ranges(membership: bytes) -> list[tuple[int, int]]:
    return [(found.start(), found.end() - 1) for found in re.finditer(b"\x01+", membership)]


def among(codes: Array, terms: Collection[Term]) -> Mask:
    """Where a column of terms holds one of these."""
    vocabulary: type = type(next(iter(terms), None))
    table = _membership(vocabulary, frozenset(terms))
    if len(codes) >= MANY_ROWS and 0 < len(ranges := _ranges(table)) <= _FEW_RANGES:
        inside = (codes == low if low == high else (codes >= low) & (codes <= high) for low, high in ranges)
        return np.asarray(reduce(np.logical_or, inside))
    # numpy's own look-up would first widen every code to eight bytes.
    return np.frombuffer(bytearray(codes.astype(np.int8, copy=False).data).translate(table), np.bool_)
