"""Securities move with their price. So do goods and open deliveries, which the rules value themselves."""

from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array, round_half_up, value_in_cents
from core.basics.language import Phrase
from core.book.book import Amendment
from core.book.columns import given
from core.book.rows import Rows, among
from core.events.bank.trading import INSTRUMENTS
from core.events.iso_codes import GOLD
from core.events.vocabulary import COUNTED_IN_UNITS, Kind, Product
from core.law.common.ledger.balances import balances
from core.law.common.ledger.booked_balances import quantities
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.revaluation.worksheet import Worksheet, storable

KEEPS_MATRIX = Phrase("The gains and losses stated for the scenario matrix stay as they are for")
_NO_PRICE = Phrase("Without a price, goods and open deliveries are not revalued in")
_WHOLE_INDEX = Phrase("An index or fund moves by its own shock, and not by those of its constituents")


def _share_of(cents: Array, changes: Array) -> Array:
    return value_in_cents(cents.astype(object) * (SCALE // 100), changes)


def _name_unreached(sheet: Worksheet, rows: Rows) -> None:
    names = sheet.day.book.names["instrument"]
    for place in given(rows.trading_terms_constituents).nonzero()[0].tolist():
        name = names[rows.instrument[place]]
        parts = (each.instrument for each in rows.trading_terms_constituents[place])
        if any(
            sheet.change_of(part) != sheet.change_of(name) for part in parts if part in sheet.shock.prices
        ):
            sheet.leave_out(_WHOLE_INDEX, name)
    for place in rows.scenario.nonzero()[0].tolist():
        if sheet.change_of(names[rows.instrument[place]]):
            sheet.leave_out(KEEPS_MATRIX, rows.id_at(place))


def revalue_securities(sheet: Worksheet, positions: Rows) -> None:
    """The change is added to the ledger figure, so that later settlements still count."""
    every = positions.where(among(positions.kind, INSTRUMENTS))
    _name_unreached(sheet, every)
    if not len(rows := every.where(sheet.changes_of(every.instrument) != 0)):
        return
    changes, balance = sheet.changes_of(rows.instrument), balances(sheet.day, rows)
    moved, of_others = _share_of(balance, changes), rows.trading_terms_underwritten_by_others
    values = {
        "amount": storable(rows.amount + moved),
        "trading_terms_underwritten_by_others": storable(of_others + _share_of(of_others, changes)),
    }
    sheet.amendments.append(Amendment("position", rows.index, values))
    ours = _share_of(balance - np.minimum(of_others, np.maximum(balance, 0)), changes)
    sheet.gains(np.where(rows.kind == Kind.LIABILITY.code, -ours, ours), rows.currency)


def _gain_on_units(sheet: Worksheet, instrument: str, quantity: int) -> None:
    if not (change := sheet.change_of(instrument)):
        return
    if price := sheet.day.market.price_of(instrument):
        sheet.gain(
            round_half_up(100 * Fraction(quantity, SCALE) * Fraction(price.price) * change), price.currency
        )
    else:
        sheet.leave_out(_NO_PRICE, instrument)


def revalue_goods(sheet: Worksheet, positions: Rows) -> None:
    names, rows = sheet.day.book.names["instrument"], positions.where(among(positions.kind, COUNTED_IN_UNITS))
    for kind, number, quantity in zip(rows.kind, rows.instrument, quantities(rows), strict=True):
        _gain_on_units(sheet, GOLD if kind == Kind.GOLD.code else names[number], quantity)


def revalue_deliveries(sheet: Worksheet, spot: SpotTrades) -> None:
    names = sheet.day.book.names["instrument"]
    trades = spot.where((spot.rows.product != Product.FX.code) & (spot.open_asset > 0))
    for number, bought, quantity in zip(
        trades.rows.instrument, trades.bought, trades.open_asset, strict=True
    ):
        _gain_on_units(sheet, names[number], quantity if bought else -quantity)
