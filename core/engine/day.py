"""A book as seen on one date: everything that a rule may read."""

import datetime as dt
from collections.abc import Callable, Hashable, Iterator, Mapping
from functools import cached_property
from typing import Protocol

from core.basics.calendars import calendar_named
from core.basics.dates import from_micros
from core.basics.exact import Array
from core.book.book import Book
from core.book.rows import Rows
from core.engine.choice import Choice
from core.engine.market import Market
from core.engine.schedule import Schedule
from core.engine.treatments import Percent
from core.events.institution import Entity

_SLICE_ROWS = 2**18
_DEFAULT_OPTIONS = Entity(event_id="-", entity="-", at=from_micros(0), type="entity", name="-")


class Rulings(Protocol):
    """What the rules that all regimes share leave to each of them. `Regime` describes each."""

    def weight_to_lower(self, day: "Day", rows: Rows, balance: Array, /) -> Choice[Percent]: ...

    def years_of_its_own(self, day: "Day", /) -> tuple[str, list[int]] | None: ...


class Day:
    """Valid until the book next changes."""

    def __init__(
        self, entity: str, book: Book, date: dt.date, regime_named: Callable[[str], Rulings]
    ) -> None:
        self._regime_named = regime_named
        self.entity = entity
        self.book = book
        self.date = date
        self.ordinal = date.toordinal()
        self.statement = book.records.latest(Entity)
        self.options = self.statement or _DEFAULT_OPTIONS
        self.calendar = calendar_named(self.options.calendar, self.options.days_off or ())
        self.market = Market(book, date, self.calendar)
        self.memo: dict[Hashable, Array] = {}
        """What a rule has worked out for the whole book, so that the next slice need not."""

    @property
    def rulings(self) -> Rulings:
        return self._regime_named(self.options.regime)

    def with_book(self, book: Book) -> "Day":
        return Day(self.entity, book, self.date, self._regime_named)

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.book.records.newest_first(Entity))

    def business_days_after(self, ordinals: Array) -> Array:
        return self.calendar.business_days_after(ordinals, self.date)


Scope = Mapping[str, Array]
"""The rows to calculate in each table, in order, also those that are only mentioned or have been removed."""


def whole_book(book: Book) -> Scope:
    return {table: book.rows(table).index for table in book.tables}


def in_slices(scope: Scope) -> Iterator[Scope]:
    """Arrays of this length stay in the processor's cache, and need no fresh pages from the system."""
    for start in range(0, max(*map(len, scope.values()), 1), _SLICE_ROWS):
        yield {table: rows[start : start + _SLICE_ROWS] for table, rows in scope.items()}
