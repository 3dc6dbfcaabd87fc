"""Where a cooperative stands against each threshold."""

import datetime as dt
from decimal import Decimal
from enum import StrEnum

from core.basics.language import Phrase, cited
from core.engine.result import Finding, Institution, Value


class Name(StrEnum):
    LOSS = "loss"
    INITIAL_CAPITAL = "initial_capital"
    HALF_LOST = "half_lost"
    THREE_YEARS = "three_years"


class State(StrEnum):
    CLEAR = "clear"
    CROSSED = "crossed"
    NOT_KNOWN = "not_known"


_HEADINGS = {
    Name.LOSS: (Phrase("Loss of 5 % of capital"), "KWG § 24(1) no. 4"),
    Name.INITIAL_CAPITAL: (Phrase("Initial capital below its minimum"), "KWG § 24(1) no. 9"),
    Name.HALF_LOST: (Phrase("Loss of half the capital"), "KWG § 35(2) no. 4 a"),
    Name.THREE_YEARS: (Phrase("Losses above 10 % in three years running"), "KWG § 35(2) no. 4 b"),
}


class Threshold(Value):
    name: Name
    title: Phrase
    paragraph: Phrase
    needs_notice: bool
    """Whether the law asks for a notice once it is crossed."""
    state: State
    message: Phrase
    amount: Decimal | None = None
    """The loss, or the initial capital."""
    limit: Decimal | None = None
    """The least loss that crosses it, or the least initial capital that does not."""
    capital: Decimal | None = None
    """What the loss is measured against."""
    year: int | None = None
    """The latest year whose own loss crosses it."""

    @classmethod
    def of(cls, name: Name, state: State, message: Phrase, **figures: Decimal | int | None) -> "Threshold":
        title, paragraph = _HEADINGS[name]
        heading = {"title": title, "paragraph": cited(paragraph), "needs_notice": name in NOTIFIABLE}
        return cls.model_validate({"name": name, "state": state, "message": message, **heading, **figures})

    @property
    def is_crossed(self) -> bool:
        return self.state is State.CROSSED

    def doubted(self, reason: Phrase) -> "Threshold":
        """Doubtful inputs can show a crossing, but never rule one out."""
        if self.state is not State.CLEAR:
            return self
        return self.model_copy(update={"state": State.NOT_KNOWN, "message": reason})


NOTIFIABLE = (Name.LOSS, Name.INITIAL_CAPITAL)


class Thresholds(Value):
    entity: str
    date: dt.date
    institution: Institution
    thresholds: list[Threshold]
    gaps: list[Finding]
    warnings: list[Finding]

    def named(self, name: Name) -> Threshold:
        return next(each for each in self.thresholds if each.name is name)
