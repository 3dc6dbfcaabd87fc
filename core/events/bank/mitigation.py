"""Collateral and guarantees, SolvV §§ 154 to 205."""

from enum import auto
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import (
    Count,
    CounterpartyId,
    Currency,
    Date,
    Flag,
    Id,
    PositionId,
    Refers,
    Unsigned,
    UnsignedMoney,
)
from core.events.vocabulary import Term

ProtectionId = Annotated[Id, Refers("protection")]
Days = Annotated[Count, Field(ge=1, le=10_000)]
Step = Annotated[Count, Field(ge=1, le=6)]
Percentage = Annotated[Unsigned, Field(le=100)]


class CollateralMethod(Term):
    SIMPLE = auto()
    COMPREHENSIVE = auto()


class AssetKind(Term):
    CASH = auto()
    SOVEREIGN_DEBT = auto()
    OTHER_DEBT = auto()
    UNRATED_BANK_DEBT = auto()
    INDEX_EQUITY = auto()
    LISTED_EQUITY = auto()
    GOLD = auto()
    FUND = auto()
    WIDER_FUND = auto()
    OTHER = auto()


DEBT = frozenset({AssetKind.SOVEREIGN_DEBT, AssetKind.OTHER_DEBT, AssetKind.UNRATED_BANK_DEBT})
FUNDS = frozenset({AssetKind.FUND, AssetKind.WIDER_FUND})


class Asset(Part):
    """What a haircut depends on, §§ 155, 156, 192 and 196."""

    kind: AssetKind
    issuer: CounterpartyId | None = None
    quality_step: Step | None = None
    maturity_date: Date | None = None
    fund_haircut_pct: Percentage | None = None
    """§ 192(3), for ten days."""
    own_haircut_pct: Percentage | None = None
    own_haircut_days: Days | None = None
    """The holding period that the estimate is for."""
    internal_holding_days: Days | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        rated = self.kind in (AssetKind.SOVEREIGN_DEBT, AssetKind.OTHER_DEBT)
        self.only_if(rated, Phrase("sovereign_debt and other_debt"), "quality_step")
        self.only_if(self.kind in DEBT, "debt", "maturity_date")
        self.only_if(self.kind in FUNDS, Phrase("a fund"), "fund_haircut_pct")
        own = self.own_haircut_pct is not None
        self.only_if(own, Phrase("an own haircut"), "own_haircut_days", "internal_holding_days")
        if self.kind in DEBT:
            self.require("maturity_date", because="debt")
        if self.kind in FUNDS:
            self.require("fund_haircut_pct", because=Phrase("a fund"))
        if own:
            self.require("own_haircut_days", because=Phrase("an own haircut"))
        return self


class Dealing(Term):
    """§ 193."""

    SECURED_LENDING = auto()
    CAPITAL_MARKET = auto()
    REPO = auto()


class RepoRelief(Term):
    """§ 185(3): all its conditions are met, or all but no. 8."""

    CORE_PARTICIPANT = auto()
    OTHER_PARTICIPANT = auto()


class ProtectionKind(Term):
    FINANCIAL = auto()
    RECEIVABLES = auto()
    REAL_ESTATE = auto()
    PHYSICAL = auto()
    LIFE_INSURANCE = auto()
    GUARANTEE = auto()
    CREDIT_DERIVATIVE = auto()
    THIRD_PARTY_DEPOSIT = auto()
    REPURCHASABLE_BOND = auto()


AT_AN_INSTITUTION = frozenset({ProtectionKind.THIRD_PARTY_DEPOSIT, ProtectionKind.REPURCHASABLE_BOND})
GUARANTEES = AT_AN_INSTITUTION | {ProtectionKind.GUARANTEE, ProtectionKind.CREDIT_DERIVATIVE}


class Protection(Identified):
    type: Literal["protection"]
    kind: ProtectionKind
    amount: UnsignedMoney
    currency: Currency = "EUR"
    position: PositionId | None = None
    rank: Count = 0
    requirements_met: Flag = True
    start_date: Date | None = None
    maturity_date: Date | None = None
    revaluation_days: Days | None = None
    asset: Asset | None = None
    provider: CounterpartyId | None = None
    provider_pd: Annotated[Unsigned, Field(lt=1)] | None = None
    provider_equals_step_2: Flag = False
    provider_standardised: Flag = False
    covers_restructuring: Flag | None = None
    own_fx_haircut_pct: Percentage | None = None
    own_fx_haircut_days: Days | None = None
    tranched: Flag = False
    """§ 154(2): losses fall on the covered and the uncovered part in an order, or only above a threshold."""
    nth_to_default: Flag = False
    """§ 168: it ends with the nth default among several debtors."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        financial, guarantee = self.kind is ProtectionKind.FINANCIAL, self.kind in GUARANTEES
        insurance = self.kind is ProtectionKind.LIFE_INSURANCE
        derivative, own = self.kind is ProtectionKind.CREDIT_DERIVATIVE, self.own_fx_haircut_pct is not None
        self.only_if(financial, Phrase("financial collateral"), "asset")
        self.only_if(guarantee or insurance, Phrase("a guarantee or a life insurance"), "provider")
        self.only_if(guarantee, Phrase("a guarantee"), "provider_pd", "provider_standardised")
        self.only_if(
            self.provider_pd is None, Phrase("a provider without provider_pd"), "provider_standardised"
        )
        self.only_if(
            self.provider_pd is not None, Phrase("a provider with provider_pd"), "provider_equals_step_2"
        )
        self.only_if(derivative, Phrase("a credit derivative"), "covers_restructuring", "nth_to_default")
        self.only_if(not insurance, Phrase("other kinds than life_insurance (§ 170 no. 7)"), "maturity_date")
        self.only_if(own, Phrase("an own currency haircut"), "own_fx_haircut_days")
        self.require_order("start_date", "maturity_date")
        if financial:
            self.require("asset", because=Phrase("financial collateral"))
        if guarantee or insurance:
            self.require("provider", because=Phrase("a {kind}", kind=self.kind))
        if derivative:
            self.require("covers_restructuring", because=Phrase("a credit derivative"))
        if own:
            self.require("own_fx_haircut_days", because=Phrase("an own currency haircut"))
        return self


class ProtectionLink(Identified):
    """One more position that a protection serves."""

    type: Literal["protection_link"]
    protection: ProtectionId
    position: PositionId
    rank: Count = 0


class Secured(Part):
    """What a protected position adds to the common fields."""

    dealing: Dealing = Dealing.SECURED_LENDING
    repo_relief: RepoRelief | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.only_if(self.dealing is Dealing.REPO, Phrase("a repo"), "repo_relief")
        return self


class OnPosition(Part):
    secured: Secured | None = None
    lent_asset: Asset | None = None
    """What the counterparty owes back, where that is not cash, § 188."""


class OnEntity(Part):
    collateral_method: CollateralMethod | None = None


MODELS: tuple[type[Identified], ...] = (Protection, ProtectionLink)
