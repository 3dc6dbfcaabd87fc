"""Derivatives and their valuations."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import (
    BasketId,
    Count,
    CounterpartyId,
    Currency,
    Date,
    Flag,
    InstrumentId,
    Money,
    NettingSetId,
    Number,
    Stored,
    Unsigned,
    UnsignedMoney,
    check_currency,
    to_the_cent,
)
from core.events.holdings import Underlying
from core.events.iso_codes import GOLD
from core.events.regimes import AddedToDerivative, AddedToValuation
from core.events.vocabulary import GOODS, DerivativeMethod, Form, Product, RiskClass

Delta = Annotated[Unsigned, Field(le=1)]


class Flow(Part):
    """An amount of a currency, or ounces of XAU."""

    currency: Annotated[
        str, AfterValidator(lambda name: name if name == GOLD else check_currency(name)), Stored.CURRENCY
    ]
    amount: Unsigned

    @model_validator(mode="after")
    def _round_money(self) -> Self:
        if self.currency != GOLD:
            self.__dict__["amount"] = to_the_cent(self.amount)
        return self


class Derivative(AddedToDerivative, Identified):
    """`notional` is the claim of § 41; `term_date` ends the term of § 42."""

    type: Literal["trade"]
    product: Literal[Product.DERIVATIVE]
    counterparty: CounterpartyId
    risk_class: RiskClass
    form: Form
    notional: UnsignedMoney
    market_value: Money
    currency: Currency = "EUR"
    trade_date: Date
    maturity_date: Date
    term_date: Date | None = None
    floating_floating: Flag = False
    receive: Flow | None = None
    pay: Flow | None = None
    instrument: InstrumentId | None = None
    quantity: Number | None = None
    delta: Delta = Decimal(1)
    underlying: Underlying | None = None
    basket: BasketId | None = None
    sold_default_swap: Flag = False
    pays_only_on_default: Flag = False
    unpaid_premiums: UnsignedMoney | None = None
    method: DerivativeMethod | None = None
    cover_pool: Flag = False
    closed_position: Flag = False
    daily_delivery: Flag = False
    netting_set: NettingSetId | None = None
    principal_exchanges: Annotated[Count, Field(ge=1, le=10_000)] = 1
    """Those still to come."""
    reset_date: Date | None = None
    """The next payment after which the contract's value is reset to zero."""
    physically_settled: Flag = False
    cleared: Flag = False
    intra_group: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.floating_floating and (self.risk_class, self.form) != (RiskClass.INTEREST_RATE, Form.SWAP):
            raise ValueError(Phrase("floating_floating: only for an interest_rate swap"))
        if self.risk_class in GOODS and self.instrument == GOLD:
            raise ValueError(Phrase("instrument: gold is part of the currency position; use risk_class gold"))
        self.only_if(
            self.risk_class is RiskClass.CREDIT, Phrase("risk_class credit"), "basket", "sold_default_swap"
        )
        self.only_if(
            self.sold_default_swap, Phrase("a sold_default_swap"), "pays_only_on_default", "unpaid_premiums"
        )
        self.only_if(self.underlying is None, Phrase("a trade without underlying"), "basket")
        if self.sold_default_swap and self.basket is None:
            self.require("underlying", because=Phrase("a sold_default_swap without basket"))
        self.require_order("trade_date", "maturity_date")
        if self.reset_date is not None:
            self.require_order("trade_date", "reset_date")
            self.require_order("reset_date", "maturity_date")
        self.forget_if("term_date", self.maturity_date)
        return self


class Valuation(AddedToValuation, Identified):
    """Replaces a derivative's figures, while its `at` is not before that of the trade."""

    type: Literal["valuation"]
    market_value: Money
    notional: UnsignedMoney | None = None
    delta: Delta | None = None
