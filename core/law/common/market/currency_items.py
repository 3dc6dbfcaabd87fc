"""The assets and liabilities that positions and trades bring into the currency position."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, to_scaled, value_in_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, left_out_of, noted, noted_by_id
from core.events.holdings import Fund
from core.events.iso_codes import CURRENCIES, CURRENCY_CODES, EUR, GOLD
from core.events.vocabulary import (
    COUNTED_IN_UNITS,
    EXCHANGED,
    OFF_BALANCE,
    PROMISED_TO_US,
    Form,
    Kind,
    Product,
    Repo,
)
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.booked_balances import traded_currency
from core.law.common.ledger.contra import is_negative_asset
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import Amounts, SpotTrades
from core.law.common.market.currency_funds import fund_currencies_pct, fund_lines
from core.law.common.market.currency_position import CurrencyItem, CurrencyRules

_GOLD = CURRENCY_CODES[GOLD]
_CONTINGENT = OFF_BALANCE | PROMISED_TO_US


def on_balance_in_foreign_currency(rows: Rows) -> Array:
    return np.asarray((rows.currency != EUR) & ~among(rows.kind, _CONTINGENT | COUNTED_IN_UNITS))


def gold_value(day: Day, ounces: Array) -> Amounts:
    """0 without a price; `needing_gold_price` says so."""
    price = day.market.price_of(GOLD)
    currency = CURRENCY_CODES[price.currency] if price else EUR
    return Amounts(
        value_in_cents(ounces, to_scaled(price.price) if price else 0), np.full(len(ounces), currency)
    )


def needing_gold_price(day: Day, rows: Rows) -> Iterator[Lines]:
    return noted(rows, np.zeros(len(rows), np.int64), lambda _: day.market.price_finding(GOLD))


@dataclass(frozen=True)
class CurrencyItems:
    day: Day
    rules: CurrencyRules

    def _lines(
        self,
        rows: Rows,
        amounts: Amounts,
        reason: Phrase,
        *,
        exposed_to: Array | None = None,
        stock: bool = False,
        scale: int = 1,
    ) -> Iterator[Lines]:
        exposed_to = amounts.currency if exposed_to is None else exposed_to
        counts = (exposed_to != EUR) & (amounts.cents != 0)
        if not counts.any():
            return

        def item(currency: str, asset: int) -> CurrencyItem:
            return CurrencyItem(
                self.rules.row, currency, bool(asset), self.rules.items_paragraph, reason, stock
            )

        cents = amounts.cents[counts]
        items = by_value(exposed_to[counts], CURRENCIES.__getitem__).combine(
            by_value((cents > 0).astype(np.int8), int), item
        )
        yield Lines(rows.where(counts), items, cents, amounts.currency[counts], scale)

    def _holdings(self, rows: Rows, value: Amounts, exposed_to: Array, is_stock: Array) -> Iterator[Lines]:
        """What we took in under a repo is an asset, and the duty to return it a liability."""
        borrowed = rows.repo == Repo.RECEIVED.code
        stock = is_stock & (value.cents > 0) & (rows.maturity_date == NO_DATE) & ~borrowed
        for which, sign, reason in (
            (stock, 1, Phrase("stock")),
            (~stock, 1, Phrase.worded("balance", "Buchwert")),
            (borrowed, -1, Phrase("to return under a repo")),
        ):
            amounts = Amounts(sign * value.cents[which], value.currency[which])
            yield from self._lines(
                rows.where(which), amounts, reason, exposed_to=exposed_to[which], stock=which is stock
            )

    def of_positions(self, positions: Positions) -> Iterator[Lines]:
        rows = positions.rows
        plain = on_balance_in_foreign_currency(rows) & ~self.rules.is_structural(rows)
        if plain.any():
            short = self.rules.is_traded(rows) if self.rules.is_traded else np.zeros_like(plain)
            plain &= ~(is_negative_asset(rows) & (positions.balance < 0) & ~short)
        fund_shares = rows.stating("fund")
        for number in np.unique(rows.fund[fund_shares]).tolist() if len(fund_shares) else ():
            fund = self.day.book.records.latest(Fund, self.day.book.names["fund"][number])
            if fund and (shares := fund_currencies_pct(self.day, fund)) is not None:
                held = fund_shares[rows.fund[fund_shares] == number]
                plain[held] = False
                own = positions.where(held[rows.repo[held] != Repo.RECEIVED.code])
                yield from fund_lines(self.rules, own, fund, shares)
        if plain.any():
            foreign = positions.where(plain)
            value = Amounts(
                np.where(foreign.of_kind(Kind.LIABILITY), -1, 1) * foreign.balance, foreign.rows.currency
            )
            yield from self._holdings(foreign.rows, value, value.currency, foreign.of_kind(Kind.CASH))
        if len(gold := rows.where(positions.of_kind(Kind.GOLD))):
            gold = gold.where(~self.rules.is_structural(gold))
            yield from left_out_of(needing_gold_price(self.day, gold), self.rules.row)
            everywhere = np.ones(len(gold), np.bool_)
            yield from self._holdings(
                gold, gold_value(self.day, gold.quantity), everywhere * _GOLD, everywhere
            )
        if len(called := positions.stating("called")):
            cents = np.where(called.of_kind(Kind.GUARANTEE_RECEIVED), 1, -1) * called.balance
            yield from self._lines(
                called.rows, Amounts(cents, called.rows.currency), Phrase("guarantee certain to be called")
            )

    def of_spot_trades(self, spot: SpotTrades) -> Iterator[Lines]:
        """Both open legs, at their agreed amounts. Goods are in the commodity position instead."""
        trades = spot.where((spot.rows.currency != EUR) | (spot.rows.product == Product.FX.code))
        if not len(trades):
            return
        rows, sign = trades.rows, np.where(trades.bought, 1, -1)
        fx, currency = rows.product == Product.FX.code, rows.currency.copy()
        currency[fx] = traded_currency(self.day, rows.where(fx))
        to_deliver = np.maximum(trades.open_asset, 0) * (rows.product != Product.COMMODITY.code)
        asset = value_in_cents(to_deliver, np.where(fx, np.array(SCALE), rows.price))
        cash = trades.agreed_value(np.maximum(trades.open_cash, 0))
        yield from self._lines(rows, Amounts(sign * asset, currency), Phrase("open delivery"))
        yield from self._lines(rows, Amounts(-sign * cash.cents, cash.currency), Phrase("open payment"))

    def of_derivatives(self, derivatives: Derivatives) -> Iterator[Lines]:
        every = derivatives.rows
        legless = every.where(among(every.risk_class, EXCHANGED) & ~(every.receive & every.pay))
        yield from left_out_of(noted_by_id(legless, Gap, "no_legs", _without_legs), self.rules.row)
        for leg, sign, reason in (
            ("receive", 1, Phrase("to receive under a derivative, × delta")),
            ("pay", -1, Phrase("to pay under a derivative, × delta")),
        ):
            exchanging = derivatives.where(given(getattr(every, f"{leg}_amount")))
            if not len(rows := exchanging.rows):
                continue
            units, exposed_to = getattr(rows, f"{leg}_amount"), getattr(rows, f"{leg}_currency")
            gold, bullion = exposed_to == _GOLD, gold_value(self.day, units)
            cents = np.where(gold, bullion.cents, value_in_cents(units, SCALE)) * exchanging.delta * sign
            amounts = Amounts(cents, np.where(gold, bullion.currency, exposed_to))
            yield from self._lines(
                rows,
                amounts,
                reason,
                exposed_to=exposed_to,
                scale=SCALE,
            )
            yield from left_out_of(needing_gold_price(self.day, rows.where(gold)), self.rules.row)

    def of_option_values(self, options: Derivatives) -> Iterator[Lines]:
        """A bought option is an asset and a written one a liability, whichever sign its value is given."""
        rows = options.rows
        cents = np.where(rows.form == Form.WRITTEN_OPTION.code, -1, 1) * np.abs(options.market_value)
        yield from self._lines(rows, Amounts(cents, rows.currency), Phrase("option at its market value"))


def _without_legs(name: str) -> Phrase:
    return Phrase("Derivative {name} needs both receive and pay for the currency position.", name=name)
