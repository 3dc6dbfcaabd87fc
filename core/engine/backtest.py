"""What a close's back-test finds, and what it takes over from the close before."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Literal

from core.basics.language import Phrase
from core.basics.value import Value
from core.events.reference import Price


class PriceMove(Value):
    instrument: str
    previous_price: Decimal
    previous_currency: str
    price: Decimal
    currency: str
    effect: Decimal
    """On the portfolio's value, in euros; a change of the exchange rate is part of it."""


class PortfolioException(Value):
    """Yesterday's holdings lost more than yesterday's charge over the square root of ten."""

    portfolio: str
    previous_price_date: dt.date
    price_date: dt.date
    previous_value: Decimal
    value: Decimal
    loss: Decimal
    previous_charge: Decimal
    limit: Decimal
    excess: Decimal
    moves: list[PriceMove]
    """The greatest loss first."""

    @property
    def label(self) -> str:
        return self.portfolio


class ModelException(Value):
    """SolvV § 318(1): a day's loss was above the one-day value at risk, which is its `limit`."""

    date: dt.date
    change: Literal["hypothetical", "actual"]
    loss: Decimal
    limit: Decimal
    excess: Decimal
    reason: str | None
    state: Literal["new", "altered", "withdrawn"] = "new"
    """Against the close before. A withdrawn exception keeps the figures that it had."""

    @property
    def label(self) -> Phrase:
        changes = {"hypothetical": Phrase("hypothetical"), "actual": Phrase("actual")}
        states = {"new": Phrase("new"), "altered": Phrase("altered"), "withdrawn": Phrase("withdrawn")}
        return Phrase(
            "own model, {change} change of {date} ({state})",
            change=changes[self.change],
            date=self.date,
            state=states[self.state],
        )


BacktestException = PortfolioException | ModelException


class Backtest(Value):
    exceptions: list[BacktestException] = []  # noqa: RUF012
    untested: list[str] = []  # noqa: RUF012
    """Yesterday's portfolios whose charge or new value lacks an input."""


@dataclass(frozen=True)
class Valued:
    """A portfolio at a close, in euro cents."""

    net: Mapping[str, Fraction]
    prices: Mapping[str, Price]
    values: Mapping[str, Fraction]
    charge: Fraction


@dataclass(frozen=True)
class Baseline:
    """What the next close is tested against. It outlasts the book's next change."""

    portfolios: Mapping[str, Valued | None] = field(default_factory=dict)
    """None where the charge lacks an input."""
    model_exceptions: Sequence[ModelException] | None = None
    """All that are known; None without an own model."""
