"""Checked events of one type and entity, a column for each field that any of them states."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from core.basics.dates import to_micros
from core.basics.exact import Array, Mask, from_cents
from core.events.catalogue import type_of
from core.events.envelope import Event, Identified
from core.events.parsing import event_from

NO_CENTS = np.iinfo(np.int64).min


@dataclass(frozen=True)
class Texts:
    """Ids and names. None is empty, so an empty one is absent."""

    data: Array
    hashes: Array
    """Python's own, which hold for this process only."""

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Texts":
        hashes = np.fromiter(map(hash, texts), np.int64, len(texts))
        return cls(np.array(texts, np.dtypes.StringDType()), hashes)

    def where(self, chosen: Mask) -> "Texts":
        return Texts(self.data[chosen], self.hashes[chosen])

    def stated(self) -> Mask:
        return np.asarray(self.data != "")

    def at(self, row: int) -> str | None:
        return self.data[row] or None


@dataclass(frozen=True)
class Cents:
    data: Array

    def where(self, chosen: Mask) -> "Cents":
        return Cents(self.data[chosen])

    def stated(self) -> Mask:
        return np.asarray(self.data != NO_CENTS)

    def at(self, row: int) -> Any:
        return None if self.data[row] == NO_CENTS else from_cents(int(self.data[row]))


@dataclass(frozen=True)
class Coded:
    """Places among `values`, which are as the model holds them. The first is None, for an absent field."""

    data: Array
    values: tuple[Any, ...]

    def where(self, chosen: Mask) -> "Coded":
        return Coded(self.data[chosen], self.values)

    def stated(self) -> Mask:
        return np.asarray(self.data != 0)

    def at(self, row: int) -> Any:
        return self.values[self.data[row]]

    def encoded(self, encode: Callable[[Any], Any], absent: Any, dtype: Any) -> Array:
        values: Sequence[Any] = self.values
        codes = self.data
        if len(values) > len(codes):  # a few rows of a large batch
            values, codes = [values[code] for code in codes.tolist()], np.arange(len(codes))
        table = (absent if value is None else encode(value) for value in values)
        return np.fromiter(table, dtype, len(values)).take(codes)


Values = Texts | Cents | Coded


@dataclass(frozen=True)
class Batch:
    model: type[Identified]
    entity: str
    places: Array
    """Where each row stood in what was read."""
    columns: Mapping[str, Values]

    def __len__(self) -> int:
        return len(self.places)

    @property
    def type(self) -> str:
        return type_of(self.model)

    def where(self, chosen: Mask) -> "Batch":
        if chosen.all():
            return self
        columns = {field: each.where(chosen) for field, each in self.columns.items()}
        return replace(self, places=self.places[chosen], columns=columns)

    def texts(self, field: str) -> Texts:
        column = self.columns[field]
        assert isinstance(column, Texts)
        return column

    def encoded(self, field: str, encode: Callable[[Any], Any], absent: Any, dtype: Any = np.int64) -> Array:
        """Of a field that is neither text nor money."""
        column = self.columns.get(field)
        if column is None:
            return np.full(len(self), absent, dtype)
        assert isinstance(column, Coded)
        return column.encoded(encode, absent, dtype)

    def micros(self) -> Array:
        return self.encoded("at", to_micros, 0)

    def fields(self, row: int) -> dict[str, Any]:
        values = ((field, column.at(row)) for field, column in self.columns.items())
        stated = {field: value for field, value in values if value is not None}
        return {"type": self.type, "entity": self.entity, **stated}

    def event(self, row: int) -> Event:
        return event_from(self.fields(row))

    def events(self) -> Iterator[Event]:
        return map(self.event, range(len(self)))
