"""What a change does to the totals, from the rows that it touches alone."""

import datetime as dt

import numpy as np

from core.book.book import Book, Change
from core.book.index import distinct
from core.engine.lines import Totals
from core.law.common.ledger.booked_balances import carry_net_movements, net_movements_without
from core.law.regimes import regime_of, ruled_day


def touches_everything(change: Change) -> bool:
    return bool(change.ids("entity"))


def effect_of(entity: str, book: Book, date: dt.date, change: Change) -> Totals:
    """The lines of the touched rows after a change, less their lines before it. The change is in the book."""
    day = ruled_day(entity, book, date)
    regime = regime_of(day)
    after = regime.dependants(day, change)
    book.swap(change)
    try:
        earlier = ruled_day(entity, book, date)
        before = regime.dependants(earlier, change)
        scope = {table: distinct(np.concatenate([before[table], after[table]])) for table in after}
        old = Totals(regime.lines(earlier, scope))
        untouched = net_movements_without(earlier, change)
    finally:
        book.swap(change)
    carry_net_movements(day, change, untouched)
    effect = Totals(regime.lines(day, scope))
    effect.merge(old, sign=-1)
    return effect
