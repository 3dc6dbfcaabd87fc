"""What securitisation needs beyond the common fields, SolvV §§ 225 to 268."""

from decimal import Decimal
from typing import Annotated, Self

from pydantic import Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Part
from core.events.fields import (
    ZERO,
    Count,
    Date,
    Flag,
    Id,
    Number,
    Positive,
    TransactionId,
    Unsigned,
    UnsignedMoney,
)
from core.events.vocabulary import Kind

_Step = Annotated[Count, Field(ge=1, le=12)]
_Share = Annotated[Positive, Field(le=1)]


class TrancheTerms(Part):
    """What sets one position apart from the others in its tranche. Amounts are in its currency."""

    eligible_facility: Flag = False
    """The undrawn part of a liquidity facility that meets § 230(2)."""
    cancellable: Flag = False
    fallback_approved: Flag = False
    internal_step: _Step | None = None
    collateral: UnsignedMoney = ZERO
    """After haircuts and mismatches, as is `guaranteed`."""
    guaranteed: UnsignedMoney = ZERO
    guarantor_weight_pct: Unsigned | None = None
    covers_senior_part: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.only_if(
            self.eligible_facility, Phrase("an eligible_facility"), "cancellable", "fallback_approved"
        )
        self.only_if(bool(self.guaranteed), Phrase("a guaranteed amount"), "guarantor_weight_pct")
        self.only_if(
            bool(self.guaranteed or self.collateral), Phrase("a protected position"), "covers_senior_part"
        )
        if self.guaranteed:
            self.require("guarantor_weight_pct", because=Phrase("a guaranteed amount"))
        return self


class TrancheRating(Part):
    """The usable ratings of a tranche (§ 237), as steps of table 11 or, under `irb_approach`, table 18."""

    tranche: Id
    steps: Annotated[tuple[_Step, ...], Field(min_length=1)]
    short_term: Flag = False
    outlasts_seniors: Flag = False
    """§ 256(1): it matures no earlier than the tranches above it."""


class PoolFigures(Part):
    """The inputs of formula 13, where the portfolio is not in the ledger."""

    effective_number: Annotated[Number, Field(ge=1)] | None = None
    largest_share: _Share | None = None
    amount: Annotated[UnsignedMoney, Field(gt=0)] | None = None
    k_irb: Annotated[Positive, Field(lt=1)] | None = None
    lgd: _Share | None = None
    retail: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.k_irb is not None:
            self.require("amount", because="k_irb")
            if self.lgd is not None and self.k_irb > self.lgd:
                raise ValueError(Phrase("k_irb: cannot exceed lgd"))
        self.only_if(self.k_irb is not None, Phrase("figures with k_irb"), "amount")
        return self


class EarlyAmortisation(Part):
    """A clause that repays investors early from a revolving portfolio, §§ 245 to 248 and 262."""

    investors_interest: UnsignedMoney
    controlled: Flag = False
    triggered: Flag = False
    excess_spread_pct: Number | None = None
    """The three-month average. Only for retail lines that can be cancelled at once, § 247(4)."""
    trapping_point_pct: Positive | None = None
    trigger_spread_pct: Annotated[Number, Field(gt=Decimal("-4.5"))] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated = self.excess_spread_pct is not None
        self.only_if(
            stated, Phrase("a clause with excess_spread_pct"), "trapping_point_pct", "trigger_spread_pct"
        )
        if stated and self.trapping_point_pct is None:
            self.require("trigger_spread_pct", because=Phrase("excess_spread_pct without trapping_point_pct"))
        return self


class SyntheticTerm(Part):
    """§ 233: when the first tranching protection ends, and when the last securitised claim does."""

    protection_ends: Date
    portfolio_ends: Date


class OnPosition(Part):
    tranche_terms: TrancheTerms | None = None

    @model_validator(mode="after")
    def _check_securitisation(self) -> Self:
        if self.tranche_terms is not None:
            self.only_if(
                self.__dict__["kind"] is Kind.SECURITISATION, Phrase("kind securitisation"), "tranche_terms"
            )
        return self


class OnDerivative(Part):
    transaction: TransactionId | None = None
    """The securitisation whose vehicle is the counterparty."""
    tranche: Id | None = None
    """The tranche that our claim ranks with."""

    @model_validator(mode="after")
    def _check_securitisation(self) -> Self:
        if self.transaction is not None or self.tranche is not None:
            self.require(
                "transaction", "tranche", because=Phrase("a derivative with a securitisation vehicle")
            )
            others = ("irb", "netting_set", "underlying", "basket", "cover_pool")
            self.only_if(
                False, Phrase("a derivative without transaction"), *others, "risk_positions", "effective_epe"
            )
        return self


class OnSecuritisation(Part):
    irb_approach: Flag = False
    resecuritisation: Flag = False
    holds_resecuritisations: Flag = False
    tranche_ratings: tuple[TrancheRating, ...] | None = None
    pool_figures: PoolFigures | None = None
    first_loss_exceeds_expected_loss: Flag = False
    early_amortisation: EarlyAmortisation | None = None
    synthetic: SyntheticTerm | None = None
    from_trading_book: Flag | None = None
    """Whether the vehicle took over the portfolio, or its risk, from our trading book, § 303(5h)."""

    @model_validator(mode="after")
    def _check_bank_terms(self) -> Self:
        self.only_if(self.resecuritisation, Phrase("a resecuritisation"), "holds_resecuritisations")
        self.only_if(self.irb_approach, Phrase("a transaction with irb_approach"), "pool_figures")
        originator = self.__dict__["role"] == "originator"
        self.only_if(
            originator,
            Phrase("an originator"),
            "early_amortisation",
            "synthetic",
            "first_loss_exceeds_expected_loss",
        )
        self.only_if(
            self.__dict__["role"] != "investor", Phrase("an originator or a sponsor"), "from_trading_book"
        )
        unrated = {tranche.id for tranche in self.__dict__["tranches"] or ()}
        for rating in self.tranche_ratings or ():
            if rating.tranche not in unrated:
                raise ValueError(Phrase("tranche_ratings: each must name another one of the tranches"))
            unrated.remove(rating.tranche)
            if not self.irb_approach and max(rating.steps) > 6:
                raise ValueError(Phrase("tranche_ratings: steps run from 1 to 6 without irb_approach"))
        return self
