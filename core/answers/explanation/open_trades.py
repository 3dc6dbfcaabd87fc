"""The spot trades that still have an open leg, by age."""

import datetime as dt
from fractions import Fraction

import numpy as np

from core.answers.explanation.models import PAGE_LINES, Number
from core.answers.explanation.wording import decimal
from core.basics.exact import PLACES, SCALE, from_cents
from core.engine.day import Day
from core.engine.result import Value
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import Side
from core.law.common.ledger.open_trades import SpotTrades, spot_trades


class OpenTrade(Value):
    id: str
    counterparty: str
    side: Side
    instrument: str
    settlement_date: dt.date
    business_days_late: int
    open_asset: Number
    open_cash: Number
    """Like `open_asset`, in the trade's units."""
    currency: str
    open_value: Number
    """The agreed value of the leg that is more open."""
    performed_ahead: Number
    """The agreed value by which our leg is ahead of the counterparty's."""


class OpenTrades(Value):
    date: dt.date
    total: int
    offset: int
    next_offset: int | None
    trades: list[OpenTrade]


def open_trades(day: Day, offset: int = 0, limit: int = PAGE_LINES) -> OpenTrades:
    trades = day.book.rows("trade")
    spot = spot_trades(trades.where(trades.live))
    spot = spot.where((spot.open_asset > 0) | (spot.open_cash > 0))
    oldest_first = np.argsort(spot.rows.settlement_date, kind="stable")
    return OpenTrades(
        date=day.date,
        total=len(spot),
        offset=offset,
        next_offset=offset + limit if offset + limit < len(spot) else None,
        trades=_described(day, spot.where(oldest_first[offset : offset + limit])),
    )


def _described(day: Day, spot: SpotTrades) -> list[OpenTrade]:
    if not len(spot):
        return []
    rows, names = spot.rows, day.book.names
    late = np.maximum(day.business_days_after(rows.settlement_date), 0)
    still_open = spot.agreed_value(np.maximum(spot.open_asset, spot.open_cash)).cents
    ahead, bought = spot.agreed_value(spot.performed_ahead).cents, spot.bought
    return [
        OpenTrade(
            id=rows.id_at(place),
            counterparty=names["counterparty"][rows.counterparty[place]],
            side=Side.BUY if bought[place] else Side.SELL,
            instrument=names["instrument"][rows.instrument[place]],
            settlement_date=dt.date.fromordinal(int(rows.settlement_date[place])),
            business_days_late=int(late[place]),
            open_asset=decimal(Fraction(int(spot.open_asset[place]), SCALE), PLACES),
            open_cash=decimal(Fraction(int(spot.open_cash[place]), SCALE), PLACES),
            currency=CURRENCIES[rows.currency[place]],
            open_value=from_cents(int(still_open[place])),
            performed_ahead=from_cents(int(ahead[place])),
        )
        for place in range(len(spot))
    ]
