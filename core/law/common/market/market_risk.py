"""Currency, commodity and other market risk, put together. A regime brings its figures and paragraphs."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, Totals, left_out_of
from core.engine.treatments import Charged, Step
from core.events.vocabulary import EXCHANGED, OPTIONS, Kind
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.common.market.commodities import CommodityRules, commodity_steps
from core.law.common.market.commodity_items import CommodityItems
from core.law.common.market.currency_items import (
    CurrencyItems,
    gold_value,
    needing_gold_price,
    on_balance_in_foreign_currency,
)
from core.law.common.market.currency_position import CurrencyRules, currency_steps
from core.law.common.market.historical_rates import at_historical_rates
from core.law.common.market.other_market import OtherMarketRules, portfolio_lines, portfolio_steps, portfolios


@dataclass(frozen=True)
class MarketRisk:
    currency: CurrencyRules
    commodity: CommodityRules
    other: OtherMarketRules
    structural_row: str
    structural_paragraph: str
    conversion_paragraph: str

    def position_lines(self, positions: Positions) -> Iterator[Lines]:
        day = positions.day
        yield from self.currency_lines(positions)
        yield from CommodityItems(day, self.commodity).of_positions(positions.rows)
        yield from self.portfolio_lines(day, positions.rows)

    def currency_lines(self, positions: Positions) -> Iterator[Lines]:
        yield from CurrencyItems(positions.day, self.currency).of_positions(positions)
        yield from self._structural_lines(positions)

    def portfolio_lines(self, day: Day, positions: Rows) -> Iterator[Lines]:
        return portfolio_lines(day, positions, self.other)

    def trade_lines(self, day: Day, spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
        currencies, goods = CurrencyItems(day, self.currency), CommodityItems(day, self.commodity)
        if len(spot):
            yield from currencies.of_spot_trades(spot)
            yield from goods.of_spot_trades(spot)
        if len(derivatives):
            yield from self.derivative_lines(currencies, goods, derivatives)

    def derivative_lines(
        self, currencies: CurrencyItems, goods: CommodityItems, derivatives: Derivatives
    ) -> Iterator[Lines]:
        """§ 63(1), (2) no. 5: an option on anything but currencies or gold counts at its market value."""
        rows = derivatives.rows
        yield from currencies.of_option_values(
            derivatives.where(among(rows.form, OPTIONS) & ~among(rows.risk_class, EXCHANGED))
        )
        yield from currencies.of_derivatives(derivatives)
        yield from goods.of_derivatives(derivatives)

    def steps(self, day: Day, totals: Totals, own_funds: int) -> Iterator[Step | Gap | Doubt]:
        yield from currency_steps(day, totals, self.currency, own_funds)
        yield from commodity_steps(day, totals, self.commodity)
        for name, net in portfolios(totals).items():
            yield from portfolio_steps(day, name, net, self.other)

    def _structural_lines(self, positions: Positions) -> Iterator[Lines]:
        """Their amount is reported."""
        if not len(structural := positions.stating("structural")):
            return
        structural = structural.where(self.currency.is_structural(structural.rows))
        reason = Phrase("structural, left out of the currency position")
        reported = Charged(self.structural_row, 100, self.structural_paragraph, reason)
        held = structural.where(on_balance_in_foreign_currency(structural.rows))
        lines = Lines(held.rows, always(reported, len(held)), np.abs(held.balance), held.rows.currency)
        yield at_historical_rates(lines, self.conversion_paragraph)
        gold = structural.rows.where(structural.of_kind(Kind.GOLD))
        yield from left_out_of(needing_gold_price(positions.day, gold), self.structural_row)
        value = gold_value(positions.day, gold.quantity)
        yield Lines(gold, always(reported, len(gold)), np.abs(value.cents), value.currency)
