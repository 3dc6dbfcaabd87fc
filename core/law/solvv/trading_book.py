"""Which rows are in the trading book, and which position describes the security that a trade is in."""

import numpy as np

from core.basics.exact import Mask
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.day import Day, Scope
from core.events.bank.trading import INSTRUMENTS, Booked


def is_traded(rows: Rows) -> Mask:
    return np.asarray(rows.book == Booked.TRADING.code)


def is_traded_spot(trades: Rows) -> Mask:
    """A trade that will move a trading-book position belongs to that book, whatever it says itself."""
    return is_traded(trades) | is_traded(trades.follow("position"))


def describing(day: Day, trades: Rows) -> Rows:
    """Row for row, the trading-book position in the trade's instrument that was stated last, if any."""
    named = day.book.referring("position", "instrument", distinct(trades.instrument[trades.instrument > 0]))
    held = named.where(is_traded(named) & among(named.kind, INSTRUMENTS))
    if not len(held):
        return day.book.rows("position", np.zeros(len(trades), np.intp))
    order = np.argsort(held.event_id, kind="stable")
    held = held.where(order[np.lexsort((held.revision[order], held.at[order], held.instrument[order]))])
    last = held.instrument.searchsorted(trades.instrument, side="right") - 1
    return day.book.rows("position", held.index[last] * (held.instrument[last] == trades.instrument))


def widen(day: Day, scope: Scope) -> Scope:
    """Adds the traded positions in the scope's securitisations, and the trades that positions describe."""
    book = day.book
    if not book.tables["position"].uses("book"):
        return scope
    tranches = book.rows("securitisation", scope["securitisation"]).referred_by("position", "transaction")
    positions = distinct(np.concatenate([scope["position"], tranches.index[is_traded(tranches)]]))
    rows = book.rows("position", positions)
    traded = rows.where(is_traded(rows))
    named = book.referring("trade", "instrument", distinct(traded.instrument[traded.instrument > 0]))
    trades = [scope["trade"], named.index, traded.referred_by("trade", "position").index]
    return {**scope, "position": positions, "trade": distinct(np.concatenate(trades))}
