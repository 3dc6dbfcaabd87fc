"""Trades that are delivered against payment, and their settlements."""

from typing import Literal, Self

from pydantic import model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified
from core.events.fields import (
    CounterpartyId,
    Currency,
    Date,
    Flag,
    InstrumentId,
    PositionId,
    Positive,
    SystemId,
    TradeId,
    Unsigned,
    check_currency,
)
from core.events.iso_codes import GOLD
from core.events.regimes import AddedToSpotTrade
from core.events.vocabulary import Leg, Product, Side


class SpotTrade(AddedToSpotTrade, Identified):
    """A purchase or sale; `position` and `account` name the balances that its two legs move."""

    type: Literal["trade"]
    product: Literal[Product.SECURITY, Product.FX, Product.COMMODITY]
    counterparty: CounterpartyId
    side: Side
    instrument: InstrumentId
    quantity: Positive
    price: Unsigned
    currency: Currency = "EUR"
    trade_date: Date
    settlement_date: Date
    cross_border: Flag = False
    position: PositionId | None = None
    account: PositionId | None = None
    book_price: Unsigned | None = None
    settlement_date_unknown: Flag = False
    system: SystemId | None = None
    closed_position: Flag = False
    daily_delivery: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.product is not Product.SECURITY and self.instrument == GOLD:
            raise ValueError(Phrase("instrument: state a trade in gold as a forward of risk_class gold"))
        if self.product is Product.FX and check_currency(self.instrument) == self.currency:
            raise ValueError(Phrase("instrument: an fx trade needs two different currencies"))
        self.only_if(
            self.product is Product.COMMODITY,
            Phrase("product commodity"),
            "closed_position",
            "daily_delivery",
        )
        self.require_order("trade_date", "settlement_date")
        self.forget_if("book_price", self.price)
        return self


class Settlement(Identified):
    """One or both legs of a trade were performed, for `quantity` or else in full."""

    type: Literal["settlement"]
    trade: TradeId
    leg: Leg
    quantity: Positive | None = None


class Outage(Identified):
    """A failure of the settlement system `id` for which BaFin has approved relief, §§ 11(2) and 12(2)."""

    type: Literal["outage"]
    start_date: Date
    restored_date: Date | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_order("start_date", "restored_date")
        return self
