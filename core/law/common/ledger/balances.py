"""The balance that counts: the booked one, unless a list replaces it or a contra position lowers it."""

from dataclasses import dataclass

import numpy as np

from core.basics.exact import Array, Mask, narrowed
from core.book.rows import Rows, places_in
from core.engine.day import Day
from core.engine.measure import Alike
from core.events.vocabulary import Kind
from core.law.common.ledger.booked_balances import booked_balances
from core.law.common.ledger.contra import corrections
from core.law.common.ledger.details import detailed


def balances(day: Day, positions: Rows, alike: Alike = ()) -> Array:
    """In cents of each position's currency. The rows must be in order."""
    balance = booked_balances(day, positions)
    counted = {row: account.counted for row, account in detailed(day, positions).items()}
    if counted:
        balance = _replaced(
            positions, balance, np.array(list(counted)), np.array([*counted.values()], object)
        )
    if corrected := corrections(day, positions, alike):
        asked = np.isin(corrected.rows.index, positions.index)
        balance = _replaced(positions, balance, corrected.rows.index[asked], corrected.counted[asked])
    return balance


def _replaced(positions: Rows, balance: Array, index: Array, cents: Array) -> Array:
    cents = narrowed(cents)
    balance = balance.astype(np.result_type(balance, cents))
    balance[positions.index.searchsorted(index)] = cents
    return balance


@dataclass(frozen=True)
class Positions:
    """Rows of the position table with their balances."""

    day: Day
    rows: Rows
    balance: Array

    @classmethod
    def of(cls, day: Day, rows: Rows) -> "Positions":
        return cls(day, rows, balances(day, rows))

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, selection: Array) -> "Positions":
        if selection.dtype == np.bool_ and selection.all():
            return self
        places = places_in(selection)
        return Positions(self.day, self.rows.where(places), self.balance.take(places))

    def stating(self, column: str) -> "Positions":
        return self.where(self.rows.stating(column))

    def of_kind(self, kind: Kind) -> Mask:
        return np.asarray(self.rows.kind == kind.code)
