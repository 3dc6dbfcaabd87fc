"""The share of a derivative's notional that stands for what its replacement cost may yet become."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.dates import as_datetime64, months_later
from core.basics.exact import Array
from core.basics.language import Phrase
from core.engine.choice import Choice, by_value
from core.engine.treatments import Factor
from core.events.vocabulary import RiskClass

CLASS_NAMES = {
    RiskClass.INTEREST_RATE: Phrase("interest_rate"),
    RiskClass.FX: Phrase("fx"),
    RiskClass.GOLD: Phrase("gold"),
    RiskClass.EQUITY: Phrase.worded("equity", "Aktien"),  # the catalogue's "equity" is a Beteiligung
    RiskClass.PRECIOUS_METAL: Phrase("precious_metal"),
    RiskClass.COMMODITY: Phrase("commodity"),
    RiskClass.CREDIT: Phrase.worded("credit", "Kreditderivate"),
    RiskClass.OTHER: Phrase.worded("other", "sonstige Geschäfte"),
}


def _past(start: Array | int, years: Array | int, end: Array, edge_goes_up: bool) -> Array:
    edge = months_later(start, 12 * years)
    return np.asarray(end >= edge if edge_goes_up else end > edge)


@dataclass(frozen=True)
class AddOnTable:
    """A percentage for each risk class and band of remaining term."""

    paragraph: str
    years: Sequence[int]
    """The upper end of each band but the last."""
    pct: Mapping[RiskClass, Sequence[str]]
    edge_goes_up: bool = False
    """Whether a term of exactly so many years is in the next band."""

    def factors(self, risk_class: Array, start: Array | int, end: Array) -> Choice[Factor]:
        band = np.sum([_past(start, years, end, self.edge_goes_up) for years in self.years], axis=0)
        classes = {each.code: each for each in self.pct}
        return by_value(risk_class, classes.__getitem__).combine(by_value(band, int), self._factor)

    def _factor(self, risk_class: RiskClass, band: int) -> Factor:
        years = self.years[min(band, len(self.years) - 1)]
        within, beyond = (
            (Phrase("under"), Phrase("at least")) if self.edge_goes_up else (Phrase("up to"), Phrase("over"))
        )
        span = Phrase("1 year") if years == 1 else Phrase("{years} years", years=years)
        term = (within if band < len(self.years) else beyond) + " " + span
        return Factor(
            Fraction(self.pct[risk_class][band]),
            self.paragraph,
            Phrase("add-on for {risk_class}, {term}", risk_class=CLASS_NAMES[risk_class], term=term),
        )


@dataclass(frozen=True)
class ByYear:
    """A percentage that grows with each year begun."""

    paragraph: str
    first_year: str
    second_year: str
    each_further_year: str
    edge_goes_up: bool = False
    """Whether a term of exactly one year is in its second."""

    def factors(self, start: Array | int, end: Array) -> Choice[Factor]:
        years = (
            as_datetime64(end).astype("datetime64[Y]") - as_datetime64(start).astype("datetime64[Y]")
        ).astype(int)
        return by_value(np.maximum(years + _past(start, years, end, self.edge_goes_up), 1), self._factor)

    def _factor(self, years: int) -> Factor:
        later = Fraction(self.second_year) + (years - 2) * Fraction(self.each_further_year)
        pct = Fraction(self.first_year) if years == 1 else later
        return Factor(
            pct, self.paragraph, Phrase("original exposure method, a term in its year {years}", years=years)
        )
