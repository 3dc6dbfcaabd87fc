"""A bank's approach to operational risk, and what an advanced model gives, §§ 269 to 293."""

from enum import auto
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.events.bank.income import IncomeYear
from core.events.bank.operational_losses import OperationalLoss
from core.events.envelope import Event, Identified, Part
from core.events.fields import ZERO, Count, Date, Flag, Unsigned, UnsignedMoney
from core.events.vocabulary import Term

Percentage = Annotated[Unsigned, Field(le=100)]


class Approach(Term):
    """Those of § 269(2), the simplest first, and that of § 269(3)."""

    BASIC_INDICATOR = auto()
    STANDARDISED = auto()
    ADVANCED = auto()
    OVERHEADS = auto()


class TransferKind(Term):
    INSURANCE = auto()
    OTHER = auto()


class Transition(Part):
    """§ 339(7): what a small trading firm states to use the lower amount."""

    peak_trading_book: UnsignedMoney
    trading_staff: Unsigned
    requirement_2006: UnsignedMoney
    phase_in_pct: Percentage


class OperationalOptions(Part):
    approach: Approach = Approach.BASIC_INDICATOR
    combined_with: Approach | None = None
    """§§ 277(2), 293(1): the simpler approach that some units stay under."""
    alternative_indicator: Flag = False
    reduced_trading_beta: Flag = False
    approval_date: Date | None = None
    loss_data_since: Date | None = None
    overheads_amount: UnsignedMoney | None = None
    """The requirement of KWG § 10(9)."""
    transition: Transition | None = None

    def uses(self, approach: Approach) -> bool:
        return approach in (self.approach, self.combined_with)

    @model_validator(mode="after")
    def _check(self) -> Self:
        by_overheads = self.approach is Approach.OVERHEADS
        self.only_if(not by_overheads, Phrase("the approaches of § 269(2)"), "combined_with", "transition")
        if by_overheads or self.transition:
            self.require("overheads_amount", because=Phrase("approach overheads and for a transition"))
        else:
            self.only_if(False, Phrase("approach overheads or a transition"), "overheads_amount")
        if self.combined_with is not None and self.combined_with.code >= self.approach.code:
            raise ValueError(
                Phrase(
                    "combined_with: {combined_with} is not simpler than {approach}",
                    combined_with=self.combined_with,
                    approach=self.approach,
                )
            )
        by_line, advanced = self.uses(Approach.STANDARDISED), self.uses(Approach.ADVANCED)
        self.only_if(
            by_line, Phrase("the standardised approach"), "alternative_indicator", "reduced_trading_beta"
        )
        self.only_if(advanced, Phrase("the advanced approach"), "approval_date", "loss_data_since")
        return self


class OnEntity(Part):
    operational_risk: OperationalOptions | None = None


class OperationalModel(Identified):
    """What an approved model gives, in euros and before any transfer of risk. Several add up, § 285."""

    type: Literal["operational_model"]
    date: Date
    amount: UnsignedMoney
    expected_loss_covered: UnsignedMoney = ZERO

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.date > self.at.astimezone(BERLIN).date():
            raise ValueError(Phrase("date: {date} is after the date of at", date=self.date))
        if self.expected_loss_covered > self.amount:
            raise ValueError(Phrase("expected_loss_covered: is a part of amount, and cannot exceed it"))
        return self


class OperationalCover(Identified):
    """§ 292: an insurance or another transfer of risk, and by how many euros it lowers the model's amount."""

    type: Literal["operational_cover"]
    kind: TransferKind = TransferKind.INSURANCE
    relief: UnsignedMoney
    start_date: Date
    maturity_date: Date
    conditions_met: Flag
    """Those of § 292(2) or (4) that do not follow from the dates."""
    haircut_pct: Percentage | None = None
    short_term_haircut_pct: Percentage | None = None
    notice_days: Count | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_order("start_date", "maturity_date")
        insurance = self.kind is TransferKind.INSURANCE
        self.only_if(insurance, Phrase("an insurance"), "short_term_haircut_pct", "notice_days")
        if insurance:
            self.require("haircut_pct", because=Phrase("an insurance"))
        return self


MODELS: tuple[type[Event], ...] = (IncomeYear, OperationalModel, OperationalCover, OperationalLoss)
