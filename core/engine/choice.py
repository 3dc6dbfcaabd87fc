"""One of a few values for each of many rows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar

import numpy as np

from core.basics.exact import Array, Mask
from core.book.index import dense_size, distinct, occurring
from core.book.rows import MANY_ROWS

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
        if not len(places):
            return self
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
    if values.dtype == np.int8 and len(values) >= MANY_ROWS:
        return _by_byte(values, option_for)
    if size := dense_size(values):
        values = values.astype(np.intp, copy=False)
        occurs = occurring(values, size)
        present, codes = occurs.nonzero()[0], (occurs.cumsum(dtype=np.int32) - 1).take(values)
    else:
        present = distinct(values)
        codes = present.searchsorted(values).astype(np.int32)
    return Choice(codes, [option_for(value) for value in present.tolist()])


def _by_byte(values: Array, option_for: Callable[[int], T]) -> Choice[T]:
    """numpy's own look-up would first widen every value to eight bytes."""
    content, table = values.tobytes(), bytearray(256)
    present = [value for value in range(int(values.min()), int(values.max()) + 1) if value % 256 in content]
    for code, value in enumerate(present):
        table[value] = code
    codes = np.frombuffer(content.translate(table), np.uint8).astype(np.int32)
    return Choice(codes, [option_for(value) for value in present])


@dataclass(frozen=True)
class ForAnyRow(Generic[S, T]):
    """Marks a rule that bears rows outside its case.

    Where its case has most rows, it gets all of them, which is faster than gathering its own.
    """

    rule: Callable[[S], Choice[T]]

    def __call__(self, subject: S) -> Choice[T]:
        return self.rule(subject)


def decide(
    subject: S,
    *cases: tuple[Mask, T | Callable[[S], Choice[T]]],
    otherwise: T | Callable[[S], Choice[T]],
) -> Choice[T]:
    """if / elif / else over rows. An outcome is a value, or a rule that gets the rows of its case."""
    size = left = len(subject)
    options: list[T] = []
    undecided = np.ones(size, np.bool_)
    of_most: Array | None = None
    of_others: list[tuple[Array, Array | int]] = []
    for condition, outcome in (*cases, (undecided, otherwise)):
        if not left:
            break
        applies = np.logical_and(condition, undecided)
        if not (count := int(np.count_nonzero(applies))):
            continue
        if count == size:
            return outcome(subject) if callable(outcome) else always(outcome, size)
        undecided ^= applies
        left -= count
        has_most = size >= MANY_ROWS and 2 * count > size
        if has_most and isinstance(outcome, ForAnyRow):
            inner = outcome(subject)
            of_most = inner.codes + len(options)
            options.extend(inner.options)
        elif callable(outcome):
            places = applies.nonzero()[0]
            inner = outcome(subject.where(places))
            of_others.append((places, inner.codes + len(options)))
            options.extend(inner.options)
        else:
            if has_most:
                of_most = np.full(size, len(options), np.int32)
            else:
                of_others.append((applies.nonzero()[0], len(options)))
            options.append(outcome)
    codes = np.zeros(size, np.int32) if of_most is None else of_most
    for places, theirs in of_others:
        codes[places] = theirs
    return Choice(codes, options)
