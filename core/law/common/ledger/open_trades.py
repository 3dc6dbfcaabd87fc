"""How far the two legs of each spot trade have been performed."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.basics.exact import SCALE, Array, Mask, sum_by, value_in_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.book.table import NEVER
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted_by_id
from core.events.trades import Outage
from core.events.vocabulary import Leg, Product, Side
from core.law.common.ledger.booked_balances import settled_quantity, traded_currency

_NOT_YET = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Amounts:
    cents: Array
    currency: Array


@dataclass(frozen=True)
class SpotTrades:
    """Quantities are in the trade's units, for the cash leg too; an over-settled leg is open below 0."""

    rows: Rows
    open_asset: Array
    open_cash: Array
    first_performed_at: Array
    """When we first settled our own leg."""

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, selection: Array) -> "SpotTrades":
        return SpotTrades(
            self.rows.where(selection),
            self.open_asset[selection],
            self.open_cash[selection],
            self.first_performed_at[selection],
        )

    @property
    def bought(self) -> Mask:
        return np.asarray(self.rows.side == Side.BUY.code)

    @property
    def open_on_both_legs(self) -> Array:
        return np.asarray(np.maximum(np.minimum(self.open_asset, self.open_cash), 0))

    @property
    def performed_ahead(self) -> Array:
        """The quantity by which our leg is ahead of the counterparty's."""
        lead = np.maximum(self.open_asset, 0) - np.maximum(self.open_cash, 0)
        return np.asarray(np.maximum(np.where(self.bought, lead, -lead), 0))

    def days_late(self, day: Day) -> Array:
        """In business days. A trade whose date is not known is a gap instead."""
        return np.asarray(
            day.business_days_after(self.rows.settlement_date) * ~self.rows.settlement_date_unknown
        )

    def agreed_value(self, quantity: Array) -> Amounts:
        return Amounts(value_in_cents(quantity, self.rows.price), self.rows.currency)

    def market_value(self, day: Day, quantity: Array) -> tuple[Amounts, Mask]:
        """The value, and where it is known."""
        quotes = day.market.quotes(self.rows.instrument)
        fx = self.rows.product == Product.FX.code
        quotes.price[fx] = SCALE
        quotes.currency[fx] = traded_currency(day, self.rows.where(fx))
        return Amounts(value_in_cents(quantity, quotes.price), quotes.currency), quotes.known | fx

    def needing_market_value(self, day: Day, market_currency: Array) -> Iterator[Lines]:
        priced = self.rows.where(self.rows.product != Product.FX.code)
        yield from day.market.needing_prices(priced, priced.instrument)
        yield from day.market.needing_rates(self.rows, market_currency)
        yield from day.market.needing_rates(self.rows, self.rows.currency)


def outside_outages(day: Day, trades: SpotTrades) -> SpotTrades:
    """Without those that fell due while their settlement system was down, for as long as it still is."""

    def down_since(number: int) -> int:
        outage = day.book.records.latest(Outage, day.book.names["outage"][number])
        if outage is None or not outage.start_date <= day.date < (outage.restored_date or dt.date.max):
            return _NOT_YET
        return outage.start_date.toordinal()

    if not len(trades.rows.stating("system")):
        return trades
    due, since = trades.rows.settlement_date, by_value(trades.rows.system, down_since).array(int, np.int64)
    return trades.where((due < since) | (due > day.ordinal))


def spot_trades(trades: Rows) -> SpotTrades:
    rows = trades.where(trades.side != 0)
    settlements = rows.referred_by("settlement", "trade")
    place, quantity = rows.places_of(settlements.trade), settled_quantity(settlements)
    delivered, paid = settlements.leg != Leg.CASH.code, settlements.leg != Leg.ASSET.code
    ours = np.where(rows.side[place] == Side.BUY.code, paid, delivered)
    first_performed_at = np.full(len(rows), _NOT_YET)
    np.minimum.at(first_performed_at, place[ours], settlements.at[ours])
    return SpotTrades(
        rows,
        rows.quantity - sum_by(place[delivered], quantity[delivered], len(rows)),
        rows.quantity - sum_by(place[paid], quantity[paid], len(rows)),
        first_performed_at,
    )


def settlement_findings(trades: Rows, spot: SpotTrades) -> Iterator[Lines]:
    removed = ~trades.live & (trades.at != NEVER)
    strays = trades.where((trades.side == 0) & ~removed).referred_by("settlement", "trade")
    valued = trades.beside("valuation").live & (trades.form == 0) & ~removed
    yield from noted_by_id(trades.where(valued), Doubt, "unknown_derivative", _unknown_derivative)
    yield from noted_by_id(strays.follow("trade"), Gap, "unknown_trade", _unknown_trade)
    rows = spot.rows
    exceeded = (spot.open_asset < 0) | (spot.open_cash < 0)
    yield from noted_by_id(rows.where(exceeded), Gap, "over_settled", _over_settled)
    undated = rows.settlement_date_unknown & ((spot.open_asset > 0) | (spot.open_cash > 0))
    yield from noted_by_id(rows.where(undated), Gap, "no_settlement_date", _undated)
    for column, still_open in (("position", spot.open_asset), ("account", spot.open_cash)):
        unbooked = (getattr(rows, column) == 0) & (still_open != rows.quantity)
        yield from noted_by_id(rows.where(unbooked), Doubt, "leg_not_booked", partial(_moves_nothing, column))


def _unknown_trade(name: str) -> Phrase:
    return Phrase("A settlement names {name}, which is not known as a spot trade.", name=name)


def _unknown_derivative(name: str) -> Phrase:
    return Phrase("A valuation names {name}, which is not known as a derivative.", name=name)


def _undated(name: str) -> Phrase:
    return Phrase("The settlement date of trade {name} is not known, so it cannot count as late.", name=name)


def _over_settled(name: str) -> Phrase:
    return Phrase("The settlements of trade {name} exceed its quantity.", name=name)


def _moves_nothing(column: str, name: str) -> Phrase:
    consequence = Phrase("its settled leg moves no balance; the ledger feed must carry it")
    return Phrase(
        "Trade {name} names no {column}, so {consequence}.",
        name=name,
        column=column,
        consequence=consequence,
    )
