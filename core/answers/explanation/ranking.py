"""The lines of many positions in order of size, held as arrays until a page asks for some."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from core.basics.exact import Array, narrowed, sum_by
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.engine.lines import Lines
from core.events.iso_codes import CURRENCIES

_ROOM = 2**61


class Entry(NamedTuple):
    """One line."""

    table: str
    number: int
    treatment: Hashable
    cents: Fraction
    currency: str
    contribution: int


def selected(lines: Lines, selection: Array) -> Lines:
    rows, treatment = lines.rows.where(selection), lines.treatment.where(selection)
    return Lines(rows, treatment, lines.cents[selection], lines.currency[selection], lines.scale)


def rounded_products(cents: Array, factors: Choice[Fraction]) -> Array:
    """Exact, with a half going away from zero. Only what int64 cannot hold takes Python integers."""

    def rounded(values: Array, some: Choice[Fraction], dtype: type) -> Array:
        above: Array = values.astype(dtype) * some.array(lambda factor: factor.numerator, dtype)
        below = some.array(lambda factor: factor.denominator, dtype)
        magnitude = (2 * np.abs(above) + below) // (2 * below)
        return np.asarray(np.where(above < 0, -magnitude, magnitude))

    def limit(factor: Fraction) -> int:
        return _ROOM // max(abs(factor.numerator), 1) if factor.denominator < _ROOM else 0

    fits = np.asarray(np.abs(cents) < factors.array(limit, np.int64))
    small = factors.map(lambda factor: factor if limit(factor) else Fraction(0))
    wide = narrowed(rounded(cents[~fits], factors.where(~fits), object))
    products = np.zeros(len(cents), wide.dtype)
    products[fits] = rounded(cents[fits], small.where(fits), np.int64)
    products[~fits] = wide
    return products


def contributions_of(day: Day, lines: Lines, share: Callable[[Hashable], Fraction]) -> Array:
    """Each line's share, in rounded euro cents."""
    rates = by_value(lines.currency, CURRENCIES.__getitem__).map(
        partial(day.market.in_euros, Fraction(1, lines.scale))
    )
    return rounded_products(
        lines.cents, lines.treatment.map(share).combine(rates, lambda each, rate: each * rate)
    )


class Ranking:
    """Largest contribution first, then largest base, then by event id, so order of arrival plays no part."""

    def __init__(self, day: Day, lines: Iterable[Lines], share: Callable[[Hashable], Fraction]) -> None:
        self._parts = [part for part in lines if len(part.rows)]
        self._starts = np.cumsum([0, *(len(part.rows) for part in self._parts)])
        contributions, bases = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for part in self._parts:
            contributions.append(contributions_of(day, part, share))
            bases.append(contributions_of(day, part, lambda _: Fraction(1)))
        self._contributions, self._bases = np.concatenate(contributions), np.concatenate(bases)
        self._order: Array | None = None

    def __len__(self) -> int:
        return len(self._contributions)

    @property
    def total(self) -> int:
        return int(sum_by(np.zeros(len(self), np.int8), self._contributions, 1)[0])

    def entries(self, start: int, stop: int) -> list[Entry]:
        if start >= min(stop, len(self)):
            return []
        if self._order is None:
            self._order = self._sorted()
        chosen = self._order[start:stop]
        parts = np.searchsorted(self._starts, chosen, side="right") - 1
        return list(map(self._entry, parts.tolist(), chosen.tolist()))

    def _sorted(self) -> Array:
        event_ids = [part.rows.table.read("event_id", part.rows.index) for part in self._parts]
        order = np.argsort(np.concatenate(event_ids), kind="stable")
        for sizes in (self._bases, self._contributions):
            order = order[np.argsort(-np.abs(sizes[order]), kind="stable")]
        return order

    def _entry(self, part: int, line: int) -> Entry:
        lines, place = self._parts[part], line - int(self._starts[part])
        return Entry(
            lines.rows.table.name,
            int(lines.rows.index[place]),
            lines.treatment[place],
            Fraction(int(lines.cents[place]), lines.scale),
            CURRENCIES[lines.currency[place]],
            int(self._contributions[line]),
        )
