"""The trading book, SolvV §§ 298 to 307."""

from enum import auto
from typing import Annotated, Self

from pydantic import Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Part
from core.events.fields import (
    ZERO,
    Count,
    CounterpartyId,
    CountryId,
    Date,
    Flag,
    Id,
    Number,
    Positive,
    Unsigned,
    UnsignedMoney,
)
from core.events.vocabulary import CLAIMS, COUNTED_IN_UNITS, Kind, RiskClass, Term

ISSUERS_DEBT = (CLAIMS - {Kind.LEASE}) | {Kind.SECURITISATION}
BEARING_INTEREST = ISSUERS_DEBT | {Kind.LIABILITY}
SHARES = frozenset({Kind.EQUITY, Kind.FUND_SHARE})
INSTRUMENTS = BEARING_INTEREST | SHARES
_TRADABLE = INSTRUMENTS | COUNTED_IN_UNITS | {Kind.CASH}
_KINDS_OF_TERM = {
    **dict.fromkeys(
        ("fixed_until", "yield_pct", "modified_duration", "interest_rate_method"), BEARING_INTEREST
    ),
    **dict.fromkeys(("guarantor", "qualifying", "internal_step"), ISSUERS_DEBT - {Kind.SECURITISATION}),
    **dict.fromkeys(("correlation_portfolio", "max_loss_pct"), ISSUERS_DEBT),
    **dict.fromkeys(("market", "broad_index"), frozenset({Kind.EQUITY})),
    "own_issue": frozenset({Kind.BOND, Kind.COVERED_BOND, Kind.EQUITY}),
    "constituents": SHARES,
    "fund_charge_pct": frozenset({Kind.FUND_SHARE}),
}


class Booked(Term):
    BANKING = auto()
    TRADING = auto()


class InterestRateMethod(Term):
    MATURITY = auto()
    DURATION = auto()


class Protection(Term):
    BOUGHT = auto()
    SOLD = auto()


class _Interest(Part):
    fixed_until: Date | None = None
    """Where the rate is set anew before maturity."""
    yield_pct: Annotated[Number, Field(gt=-100)] | None = None
    modified_duration: Unsigned | None = None

    @model_validator(mode="after")
    def _check_duration(self) -> Self:
        if self.modified_duration is not None:
            self.require("yield_pct", because="modified_duration")
        return self


class _Choices(Part):
    interest_rate_method: InterestRateMethod | None = None
    """For a part of the book that does not follow the entity's method, § 300(2)."""
    correlation_portfolio: Flag = False
    max_loss_pct: Unsigned | None = None


class Constituent(Part):
    instrument: Id
    market: CountryId
    share_pct: Positive


class PositionTerms(_Interest, _Choices):
    guarantor: CounterpartyId | None = None
    qualifying: Flag = False
    """By the institution's own criteria, § 303(3) nos. 3 to 5."""
    internal_step: Annotated[Count, Field(ge=1, le=6)] | None = None
    """The credit quality step that its probability of default corresponds to."""
    own_issue: Flag = False
    market: CountryId | None = None
    broad_index: Flag = False
    constituents: tuple[Constituent, ...] | None = None
    fund_charge_pct: Unsigned | None = None
    underwritten_date: Date | None = None
    underwritten_by_others: UnsignedMoney = ZERO

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.constituents is not None and sum(each.share_pct for each in self.constituents) != 100:
            raise ValueError(Phrase("constituents: their share_pct must add up to 100"))
        self.only_if(self.constituents is None, Phrase("a fund without constituents"), "fund_charge_pct")
        return self


class InterestLeg(_Interest):
    """What one side of a derivative amounts to as a bond, § 299(2)."""

    coupon_pct: Number
    reference_rate: Id | None = None
    present_value: UnsignedMoney | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.reference_rate is not None:
            self.require("fixed_until", because=Phrase("a leg with reference_rate"))
        return self


class DerivativeTerms(_Choices):
    exchange_traded: Flag = False
    protection: Protection | None = None
    hedges: Id | None = None
    """The instrument that it protects as § 303(6) demands."""


class OnPosition(Part):
    book: Booked = Booked.BANKING
    coupon_pct: Number | None = None
    trading_terms: PositionTerms | None = None

    @model_validator(mode="after")
    def _check_trading(self) -> Self:
        if self.book is Booked.TRADING:
            self._check_traded(self.__dict__["kind"])
        elif self.trading_terms:
            raise ValueError(Phrase("trading_terms: only for book trading"))
        return self

    def _check_traded(self, kind: Kind) -> None:
        if kind not in _TRADABLE:
            raise ValueError(
                Phrase("kind: the trading book holds only {tradable}", tradable=", ".join(sorted(_TRADABLE)))
            )
        self.only_if(False, Phrase("the banking book"), "securitised_in")
        self.only_if(kind in INSTRUMENTS, Phrase("a debt, a share or a fund share"), "trading_terms")
        self.only_if(kind in BEARING_INTEREST, Phrase("a debt"), "coupon_pct")
        if kind in INSTRUMENTS:
            dated = ("coupon_pct", "maturity_date") if kind in BEARING_INTEREST else ()
            self.require("instrument", *dated, because=Phrase("kind {kind} in the trading book", kind=kind))
        if terms := self.trading_terms:
            for term, kinds in _KINDS_OF_TERM.items():
                terms.only_if(kind in kinds, Phrase("kind {kinds}", kinds=", ".join(sorted(kinds))), term)
            if terms.fixed_until and terms.fixed_until > self.__dict__["maturity_date"]:
                raise ValueError(Phrase("fixed_until: is after maturity_date"))


class OnDerivative(Part):
    book: Booked = Booked.BANKING
    receive_leg: InterestLeg | None = None
    pay_leg: InterestLeg | None = None
    trading_terms: DerivativeTerms | None = None

    @model_validator(mode="after")
    def _check_trading(self) -> Self:
        self.only_if(
            self.book is Booked.TRADING, Phrase("book trading"), "receive_leg", "pay_leg", "trading_terms"
        )
        risk_class, legs = (
            self.__dict__["risk_class"],
            [leg for leg in (self.receive_leg, self.pay_leg) if leg],
        )
        default_swap = risk_class is RiskClass.CREDIT and self.__dict__["quantity"] is None
        if (
            risk_class is RiskClass.INTEREST_RATE
            and len(legs) == 2
            and not any(leg.fixed_until for leg in legs)
        ):
            raise ValueError(
                Phrase("fixed_until: required for one of the two legs, or they would cancel out")
            )
        for leg in legs if default_swap else ():
            leg.require("present_value", because=Phrase("the premiums of a credit default swap"))
        if terms := self.trading_terms:
            only_there = ("protection", "hedges", "correlation_portfolio", "max_loss_pct")
            terms.only_if(default_swap, Phrase("risk_class credit without quantity"), *only_there)
            terms.only_if(self.__dict__["basket"] is None, Phrase("protection on a single name"), "hedges")
            if terms.protection is Protection.BOUGHT and self.__dict__["sold_default_swap"]:
                raise ValueError(Phrase("protection: bought contradicts sold_default_swap"))
        return self


class OnSpotTrade(Part):
    book: Booked = Booked.BANKING
    usual_settlement_days: Annotated[Count, Field(ge=0, le=5)] | None = None
    """§ 11(3): the business days that are usual in the trade's market, where they are fewer than five."""


class OnEntity(Part):
    interest_rate_method: InterestRateMethod = InterestRateMethod.MATURITY
