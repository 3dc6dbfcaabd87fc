"""A position's booked balance: its ledger figure, moved by the settlements that came after it."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from core.basics.exact import SCALE, Array, Mask, narrowed, sum_by, value_in_cents
from core.basics.language import Phrase
from core.book.book import Change, NetMovement
from core.book.columns import given
from core.book.index import distinct
from core.book.rows import MANY_ROWS, Rows
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, noted_by_id
from core.events.iso_codes import CURRENCY_CODES
from core.events.vocabulary import Kind, Leg, Product, Side

# From this many trades on, a position's net movement is kept instead of added up for each event.
_BUSY_TRADES = 16


@dataclass(frozen=True)
class Movements:
    """Settled legs that their position's ledger figure does not hold yet."""

    settlements: Rows
    positions: Rows
    cents: Array
    currency: Array

    @property
    def bookable(self) -> Array:
        return np.asarray(self.positions.live & (self.positions.currency == self.currency))


def settled_quantity(settlements: Rows) -> Array:
    return np.where(given(settlements.quantity), settlements.quantity, settlements.follow("trade").quantity)


def traded_currency(day: Day, fx_trades: Rows) -> Array:
    instruments = day.book.names["instrument"]
    return by_value(fx_trades.instrument, instruments.__getitem__).array(CURRENCY_CODES.get, np.int16)


def _settlements(positions: Rows, column: str) -> Rows:
    return positions.referred_by("trade", column).referred_by("settlement", "trade")


def _unbooked(settlements: Rows, column: str, other_leg: Leg) -> Rows:
    if not len(settlements):
        return settlements
    moved = settlements.follow("trade").follow(column)
    return settlements.where(
        (moved.index > 0) & (settlements.at > moved.at) & (settlements.leg != other_leg.code)
    )


def _cash_movements(settlements: Rows) -> Movements:
    trades = settlements.follow("trade")
    paid = value_in_cents(settled_quantity(settlements), trades.price)
    cents = np.where(trades.side == Side.BUY.code, -paid, paid)
    return Movements(settlements, trades.follow("account"), cents, trades.currency)


def _asset_movements(day: Day, settlements: Rows) -> Movements:
    trades = settlements.follow("trade")
    bought, fx = trades.side == Side.BUY.code, trades.product == Product.FX.code
    price = np.where(bought | ~given(trades.book_price), trades.price, trades.book_price)
    price[fx] = SCALE
    currency = trades.currency.copy()
    currency[fx] = traded_currency(day, trades.where(fx))
    value = value_in_cents(settled_quantity(settlements), price)
    return Movements(settlements, trades.follow("position"), np.where(bought, value, -value), currency)


def _movements(day: Day, paying: Rows, delivering: Rows) -> Iterator[Movements]:
    if len(paid := _unbooked(paying, "account", Leg.ASSET)):
        yield _cash_movements(paid)
    if len(delivered := _unbooked(delivering, "position", Leg.CASH)):
        yield _asset_movements(day, delivered)


def movements(day: Day, positions: Rows) -> Iterator[Movements]:
    return _movements(day, _settlements(positions, "account"), _settlements(positions, "position"))


def _netted(
    every: Iterable[Movements], start: dict[int, NetMovement], sign: int = 1
) -> dict[int, NetMovement]:
    net = dict(start)
    for moved in every:
        cents = np.where(moved.positions.kind == Kind.LIABILITY.code, -moved.cents, moved.cents)
        touched, bookable = by_value(moved.positions.index, int), moved.bookable
        sums = sum_by(touched.codes, np.where(bookable, cents, 0), len(touched.options))
        legs = np.bincount(touched.codes[~bookable], minlength=len(touched.options))
        for row, amount, count in zip(touched.options, sums.tolist(), legs.tolist(), strict=True):
            held = net.get(row, NetMovement())
            net[row] = NetMovement(held.cents + sign * amount, held.unbookable_legs + sign * count)
    return net


def _is_among(index: Array, positions: Rows) -> Mask:
    return np.asarray(positions.index.take(positions.index.searchsorted(index), mode="clip") == index)


