"""Derivatives that have not matured, at their latest valuation."""

from dataclasses import dataclass

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask
from core.book.columns import given
from core.book.rows import Rows
from core.engine.day import Day


@dataclass(frozen=True)
class Derivatives:
    day: Day
    rows: Rows

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, selection: Array) -> "Derivatives":
        return type(self)(self.day, self.rows.where(selection))

    def latest(self, column: str) -> Array:
        valuation = self.rows.beside("valuation")
        revalued = getattr(valuation, column)
        counts = valuation.live & (valuation.at >= self.rows.at) & given(revalued)
        return np.asarray(np.where(counts, revalued, getattr(self.rows, column)))

    @property
    def market_value(self) -> Array:
        return self.latest("market_value")

    @property
    def notional(self) -> Array:
        return self.latest("notional")

    @property
    def delta(self) -> Array:
        return self.latest("delta")

    @property
    def floating_floating(self) -> Mask:
        return np.asarray(self.rows.floating_floating)

    @property
    def term_date(self) -> Array:
        return np.where(self.rows.term_date == NO_DATE, self.rows.maturity_date, self.rows.term_date)


def running_derivatives(day: Day, trades: Rows) -> Derivatives:
    """A derivative counts through its maturity date."""
    return Derivatives(day, trades.where((trades.form != 0) & (trades.maturity_date >= day.ordinal)))
