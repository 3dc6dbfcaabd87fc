"""Events about the reporting institution itself."""

import re
from contextlib import suppress
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.calendars import CALENDAR_NAMES, dates_of
from core.basics.dates import BERLIN, to_micros
from core.basics.language import Phrase
from core.events.envelope import Event, Subject
from core.events.fields import (
    ZERO,
    Count,
    Currency,
    Date,
    Flag,
    Money,
    Number,
    Positive,
    Text,
    Unsigned,
    UnsignedMoney,
    Year,
    quoted,
)
from core.events.liquidity import Allowances, LiquidityMethod
from core.events.netting import NettingMethod, NettingRatio, NettingWeights
from core.events.regimes import AddedToEntity, AddedToOwnFunds, RegimeName
from core.events.vocabulary import CommodityMethod, DerivativeMethod

MIDNIGHT = "24:00:00"


def _close_time(text: str) -> str:
    full = f"{text}:00" if len(text) == len("HH:MM") else text
    if full != MIDNIGHT and not re.fullmatch(r"([01]\d|2[0-3]):[0-5]\d:[0-5]\d", full, re.ASCII):
        raise ValueError(Phrase("{text} is not a time of day as HH:MM or HH:MM:SS", text=quoted(text)))
    if full == "00:00:00":
        raise ValueError(
            Phrase("00:00 would close a day as it begins; write 24:00 for the midnight that ends it")
        )
    return full


def _calendar(name: str) -> str:
    if name not in CALENDAR_NAMES:
        raise ValueError(
            Phrase(
                "{name} is none of {calendar_names}",
                name=quoted(name),
                calendar_names=", ".join(CALENDAR_NAMES),
            )
        )
    return name


def _day_off(text: str) -> str:
    day = text
    if german := re.fullmatch(r"(\d\d?)\.(\d\d?)(?:\.(\d{4})?)?", text, re.ASCII):
        day = "-".join(part.zfill(2) for part in reversed(german.groups()) if part)
    with suppress(ValueError):
        if re.fullmatch(r"(\d{4}-)?\d\d-\d\d", day, re.ASCII) and dates_of(day):
            return day
    raise ValueError(
        Phrase("{text} is neither a date nor a day of every year, such as 12-24 or 24.12.", text=quoted(text))
    )


def _pair(currencies: tuple[str, str]) -> tuple[str, str]:
    if "EUR" in currencies or currencies[0] == currencies[1]:
        raise ValueError(Phrase("§ 62(5) links two different foreign currencies"))
    return currencies


QuarterEnds = Annotated[tuple[UnsignedMoney, ...], Field(min_length=4, max_length=4)]


class Entity(AddedToEntity, Event):
    """The institution and the options that it has chosen."""

    type: Literal["entity"]
    name: Text
    address: Text | None = None
    regime: RegimeName = "wusolvv"
    close_time: Annotated[str, AfterValidator(_close_time)] = MIDNIGHT
    calendar: Annotated[str, AfterValidator(_calendar)] = "TARGET"
    days_off: (
        Annotated[tuple[Annotated[str, AfterValidator(_day_off)], ...], Field(max_length=200)] | None
    ) = None
    derivative_method: DerivativeMethod = DerivativeMethod.MARK_TO_MARKET
    commodity_method: CommodityMethod = CommodityMethod.SIMPLIFIED
    retail_diversified: Flag = True
    observation_days: Annotated[Count, Field(ge=1)] | None = None
    quiet_after_minutes: Annotated[Count, Field(ge=1)] | None = None
    ordered_requirement: UnsignedMoney | None = None
    ended_on: Date | None = None
    ledger_max_age_days: Annotated[Count, Field(ge=1, le=36_500)] = 183
    linked_currencies: tuple[Annotated[tuple[Currency, Currency], AfterValidator(_pair)], ...] | None = None
    netting_ratio: NettingRatio = NettingRatio.PER_COUNTERPARTY
    netting_weights: NettingWeights = NettingWeights.BASEL_1994
    netting_method: NettingMethod = NettingMethod.MARK_TO_MARKET
    bafin_address: Text | None = None
    bundesbank_address: Text | None = None
    register_entry: Text | None = None
    institution_number: Text | None = None
    contact: Text | None = None
    preparer: Text | None = None
    liquidity: Flag = False
    liquidity_warning: Unsigned = Decimal(1)
    liquidity_method: LiquidityMethod = "standard"
    ordered_liquidity_ratio: Annotated[Positive, Field(ge=1)] | None = None
    special_liquidity_ratio: Unsigned | None = None
    allowances: Allowances | None = None
    kwg_thresholds: Flag | None = None
    initial_capital_floor: Annotated[UnsignedMoney, Field(gt=0)] | None = None

    def subjects(self) -> list[Subject]:
        # Earlier statements stay, because they set the cut-offs of earlier days.
        return [Subject(self.type, when=to_micros(self.at))]


class OwnFunds(AddedToOwnFunds, Event):
    """The parts of the liable capital, KWG § 51a(6) to (9)."""

    type: Literal["own_funds"]
    member_capital: UnsignedMoney
    reserves: UnsignedMoney
    taxable_reserves: UnsignedMoney = ZERO
    departing_members: UnsignedMoney = ZERO
    allocated_profit: UnsignedMoney = ZERO
    balance_sheet_loss: UnsignedMoney = ZERO
    intangibles: UnsignedMoney = ZERO
    correction: UnsignedMoney = ZERO
    interim_profit: UnsignedMoney = ZERO
    interim_loss: UnsignedMoney = ZERO
    third_party_capital: UnsignedMoney = ZERO


class OperatingYear(Event):
    """One year's inputs to the indicator of § 61, and its loss for KWG §§ 24 and 35."""

    type: Literal["operating_year"]
    year: Year
    savings_deposits: QuarterEnds
    savings_interest: Money
    bank_liabilities: QuarterEnds
    bank_interest: Money
    funding_rate_pct: Number | None = None
    net_loss: UnsignedMoney | None = None
    opening_own_funds: Money | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.year > self.at.astimezone(BERLIN).year:
            raise ValueError(Phrase("year: {year} is after the year of at", year=self.year))
        if not any(self.bank_liabilities):
            self.require("funding_rate_pct", because=Phrase("a year whose bank liabilities are all 0"))
        if self.net_loss:
            self.require("opening_own_funds", because=Phrase("a year with a net_loss"))
        return self

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, when=self.year)]
