"""What netting under the SolvV needs beyond the `netting_agreement`, §§ 206 to 224."""

from decimal import Decimal
from enum import auto
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.basics.language import Phrase
from core.events.bank.mitigation import Asset
from core.events.envelope import Identified, Part
from core.events.fields import (
    Count,
    Currency,
    Date,
    Flag,
    Id,
    Money,
    NettingSetId,
    Unsigned,
    UnsignedMoney,
)
from core.events.vocabulary import Kind, Term


class ExposureMethod(Term):
    STANDARDISED_METHOD = auto()
    INTERNAL_MODEL = auto()


class Covers(Term):
    DERIVATIVES = auto()
    BALANCE_SHEET = auto()
    REPOS = auto()
    MARGIN_LENDING = auto()
    CROSS_PRODUCT = auto()


class RiskCategory(Term):
    INTEREST_RATE = auto()
    CREDIT_DEFAULT_SWAP = auto()
    NTH_TO_DEFAULT = auto()
    FX = auto()
    ELECTRICITY = auto()
    GOLD = auto()
    EQUITY = auto()
    PRECIOUS_METAL = auto()
    COMMODITY = auto()
    OTHER = auto()


_WITH_DURATION = frozenset({RiskCategory.INTEREST_RATE, RiskCategory.NTH_TO_DEFAULT})
_WITH_DEBTOR = _WITH_DURATION | {RiskCategory.CREDIT_DEFAULT_SWAP}
_NAMELESS = frozenset({RiskCategory.INTEREST_RATE, RiskCategory.FX, RiskCategory.GOLD})


class RiskPosition(Part):
    """§ 219: an underlying or a payment leg. `amount` is positive for a claim, and before any delta."""

    category: RiskCategory
    amount: Money
    currency: Currency = "EUR"
    underlying: Id | None = None
    modified_duration: Unsigned | None = None
    maturity_date: Date | None = None
    government_rate: Flag = False
    high_specific_risk: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        category, because = self.category, Phrase("category {category}", category=self.category)
        interest = category is RiskCategory.INTEREST_RATE
        self.only_if(interest, Phrase("category interest_rate"), "maturity_date", "government_rate")
        self.only_if(
            category in _WITH_DURATION, Phrase("interest_rate and nth_to_default"), "modified_duration"
        )
        self.only_if(
            category in _WITH_DEBTOR, Phrase("interest rate and credit positions"), "high_specific_risk"
        )
        if category in _WITH_DURATION:
            self.require("modified_duration", because=because)
        if interest:
            self.require("maturity_date", because=because)
        if category not in _NAMELESS or self.high_specific_risk:
            self.require("underlying", because=because)
        if category is RiskCategory.FX and self.currency == "EUR":
            raise ValueError(Phrase("currency: a position of category fx is in a foreign currency"))
        return self


class OnPosition(Part):
    netting_set: NettingSetId | None = None
    borrowed_asset: Asset | None = None
    """What we owe back under a netted repo, where that is not cash."""

    @model_validator(mode="after")
    def _check_netting(self) -> Self:
        if self.netting_set is not None:
            self.require("counterparty", because=Phrase("a position in a netting set"))
        if self.borrowed_asset is not None:
            owed = self.__dict__["kind"] is Kind.LIABILITY and self.netting_set is not None
            self.only_if(owed, Phrase("a liability in a netting set"), "borrowed_asset")
        return self


class OnDerivative(Part):
    risk_positions: Annotated[tuple[RiskPosition, ...], Field(min_length=1, max_length=1000)] | None = None
    effective_epe: UnsignedMoney | None = None
    """§ 223(1): of a trade that is in no recognised set."""
    outside_model: Flag = False


class OnEntity(Part):
    exposure_method: ExposureMethod | None = None
    imm_alpha: Annotated[Unsigned, Field(ge=Decimal("1.2"))] | None = None


class ReceivedCollateral(Part):
    asset: Asset
    amount: UnsignedMoney
    """The market value."""
    currency: Currency = "EUR"


class NettingTerms(Identified):
    """The further terms of the `netting_agreement` with this id."""

    type: Literal["netting_terms"]
    covers: Covers
    currency: Currency = "EUR"
    """§ 214(4): that of the net claim."""
    revaluation_days: Annotated[Count, Field(ge=1, le=1000)] = 1
    outside_model: Flag = False
    collateral: Annotated[tuple[RiskPosition, ...], Field(max_length=1000)] = ()
    """§ 218(4): at market value, positive if received."""
    received_collateral: Annotated[tuple[ReceivedCollateral, ...], Field(max_length=1000)] = ()
    """§ 49(3): for a set outside the SM and the IMM."""
    margin_calls: Flag = False
    """§ 193(2): we may call for more collateral."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.covers is Covers.CROSS_PRODUCT:
            raise ValueError(Phrase("covers: cross-product netting (§§ 210, 217) is not supported"))
        for field in ("collateral", "received_collateral", "margin_calls"):
            if self.__dict__[field] and self.covers is not Covers.DERIVATIVES:
                raise ValueError(
                    Phrase("{field}: only for an agreement that covers derivatives", field=field)
                )
        return self


class ModelExposure(Identified):
    """What an approved model gives, in euros, for the `netting_agreement` with this id."""

    type: Literal["model_exposure"]
    date: Date
    effective_epe: UnsignedMoney | None = None
    repo_add_on: UnsignedMoney | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.effective_epe is None) == (self.repo_add_on is None):
            raise ValueError(Phrase("effective_epe, repo_add_on: state exactly one of them"))
        return self


MODELS: tuple[type[Identified], ...] = (NettingTerms, ModelExposure)
