"""A list that details a ledger account counts in the account's place, so that nothing counts twice."""

from collections import defaultdict
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.dates import berlin_date
from core.basics.exact import Array, Mask, round_half_up, sum_by
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.day import Day
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import COUNTED_IN_UNITS, Kind
from core.law.common.ledger.booked_balances import booked_balances


class Detailed(NamedTuple):
    """A ledger account and its list, in cents of the account's currency."""

    booked: int
    listed: int
    list_is_older: bool

    @property
    def unlisted(self) -> int:
        return max(self.booked - max(self.listed, 0), 0)

    @property
    def counted(self) -> int:
        """An older list cannot know what the account has gained since."""
        return self.unlisted if self.list_is_older else 0


def named_accounts(day: Day, positions: Rows) -> Rows:
    """Those of these rows that a live position says it details."""
    if not positions.table.uses("details"):
        return positions.where(np.zeros(0, np.int64))
    named = distinct(positions.referred_by("position", "details").details)
    return day.book.rows("position", named.astype(np.int64))


def accounts_above(positions: Rows) -> Array:
    """The rows that these detail, directly or through others."""
    found = np.zeros(0, np.int64)
    while len(positions := positions.where(positions.stating("details"))):
        above = positions.follow("details")
        new, first = np.unique(above.index, return_index=True)
        positions = above.where(first[~np.isin(new, found)])
        found = np.concatenate([found, positions.index])
    return found


def in_a_circle(day: Day, accounts: Rows) -> Mask:
    chains = day.book.rows("position", np.concatenate([accounts.index, accounts_above(accounts)]))
    above = dict(zip(chains.index.tolist(), chains.details.tolist(), strict=True))
    circling: list[int] = []
    while above:
        row, path = next(iter(above)), []
        while row in above:
            path.append(row)
            row = above.pop(row)
        if row in path:
            circling += path[path.index(row) :]
    return np.isin(accounts.index, circling)


def is_replaceable(day: Day, accounts: Rows) -> Mask:
    """In a circle each would give way to the next. Goods count by a quantity, which no sum replaces."""
    return np.asarray(accounts.live & ~among(accounts.kind, COUNTED_IN_UNITS) & ~in_a_circle(day, accounts))


def _listed(day: Day, accounts: Rows, items: Rows) -> list[int]:
    owner = accounts.index.searchsorted(items.details)
    other_side = (items.kind == Kind.LIABILITY.code) != (accounts.kind[owner] == Kind.LIABILITY.code)
    cents = np.where(other_side, -1, 1) * booked_balances(day, items)
    pairs, pair = np.unique(owner * len(CURRENCIES) + items.currency, return_inverse=True)
    sums: defaultdict[int, Fraction] = defaultdict(Fraction)
    for key, total in zip(pairs.tolist(), sum_by(pair, cents, len(pairs)).tolist(), strict=True):
        place, currency = divmod(key, len(CURRENCIES))
        if currency == accounts.currency[place]:
            sums[place] += total
        elif euros_per_unit := day.market.in_euros(1, CURRENCIES[accounts.currency[place]]):
            sums[place] += day.market.in_euros(total, CURRENCIES[currency]) / euros_per_unit
    return [round_half_up(sums[place]) for place in range(len(accounts))]


def _on_a_later_day(micros: int, other: int) -> bool:
    return berlin_date(micros) > berlin_date(other)


def detailed(day: Day, positions: Rows) -> dict[int, Detailed]:
    """By row, those of these positions that a list replaces."""
    if not len(accounts := named_accounts(day, positions)):
        return {}
    if not len(accounts := accounts.where(is_replaceable(day, accounts))):
        return {}
    items = accounts.referred_by("position", "details")
    listed_at = np.zeros(len(accounts), np.int64)
    np.maximum.at(listed_at, accounts.index.searchsorted(items.details), items.at)
    booked = booked_balances(day, accounts)
    restated = map(_on_a_later_day, accounts.at.tolist(), listed_at.tolist())
    older = np.fromiter(restated, np.bool_) | (booked > accounts.amount)
    figures = map(Detailed, booked.tolist(), _listed(day, accounts, items), older.tolist())
    return dict(zip(accounts.index.tolist(), figures, strict=True))
