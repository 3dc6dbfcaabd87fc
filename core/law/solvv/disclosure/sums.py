"""Exact sums in euros by any key. Python runs once for each key and treatment, never for each row."""

from collections.abc import Callable, Hashable, Iterable
from fractions import Fraction
from typing import Any, Generic, TypeVar

from core.basics.exact import Array
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Gap, Lines, Totals
from core.engine.treatments import Charged, Weighted
from core.law.common.adequacy import share_to_hold
from core.law.solvv.disclosure.table import NOTHING, Amount, total

K = TypeVar("K", bound=Hashable)
Measure = Callable[[Any], Fraction]
"""The share of a line's amount to count, given its treatment."""


def base(_: object) -> Fraction:
    return Fraction(1)


def position_value(treatment: Weighted) -> Fraction:
    """§§ 48, 99."""
    return Fraction(treatment.factor.pct, 100)


def weighted_value(treatment: Weighted) -> Fraction:
    return position_value(treatment) * Fraction(treatment.weight.pct, 100)


def requirement(treatment: Weighted | Charged) -> Fraction:
    return share_to_hold(treatment)[1]


def amounts(rows: Rows, cents: Array) -> Lines:
    """Figures of the book, each in its row's currency, in the shape that `Sums` takes."""
    return Lines(rows, always(None, len(rows)), cents, rows.currency)


class Sums(Generic[K]):
    def __init__(self, day: Day, lines: Iterable[Lines], keys: Callable[[Lines], Choice[K]]) -> None:
        self._market = day.market
        self._buckets: dict[K, list[tuple[Hashable, str, Fraction]]] = {}
        totals = Totals()
        for each in lines:
            if len(each.rows):
                paired = keys(each).combine(each.treatment, lambda *both: both)
                totals.add(Lines(each.rows, paired, each.cents, each.currency, each.scale))
        for (key, treatment), currency, cents in totals.of(tuple):
            self._buckets.setdefault(key, []).append((treatment, currency, cents))

    @property
    def keys(self) -> set[K]:
        return set(self._buckets)

    def of(self, key: K, measure: Measure = base) -> Amount:
        """Unknown if a rate is missing, where the result leaves the amount out and reports a gap."""
        parts = self._buckets.get(key, ())
        return total(self._in_euros(cents * measure(each), currency) for each, currency, cents in parts)

    def _in_euros(self, cents: Fraction, currency: str) -> Amount:
        if not cents:
            return NOTHING
        if isinstance(self._market.rate_finding(currency), Gap):
            return None
        return self._market.in_euros(cents, currency)