def _trades_moving(day: Day, positions: Rows, column: str, known: Collection[int]) -> Rows:
    """Without the known positions, which are among these. The search starts from the smaller side."""
    if len(positions) <= max(len(day.book.tables["trade"].ids), MANY_ROWS):
        if known:
            places = positions.index.searchsorted(np.fromiter(known, np.int64, len(known)))
            positions = day.book.rows("position", np.delete(positions.index, places))
        return positions.referred_by("trade", column)
    trades = day.book.rows("trade")
    named = getattr(trades, column)
    return trades.where((named > 0) & _is_among(named, positions) & ~np.isin(named, list(known)))


def _net_movements(day: Day, positions: Rows) -> dict[int, NetMovement]:
    """By row. The rows must be in order."""
    kept, net = day.book.net_movements, {}
    if kept and len(positions):
        busy = np.fromiter(kept, np.int64, len(kept))
        net = {row: kept[row] for row in busy[_is_among(busy, positions)].tolist()}
    if len(net) == len(positions):
        return net
    paying, delivering = (_trades_moving(day, positions, column, net) for column in ("account", "position"))
    if not len(paying) and not len(delivering):
        return net
    settlements = (trades.referred_by("settlement", "trade") for trades in (paying, delivering))
    net = _netted(_movements(day, *settlements), net)
    named, trades = np.unique(np.concatenate([paying.account, delivering.position]), return_counts=True)
    kept.update({row: net.get(row, NetMovement()) for row in named[trades >= _BUSY_TRADES].tolist()})
    return net


def _moved_by(day: Day, change: Change) -> Iterator[Movements]:
    of_trades = day.book.rows("trade", change.rows("trade")).referred_by("settlement", "trade")
    changed = day.book.rows(
        "settlement", distinct(np.concatenate([change.rows("settlement"), of_trades.index]))
    )
    return _movements(day, changed, changed)


def net_movements_without(earlier: Day, change: Change) -> dict[int, NetMovement]:
    """Before a change: the kept figures, less the legs that it touches. A restated position starts afresh."""
    kept = earlier.book.net_movements
    lasting = kept.keys() - change.rows("position").tolist()
    net = _netted(_moved_by(earlier, change), kept, sign=-1) if lasting else {}
    return {row: net[row] for row in lasting}


def carry_net_movements(day: Day, change: Change, untouched: dict[int, NetMovement]) -> None:
    """After the change: add the legs that it touches again, as they are now."""
    if untouched:
        net = _netted(_moved_by(day, change), untouched)
        day.book.net_movements.update({row: net[row] for row in untouched})


def booked_balances(day: Day, positions: Rows) -> Array:
    """In cents of each position's currency. The rows must be in order."""
    balance = positions.amount
    if net := _net_movements(day, positions):
        places = positions.places_of(np.fromiter(net, np.int64, len(net)))
        sums = narrowed(
            np.array([each.cents for each in net.values()], object) + balance[places].astype(object)
        )
        balance = balance.astype(np.result_type(balance, sums))
        balance[places] = sums
    return balance


def quantities(positions: Rows) -> Array:
    """Of goods: the stated quantity, moved by later deliveries. The rows must be in order."""
    delivered = _unbooked(_settlements(positions, "position"), "position", Leg.CASH)
    delivered = delivered.where(delivered.follow("trade").product == Product.COMMODITY.code)
    trades = delivered.follow("trade")
    moved = np.where(trades.side == Side.BUY.code, 1, -1) * settled_quantity(delivered)
    return np.asarray(
        positions.quantity + sum_by(positions.places_of(trades.position), moved, len(positions))
    )


def unbookable_movements(day: Day, positions: Rows) -> Iterator[Lines]:
    if amiss := sorted(row for row, net in _net_movements(day, positions).items() if net.unbookable_legs):
        rows = day.book.rows("position", np.array(amiss))
        yield from noted_by_id(
            rows.where(~rows.live),
            Gap,
            "unknown_position",
            lambda name: Phrase("A settled leg should move position {name}, which is not known.", name=name),
        )
        yield from noted_by_id(
            rows.where(rows.live),
            Gap,
            "leg_currency",
            lambda name: Phrase(
                "A settled leg is in another currency than position {name} and is left out.", name=name
            ),
        )
