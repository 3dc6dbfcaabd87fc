"""What a model of market risk produces, and what the supervisor has set for it: §§ 313 to 318e."""

import datetime as dt
from decimal import Decimal
from enum import auto
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from core.basics.language import Phrase
from core.events.envelope import Event, Part, Subject
from core.events.fields import Date, Money, Number, Text, UnsignedMoney
from core.events.vocabulary import Term

LEAST_MULTIPLIER = Decimal(3)  # § 314(3)
ValueChange = Literal["hypothetical", "actual"]


class ModelledRisk(Term):
    CURRENCY = auto()
    COMMODITY = auto()
    INTEREST_GENERAL = auto()
    INTEREST_SPECIFIC = auto()
    CORRELATION_TRADING = auto()
    EQUITY_GENERAL = auto()
    EQUITY_SPECIFIC = auto()
    FUNDS = auto()
    OTHER_MARKET = auto()


class Measure(Term):
    VAR = auto()
    STRESSED_VAR = auto()
    INCREMENTAL_CHARGE = auto()
    CORRELATION_CHARGE = auto()


def _in_order(risks: tuple[ModelledRisk, ...]) -> tuple[ModelledRisk, ...]:
    return tuple(sorted(set(risks)))


def _as_a_set(risks: tuple[ModelledRisk, ...]) -> tuple[ModelledRisk, ...]:
    if not risks:
        raise ValueError(Phrase("name at least one risk, or leave risk_model out"))
    return _in_order(risks)


def _multiplier(factor: Decimal) -> Decimal:
    if factor < LEAST_MULTIPLIER:
        raise ValueError(
            Phrase(
                "{factor} is below {least_multiplier}, the least that § 314(3) allows",
                factor=factor,
                least_multiplier=LEAST_MULTIPLIER,
            )
        )
    return factor


class RiskModel(Part):
    """§ 313(1): the supervisor's approval. `multiplier` is before the add-on of table 25."""

    covers: Annotated[tuple[ModelledRisk, ...], AfterValidator(_as_a_set)]
    multiplier: Annotated[Number, AfterValidator(_multiplier)] = LEAST_MULTIPLIER
    since: Date | None = None
    ordered_correlation_charge: UnsignedMoney | None = None
    only_in_part: Annotated[tuple[ModelledRisk, ...], AfterValidator(_in_order)] = ()
    """Covered risks with positions that the approval leaves out, §§ 313(1) sentence 3, 318e(4) no. 3."""

    def replaces(self, risk: ModelledRisk | None) -> bool:
        """Whether the whole of the risk's standard amount gives way."""
        return risk in self.covers and risk not in self.only_in_part

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not {*self.only_in_part} <= {*self.covers}:
            raise ValueError(Phrase("only_in_part: names a risk that is not in covers"))
        correlation = ModelledRisk.CORRELATION_TRADING in self.covers
        if correlation and ModelledRisk.INTEREST_SPECIFIC not in self.covers:
            raise ValueError(
                Phrase("covers: § 318e(1) allows correlation_trading only with interest_specific")
            )
        self.only_if(
            correlation, Phrase("a model that covers correlation_trading"), "ordered_correlation_charge"
        )
        return self


class OnEntity(Part):
    risk_model: RiskModel | None = None

    def model_on(self, date: dt.date) -> RiskModel | None:
        """§ 313(1): until its first day, the standard methods apply."""
        model = self.risk_model
        return model if model and date >= (model.since or date) else None


class _Dated(Event):
    date: Date

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, when=self.date.toordinal())]


class ModelFigure(_Dated):
    """One of the model's amounts in euros, for the holdings at the close of `date`."""

    type: Literal["model_figure"]
    id: Measure
    amount: UnsignedMoney

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, self.id.value, self.date.toordinal())]


class ModelBacktest(_Dated):
    """§ 318(1): the changes in value on `date`, a loss negative, and the VaR that was forecast for it."""

    type: Literal["model_backtest"]
    one_day_var: UnsignedMoney
    hypothetical_change: Money
    actual_change: Money
    reason: Text | None = None


class ExcusedException(_Dated):
    """§ 318(2): the supervisor leaves the exceptions of `date` out of the count, or `only` one of them."""

    type: Literal["excused_exception"]
    only: ValueChange | None = None


MODELS: tuple[type[Event], ...] = (ModelFigure, ModelBacktest, ExcusedException)
