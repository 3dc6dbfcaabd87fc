"""One of a few values for each of many rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from core.basics.exact import Array, Mask
from core.book.index import dense_size, distinct, occurring

T = TypeVar("T")
U = TypeVar("U")
V = TypeVar("V")
T_co = TypeVar("T_co", covariant=True)


class Selectable(Protocol):
    def __len__(self) -> int: ...
    def where(self, selection: Array) -> Self: ...


S = TypeVar("S", bound=Selectable)


@dataclass(frozen=True)
class Choice(Generic[T_co]):
    """Row i has `options[codes[i]]`. Python runs once for each option, never for each row."""

    codes: Array
    options: Sequence[T_co]

    def __getitem__(self, place: int) -> T_co:
        return self.options[int(self.codes[place])]

    def where(self, selection: Array) -> "Choice[T_co]":
        return Choice(self.codes[selection], self.options)

    def map(self, convert: Callable[[T_co], U]) -> "Choice[U]":
        return Choice(self.codes, [convert(option) for option in self.options])

    def replacing(self: "Choice[T]", places: Array, other: "Choice[T]") -> "Choice[T]":
        codes = self.codes.copy()
        codes[places] = other.codes + len(self.options)
        return Choice(codes, [*self.options, *other.options])

    def array(self, convert: Callable[[T_co], Any], dtype: Any = np.bool_) -> Array:
        converted = np.fromiter(map(convert, self.options), dtype, len(self.options))
        return converted.take(self.codes)

    def combine(self, other: "Choice[U]", join: Callable[[T_co, U], V]) -> "Choice[V]":
        if len(other.options) == 1:
            return self.map(lambda option: join(option, other.options[0]))
        width = len(other.options)
        pairs = self.codes.astype(np.int64)
        pairs *= width
        pairs += other.codes
        return by_value(pairs, lambda pair: join(self.options[pair // width], other.options[pair % width]))


def always(option: T, size: int) -> Choice[T]:
    return Choice(np.zeros(size, np.int32), [option])


def by_value(values: Array, option_for: Callable[[int], T]) -> Choice[T]:
    """An option for each distinct integer."""
    if len(values) == 1:
        return always(option_for(values.item()), 1)
    if size := dense_size(values):
        values = values.astype(np.intp, copy=False)
        occurs = occurring(values, size)
        present, codes = occurs.nonzero()[0], (occurs.cumsum(dtype=np.int32) - 1).take(values)
    else:
        present = distinct(values)
        codes = present.searchsorted(values).astype(np.int32)
    return Choice(codes, [option_for(value) for value in present.tolist()])


def decide(
    subject: S,
    *cases: tuple[Mask, T | Callable[[S], Choice[T]]],
    otherwise: T | Callable[[S], Choice[T]],
) -> Choice[T]:
    """if / elif / else over rows. An outcome is a value, or a rule that gets the rows of its case."""
    codes = np.zeros(len(subject), np.int32)
    options: list[T] = []
    undecided = np.ones(len(subject), np.bool_)
    left = len(undecided)
    for condition, outcome in (*cases, (undecided, otherwise)):
        if not left:
            break
        places = (condition & undecided).nonzero()[0]
        if not len(places):
            continue
        if len(places) == len(codes):
            return outcome(subject) if callable(outcome) else always(outcome, len(codes))
        undecided[places] = False
        left -= len(places)
        if callable(outcome):
            inner = outcome(subject.where(places))
            codes[places] = inner.codes + len(options)
            options.extend(inner.options)
        else:
            codes[places] = len(options)
            options.append(outcome)
    return Choice(codes, options)
