"""What a bank's rating systems supply, SolvV §§ 55 to 105."""

from decimal import Decimal
from enum import auto
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Part
from core.events.fields import Flag, Unsigned, UnsignedMoney
from core.events.vocabulary import Term


class IrbClass(Term):
    CENTRAL_GOVERNMENT = auto()
    INSTITUTION = auto()
    CORPORATE = auto()
    SPECIALISED_LENDING = auto()
    RESIDENTIAL_MORTGAGE = auto()
    REVOLVING_RETAIL = auto()
    OTHER_RETAIL = auto()
    EQUITY = auto()
    OTHER_ASSET = auto()


RETAIL = frozenset({IrbClass.RESIDENTIAL_MORTGAGE, IrbClass.REVOLVING_RETAIL, IrbClass.OTHER_RETAIL})
COMPANIES = frozenset({IrbClass.CORPORATE, IrbClass.SPECIALISED_LENDING})
DEBT = RETAIL | COMPANIES | {IrbClass.CENTRAL_GOVERNMENT, IrbClass.INSTITUTION}


class Slot(Term):
    STRONG = auto()
    GOOD = auto()
    SATISFACTORY = auto()
    WEAK = auto()
    DEFAULT = auto()


class Holding(Term):
    LISTED = auto()
    DIVERSIFIED_PRIVATE = auto()
    OTHER = auto()


def _at_most_one(value: Decimal) -> Decimal:
    if value > 1:
        raise ValueError(Phrase("{value} is not a fraction from 0 to 1; write 0.45 for 45 %", value=value))
    return value


Share = Annotated[Unsigned, AfterValidator(_at_most_one)]


class Irb(Part):
    exposure_class: IrbClass = Field(alias="class")
    pd: Share | None = None
    lgd: Share | None = None
    maturity_years: Unsigned | None = None
    turnover: UnsignedMoney | None = None
    subordinated: Flag = False
    short_term: Flag = False
    fixed_maturity: Flag = False
    repo: Flag = False
    conversion_factor: Unsigned | None = None
    best_estimate_loss: Share | None = None
    guarantor_pd: Share | None = None
    slot: Slot | None = None
    holding: Holding | None = None
    long_term: Flag = False
    no_default_data: Flag = False
    model_loss: UnsignedMoney | None = None
    dilution_pd: Share | None = None
    dilution_lgd: Share | None = None
    purchased: Flag = False
    """A purchased receivable, or a commitment to buy such, § 96(2) no. 4."""
    pd_from_loss_rate: Flag = False
    """§ 88(3): `pd` is the expected loss rate of a purchased receivable over its supervisory LGD."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        kind = self.exposure_class
        self.only_if(kind is IrbClass.SPECIALISED_LENDING, Phrase("class specialised_lending"), "slot")
        if kind in DEBT and not self.slot:
            self.require(
                "pd", *(["lgd"] if kind in RETAIL else []), because=Phrase("class {kind}", kind=kind)
            )
        else:
            rated = ("lgd", "guarantor_pd", "dilution_pd", "subordinated", "purchased", "pd_from_loss_rate")
            self.only_if(False, Phrase("a claim with pd"), *rated)
            self.only_if(kind is IrbClass.EQUITY, Phrase("equity, or a claim without slot"), "pd")
        equity = ("holding", "long_term", "no_default_data", "model_loss")
        self.only_if(kind is IrbClass.EQUITY, Phrase("class equity"), *equity)
        self.only_if(self.pd is None, Phrase("equity without pd"), "model_loss")
        self.only_if(self.pd is not None, Phrase("equity with pd"), "no_default_data")
        self.only_if(self.pd == 1 and self.lgd is not None, Phrase("pd 1 with lgd"), "best_estimate_loss")
        protectable = self.pd != 1 and kind not in (IrbClass.CENTRAL_GOVERNMENT, IrbClass.INSTITUTION)
        self.only_if(
            protectable, Phrase("a corporate or retail claim that is not in default"), "guarantor_pd"
        )
        self.only_if(self.dilution_pd is not None, Phrase("a receivable with dilution_pd"), "dilution_lgd")
        self.only_if(self.lgd is None, Phrase("a claim without lgd"), "pd_from_loss_rate")
        for field in ("guarantor_pd", "dilution_pd"):
            if self.__dict__[field] == 1:
                raise ValueError(Phrase("{field}: must be below 1", field=field))
        if self.conversion_factor and self.conversion_factor > 2:
            raise ValueError(Phrase("conversion_factor: at most 2; write 0.75 for 75 %"))
        return self


class OnPosition(Part):
    irb: Irb | None = None


class OnDerivative(Part):
    irb: Irb | None = None
