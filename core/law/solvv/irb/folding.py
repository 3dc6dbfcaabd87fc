"""Lines whose percentage differs from row to row, in a bounded number of buckets."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from core.basics.exact import Array
from core.engine.lines import Lines

RATE_UNIT = 10**14
"""A float becomes a whole number of such parts, once; from there on all is exact."""


@dataclass(frozen=True)
class FoldedLines(Lines):
    unfold: Callable[[], list[Lines]] = field(default=list)

    def itemised(self) -> list[Lines]:
        return self.unfold()


def in_units(rates: Array) -> Array:
    return np.asarray(np.rint(rates * RATE_UNIT).astype(np.int64))


def as_pct(units: int) -> Fraction:
    return Fraction(100 * units, RATE_UNIT)
