"""How an amount turns into a requirement, and why. Figures and explanations both come from these values."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

from core.basics.language import Phrase

Percent = Fraction | int


@dataclass(frozen=True)
class Weight:
    """A risk weight, and the form row of the exposure class that it puts the amount in."""

    row: str
    pct: Percent
    paragraph: str
    reason: Phrase

    def within(self, row: str, paragraph: str, reason: Phrase) -> Self:
        """The same weight, reached through another class's paragraph."""
        return replace(
            self, row=row, paragraph=f"{paragraph}, {self.paragraph}", reason=reason + ": " + self.reason
        )


@dataclass(frozen=True)
class Factor:
    """The share of an amount that is exposed: a conversion factor or an add-on."""

    pct: Percent
    paragraph: str
    reason: Phrase


@dataclass(frozen=True)
class Weighted:
    """Counts with amount × factor × weight × the regime's capital ratio."""

    weight: Weight
    factor: Factor


@dataclass(frozen=True)
class Charged:
    """Counts in its row with a plain share of the amount."""

    row: str
    pct: Percent
    paragraph: str
    reason: Phrase


@dataclass(frozen=True)
class Item:
    """Does not count by itself: the steps of its row follow from the sums of such amounts."""

    row: str
    paragraph: str
    reason: Phrase


@dataclass(frozen=True)
class Step:
    """A part of a row that follows from net amounts, and so belongs to no single position."""

    row: str
    base: Fraction
    """In euro cents."""
    pct: Percent
    paragraph: str
    reason: Phrase

    @property
    def cents(self) -> Fraction:
        return self.base * Fraction(self.pct, 100)
