"""Sensitivities and revaluations of options, and periods of other market risk: SolvV §§ 308 to 312."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.bank.trading import Booked
from core.events.envelope import Part
from core.events.fields import Count, Flag, Id, Money, Number, Refers, Unsigned
from core.events.vocabulary import OPTIONS, RiskClass

VOLATILITY_SCENARIOS = ("volatility_down", "volatility_unchanged", "volatility_up")
ONLY_IF_TRADED = frozenset({RiskClass.INTEREST_RATE, RiskClass.EQUITY, RiskClass.CREDIT})
"""§ 4(6): in the banking book these are no market risk positions."""

# § 311(2): at least six equal intervals.
ValueChanges = Annotated[tuple[Money, ...], Field(min_length=7, max_length=101)]

_DaysByPortfolio = Annotated[
    dict[Id, Annotated[Count, Field(ge=1)]], AfterValidator(lambda days: dict(sorted(days.items())))
]


class Revaluations(Part):
    """Our gain or loss at equal steps of the underlying's price, from the largest fall upwards."""

    volatility_down: ValueChanges | None = None
    volatility_unchanged: ValueChanges | None = None
    volatility_up: ValueChanges | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated = [changes for name in VOLATILITY_SCENARIOS if (changes := self.__dict__[name])]
        if stated:
            self.require(*VOLATILITY_SCENARIOS, because=Phrase("a revaluation"))
            if len(set(map(len, stated))) > 1:
                raise ValueError(Phrase("the three lists of changes in value must have the same length"))
            middle, odd = divmod(len(stated[1]), 2)
            if odd and stated[1][middle]:
                raise ValueError(
                    Phrase("volatility_unchanged: state changes in value, so that the middle one is 0")
                )
        return self


class Scenario(Revaluations):
    """Puts an option, or what it hedges, into a class of the scenario matrix."""

    option_class: Annotated[Id, Refers("option_class")]


class Sensitivities(Part):
    """For one unit of the underlying. Vega is for one percentage point of volatility."""

    gamma: Number | None = None
    vega: Number | None = None
    volatility_pct: Unsigned | None = None


class OnPosition(Part):
    scenario: Scenario | None = None


class OnDerivative(Sensitivities):
    scenario: Scenario | None = None

    @model_validator(mode="after")
    def _check_sensitivities(self) -> Self:
        self.only_if(self.__dict__["form"] in OPTIONS, Phrase("an option"), "gamma", "vega", "volatility_pct")
        if self.scenario and self.__dict__["risk_class"] in ONLY_IF_TRADED:
            self.only_if(
                self.__dict__["book"] is Booked.TRADING,
                Phrase("book trading, with this risk_class"),
                "scenario",
            )
        return self


class OnValuation(Sensitivities):
    scenario: Revaluations | None = None


class OnEntity(Part):
    trading_book_institution: Flag = True
    """Any other institution counts options by their delta alone, § 308(2)."""
    observation_days_by_portfolio: _DaysByPortfolio | None = None
    """For the portfolios whose period under § 312(3) is not `observation_days`."""

    @model_validator(mode="after")
    def _check_observation_days(self) -> Self:
        if self.observation_days_by_portfolio:
            self.require("observation_days", because="observation_days_by_portfolio")
        return self
