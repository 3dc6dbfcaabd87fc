"""§§ 298, 299(1) no. 1: the amounts that positions, open deliveries and derivatives hold in a security."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, Mask, value_in_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, always, by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, left_out_of, noted
from core.events.bank.trading import INSTRUMENTS
from core.events.vocabulary import Kind, Product, Repo, RiskClass
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.form import Row
from core.law.solvv.group import cancels_out
from core.law.solvv.trading_book import describing, is_traded_spot

UNDERWRITING_PCT = (0, 10, 25, 25, 50, 75, 100)  # table 21, by business days since the commitment
_ON_SECURITIES = frozenset({RiskClass.INTEREST_RATE, RiskClass.EQUITY, RiskClass.CREDIT})


@dataclass(frozen=True)
class Holdings:
    """Signed market values. Row for row, `security` is the position that describes what is held."""

    day: Day
    rows: Rows
    security: Rows
    cents: Array
    currency: Array
    how: Choice[Phrase]
    scale: int = 1

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, selection: Array) -> "Holdings":
        rows, security, how = (
            self.rows.where(selection),
            self.security.where(selection),
            self.how.where(selection),
        )
        return Holdings(
            self.day, rows, security, self.cents[selection], self.currency[selection], how, self.scale
        )

    @property
    def kind(self) -> Array:
        """What no position describes counts only under an equity derivative."""
        if self.rows.table is self.security.table:
            return self.security.kind
        undescribed_share = ~self.security.live & (self.rows.risk_class == RiskClass.EQUITY.code)
        return np.where(undescribed_share, Kind.EQUITY.code, self.security.kind)

    def lines(self, items: Choice[Hashable]) -> Lines:
        return Lines(self.rows, items, self.cents, self.currency, self.scale)


def of_positions(positions: Positions) -> Iterator[Holdings]:
    """§ 298(2), (3): what we took in under a repo or a loan stays the position of the one who gave it."""
    held = positions.where(
        among(positions.rows.kind, INSTRUMENTS) & (positions.rows.repo != Repo.RECEIVED.code)
    )
    day, rows = held.day, held.rows
    cents = np.where(held.of_kind(Kind.LIABILITY), -held.balance, held.balance)
    cents = cents - np.minimum(rows.trading_terms_underwritten_by_others, np.maximum(cents, 0))
    every = Holdings(day, rows, rows, cents, rows.currency, always(Phrase("position"), len(rows)))
    underwritten = rows.trading_terms_underwritten_date != NO_DATE
    yield every.where(~underwritten)
    if len(some := rows.where(underwritten)):
        days = np.clip(
            day.business_days_after(some.trading_terms_underwritten_date), 0, len(UNDERWRITING_PCT) - 1
        )
        pct = by_value(days, UNDERWRITING_PCT.__getitem__)
        how = pct.map(lambda each: Phrase("{each} % of an underwriting by § 298(2)", each=each))
        yield Holdings(day, some, some, cents[underwritten] * pct.array(int, object), some.currency, how, 100)


def _of_trades(day: Day, rows: Rows, quantity: Array, how: Phrase, delta: Array | int = SCALE) -> Holdings:
    """§ 3(1): a member's security is left out of a group's trades, as it is of its positions."""
    quotes, security = day.market.quotes(rows.instrument), describing(day, rows)
    cents = value_in_cents(quantity, quotes.price) * delta
    every = Holdings(day, rows, security, cents, quotes.currency, always(how, len(rows)), SCALE)
    return every.where(~cancels_out(day, rows, security))


def of_spot_trades(day: Day, spot: SpotTrades) -> Holdings:
    securities = spot.where((spot.rows.product == Product.SECURITY.code) & (spot.open_asset > 0))
    trades = securities.where(is_traded_spot(securities.rows))
    return _of_trades(
        day, trades.rows, np.where(trades.bought, 1, -1) * trades.open_asset, Phrase("open delivery")
    )


def is_on_security(derivatives: Rows) -> Mask:
    stated = (derivatives.instrument > 0) & given(derivatives.quantity)
    return np.asarray(stated & among(derivatives.risk_class, _ON_SECURITIES))


def of_derivatives(derivatives: Derivatives) -> Holdings:
    """§§ 299(2), 308(1)."""
    some = derivatives.where(is_on_security(derivatives.rows))
    return _of_trades(
        some.day, some.rows, some.rows.quantity, Phrase("under a derivative, × delta"), some.delta
    )


def undescribed(day: Day, trades: Rows) -> Iterator[Lines]:
    def gap(number: int) -> Gap:
        name = day.book.names["instrument"][number]
        needed = Phrase("a trading-book position that describes it, if need be with amount 0")
        return Gap(
            f"instrument:{name}",
            Phrase("A trade in {name} needs {needed}.", name=name, needed=needed),
            "trading_input_missing",
        )

    return noted(trades, trades.instrument, gap)


def trade_findings(holdings: Holdings) -> Iterator[Lines]:
    shares, funds = holdings.kind == Kind.EQUITY.code, holdings.kind == Kind.FUND_SHARE.code
    for which, form_rows in (
        (shares, (Row.EQUITY_GENERAL, Row.EQUITY_SPECIFIC)),
        (funds, (Row.TRADED_FUNDS,)),
        (~shares & ~funds, (Row.INTEREST_GENERAL, Row.INTEREST_SPECIFIC)),
    ):
        rows = holdings.rows.where(which)
        yield from left_out_of(holdings.day.market.needing_prices(rows, rows.instrument), *form_rows)
    yield from undescribed(holdings.day, holdings.rows.where(~holdings.security.live))
