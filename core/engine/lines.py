"""What rules produce: amounts for rows, each in a bucket. The form follows from the buckets' sums alone."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import NamedTuple, TypeVar

import numpy as np

from core.basics.exact import Array, sum_by
from core.basics.language import Phrase
from core.book.rows import MANY_ROWS, Rows
from core.engine.choice import Choice, always, by_value
from core.events.iso_codes import CURRENCIES, EUR

K = TypeVar("K")


@dataclass(frozen=True)
class Lines:
    """A row may appear several times. Its lines depend only on the row and on what `dependants` follows."""

    rows: Rows
    treatment: Choice[Hashable]
    cents: Array
    currency: Array
    scale: int = 1
    """`cents` counts in parts of a cent this small, where an amount is not rounded."""

    @property
    def is_finding(self) -> bool:
        return any(isinstance(option, Gap | Doubt | Tally) for option in self.treatment.options)

    def itemised(self) -> "list[Lines]":
        """The same contributions with each row's own base and percentage, for an explanation."""
        return [self]


class Bucket(NamedTuple):
    treatment: Hashable
    currency: str
    scale: int = 1


@dataclass(frozen=True)
class Gap:
    """An input that the result needs and lacks."""

    subject: str
    message: Phrase
    code: str
    rows: tuple[str, ...] = ()
    """The rows of the form that it leaves an amount out of."""


@dataclass(frozen=True)
class Doubt:
    """A warning. It never changes the status."""

    subject: str
    message: Phrase
    code: str


@dataclass(frozen=True)
class Tally:
    """Counts rows of some sort, so that a rule on sums can tell whether there is any."""

    what: str


def left_out_of(findings: Iterable[Lines], *rows: str) -> Iterator[Lines]:
    """The same findings, with each gap naming the rows of the form that lack an amount by it."""

    def placed(finding: Hashable) -> Hashable:
        return replace(finding, rows=rows) if isinstance(finding, Gap) else finding

    return (replace(lines, treatment=lines.treatment.map(placed)) for lines in findings)


def counting(rows: Rows, treatment: Choice[Hashable]) -> Lines:
    """Lines whose buckets count the rows."""
    return Lines(rows, treatment, np.ones(len(rows), np.int64), np.full(len(rows), EUR, np.int16))


def noted(rows: Rows, about: Array, finding: Callable[[int], Gap | Doubt | None]) -> Iterator[Lines]:
    """A finding for each row, made once for each distinct number in `about`. Its bucket counts the rows."""
    if not len(rows):
        return
    findings = by_value(about, finding)
    amiss = findings.array(bool)
    if amiss.any():
        yield counting(rows.where(amiss), findings.where(amiss))


def noted_once(rows: Rows, finding: Gap | Doubt) -> Iterator[Lines]:
    """One finding, for as long as any of the rows gives cause."""
    if len(rows):
        yield counting(rows, always(finding, len(rows)))


def noted_by_id(
    rows: Rows, kind: type[Gap | Doubt], code: str, message: Callable[[str], Phrase]
) -> Iterator[Lines]:
    """A finding for each row, with that row as its subject. `message` gets the row's id."""
    table, ids = rows.table.name, rows.table.ids
    return noted(rows, rows.index, lambda row: kind(f"{table}:{ids[row]}", message(ids[row]), code))


class Totals:
    """The exact sum of each bucket, in cents of its currency. Empty buckets are not held."""

    def __init__(self, lines: Iterable[Lines] = ()) -> None:
        self.sums: dict[Bucket, int] = {}
        for part in lines:
            self.add(part)

    def add(self, lines: Lines) -> None:
        if not len(lines.cents):
            return
        if len(lines.cents) >= MANY_ROWS and len(lines.treatment.options) < MANY_ROWS:
            self._add_many(lines)
            return
        currencies = by_value(lines.currency, CURRENCIES.__getitem__)
        buckets = lines.treatment.combine(currencies, partial(Bucket, scale=lines.scale))
        sums = sum_by(buckets.codes, lines.cents, len(buckets.options))
        for bucket, cents in zip(buckets.options, sums.tolist(), strict=True):
            self._move(bucket, cents)

    def _add_many(self, lines: Lines) -> None:
        """Sums for every pair of treatment and currency, which saves finding those that occur."""
        treatments, first = lines.treatment.options, int(lines.currency.min())
        width = int(lines.currency.max()) - first + 1
        pairs = np.multiply(lines.treatment.codes, width, dtype=np.intp)
        pairs += lines.currency - first
        sums = sum_by(pairs, lines.cents, len(treatments) * width)
        held = sums.nonzero()[0]
        for pair, cents in zip(held.tolist(), sums[held].tolist(), strict=True):
            bucket = Bucket(treatments[pair // width], CURRENCIES[first + pair % width], lines.scale)
            self._move(bucket, cents)

    def copy(self) -> "Totals":
        twin = Totals()
        twin.sums = self.sums.copy()
        return twin

    def merge(self, other: "Totals", sign: int = 1) -> None:
        for bucket, cents in other.sums.items():
            self._move(bucket, sign * cents)

    def of(self, *kinds: type[K]) -> Iterator[tuple[K, str, Fraction]]:
        """Treatment, currency and cents of each bucket with such a treatment."""
        for (treatment, currency, scale), cents in self.sums.items():
            if isinstance(treatment, kinds):
                yield treatment, currency, Fraction(cents, scale)

    def _move(self, bucket: Bucket, cents: int) -> None:
        if not cents:
            return
        if total := self.sums.get(bucket, 0) + cents:
            self.sums[bucket] = total
        else:
            del self.sums[bucket]
