"""Whose relationship is open, and whose ended so long ago that § 3(3) has run out."""

import datetime as dt
from collections.abc import Iterable, Iterator
from itertools import islice

import numpy as np

from core.basics.dates import BERLIN
from core.book.book import Book
from core.book.columns import Column, given
from core.book.rows import Rows
from core.engine.day import Day
from core.events import Event
from core.events.positions import Position
from core.events.reference import Counterparty
from core.events.removal import Removal
from core.law.common.ledger.booked_balances import booked_balances
from core.law.common.ledger.derivatives import running_derivatives
from core.law.common.ledger.open_trades import spot_trades
from core.law.regimes import ruled_day

YEARS_KEPT = 4
# A month early, so that downtime over the turn of the year does not break the limit.
ERASING_MONTH = 12
_BATCH = 5000


def ended_before(today: dt.date) -> dt.datetime:
    """A relationship that ended before this instant is due for erasure."""
    last_year_due = today.year - YEARS_KEPT - (today.month < ERASING_MONTH)
    return dt.datetime(last_year_due + 1, 1, 1, tzinfo=BERLIN)


def open_relationships(day: Day) -> set[str]:
    ids = day.book.names["counterparty"]
    numbers = [
        getattr(rows, name)
        for rows in (_open_positions(day), *_open_trades(day))
        for name in _counterparty_columns(day.book, rows.table.name)
    ]
    return {ids[number] for number in np.unique(np.concatenate(numbers)).tolist() if number}


def long_ended(entity: str, events: Iterable[Event], limit: dt.datetime, first_seen: dt.datetime) -> set[str]:
    """The counterparties with nothing open at `limit` and no business since."""
    book, remaining = Book(), iter(events)
    columns = {table: _counterparty_columns(book, table).values() for table in ("position", "trade")}
    ended, stated, restated, active = set[str](), set[str](), set[str](), set[str]()
    while batch := list(islice(remaining, _BATCH)):
        book.apply(event for event in batch if event.at < limit)
        for event in batch:
            named = _named_by(event, columns.get(event.type, ()))
            if type(event) is Counterparty:
                (stated if event.at < limit else restated).add(event.id)
            elif event.at >= limit:
                active.update(named if _is_business(event, limit.date()) else ())
            elif type(event) is Removal and event.of == "counterparty" and event.id:
                ended.add(event.id)
            else:
                ended.update(named)
    # One that never came about. Soon after a first load, its positions may only be still to come.
    failed = stated - restated if first_seen < limit else set()
    return (ended | failed) - active - open_relationships(ruled_day(entity, book, limit.date()))


def _counterparty_columns(book: Book, table: str) -> dict[str, Column]:
    return {name: each for name, each in book.tables[table].columns.items() if each.refers == "counterparty"}


def _named_by(event: Event, columns: Iterable[Column]) -> Iterator[str]:
    for column in columns:
        value = getattr(event, column.field, None)
        if value and column.inner:
            value = getattr(value, column.inner)
        if value:
            yield value


def _is_business(event: Event, since: dt.date) -> bool:
    """A feed that repeats an empty account or an old trade does not prolong the relationship."""
    if type(event) is Position:
        return any(
            (event.amount, event.provisions, event.past_due_amount, event.unpaid_amount, event.quantity)
        )
    dates = (getattr(event, field, None) for field in ("settlement_date", "maturity_date"))
    return any(date and date >= since for date in dates)


def _open_positions(day: Day) -> Rows:
    rows = day.book.rows("position")
    # A claim that is provided for in full is still owed.
    owed = (booked_balances(day, rows) != 0) | (rows.provisions > 0) | (rows.past_due_amount > 0)
    owed |= rows.unpaid_amount > 0
    goods = (rows.amount == 0) & given(rows.quantity) & (rows.quantity != 0)
    return rows.where(rows.live & (owed | goods))


def _open_trades(day: Day) -> Iterator[Rows]:
    rows = day.book.rows("trade")
    spot = spot_trades(rows)
    yield spot.rows.where((spot.open_asset > 0) | (spot.open_cash > 0))
    yield running_derivatives(day, rows).rows
