"""The goods that positions and trades bring into the commodity position, at spot prices."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.basics.exact import SCALE, Array, value_in_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, left_out_of, noted_by_id
from core.events.vocabulary import GOODS, Kind, Product, Repo
from core.law.common.ledger.booked_balances import quantities
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.common.market.commodities import CommodityItem, CommodityRules


@dataclass(frozen=True)
class CommodityItems:
    """A `closed_position`, for which the supervisor has agreed, stays out."""

    day: Day
    rules: CommodityRules

    def _lines(
        self, rows: Rows, quantity: Array, due: Array, reason: Phrase, delta: Array | int = SCALE
    ) -> Iterator[Lines]:
        if not len(rows):
            return
        quotes, names = self.day.market.quotes(rows.instrument), self.day.book.names["instrument"]
        value = value_in_cents(quantity, quotes.price) * delta

        def item(instrument: str, terms: int) -> CommodityItem:
            date, asset, daily = terms >> 2, bool(terms & 2), bool(terms & 1)
            return CommodityItem(self.rules.row, instrument, date, asset, daily, self.rules.paragraph, reason)

        terms = by_value(due.astype(np.int64) * 4 + (value > 0) * 2 + rows.daily_delivery, int)
        yield Lines(
            rows,
            by_value(rows.instrument, names.__getitem__).combine(terms, item),
            value,
            quotes.currency,
            SCALE,
        )
        yield from left_out_of(self.day.market.needing_prices(rows, rows.instrument), self.rules.row)

    def of_positions(self, positions: Rows) -> Iterator[Lines]:
        rows = positions.where(positions.kind == Kind.COMMODITY.code)
        if len(rows := rows.where(~rows.closed_position)):
            held, borrowed = quantities(rows), rows.repo == Repo.RECEIVED.code
            yield from self._lines(rows, held, rows.maturity_date, Phrase("goods"))
            to_return = rows.where(borrowed)
            yield from self._lines(
                to_return, -held[borrowed], to_return.maturity_date, Phrase("to return under a repo")
            )

    def of_spot_trades(self, spot: SpotTrades) -> Iterator[Lines]:
        goods = spot.where((spot.rows.product == Product.COMMODITY.code) & ~spot.rows.closed_position)
        trades = goods.where(goods.open_asset > 0)
        quantity = np.where(trades.bought, 1, -1) * trades.open_asset
        yield from self._lines(trades.rows, quantity, trades.rows.settlement_date, Phrase("open delivery"))

    def of_derivatives(self, derivatives: Derivatives) -> Iterator[Lines]:
        goods = derivatives.where(
            among(derivatives.rows.risk_class, GOODS) & ~derivatives.rows.closed_position
        )
        stated = (goods.rows.instrument > 0) & given(goods.rows.quantity)
        gaps = noted_by_id(goods.rows.where(~stated), Gap, "no_goods", _without_goods)
        yield from left_out_of(gaps, self.rules.row)
        goods = goods.where(stated)
        rows = goods.rows
        yield from self._lines(
            rows, rows.quantity, rows.maturity_date, Phrase("under a derivative, × delta"), goods.delta
        )


def _without_goods(name: str) -> Phrase:
    return Phrase("Derivative {name} needs instrument and quantity for the commodity position.", name=name)
