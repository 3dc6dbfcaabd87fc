"""The basic indicator approach to operational risk: WuSolvV §§ 60, 61 and SolvV § 270."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from core.basics.dates import ONE_DAY
from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.treatments import Step
from core.events.institution import OperatingYear


def ended_years(day: Day) -> Iterator[OperatingYear]:
    """The newest first. A year ends with its 31 December."""
    running = (day.date + ONE_DAY).year
    return (stated for stated in day.book.records.newest_first(OperatingYear) if stated.year < running)


@lru_cache(maxsize=1024)
def savings_indicator(year: OperatingYear) -> Fraction:
    """WuSolvV § 61(2), in cents: what the savings would have cost at the banks' rate, less what they did."""
    savings = Fraction(sum(map(to_cents, year.savings_deposits)), 4)
    bank_liabilities = Fraction(sum(map(to_cents, year.bank_liabilities)), 4)
    if bank_liabilities:
        funding_rate = to_cents(year.bank_interest) / bank_liabilities
    else:
        assert year.funding_rate_pct is not None
        funding_rate = Fraction(year.funding_rate_pct) / 100
    return savings * funding_rate - to_cents(year.savings_interest)


@dataclass(frozen=True)
class BasicIndicator:
    row: str
    pct: int
    paragraph: str
    left_out_paragraph: str

    def steps(self, indicators: Mapping[int, Fraction]) -> Iterator[Step]:
        """A share of the average of the positive indicators, as a step for each year."""
        positive = sum(indicator > 0 for indicator in indicators.values())
        for year, indicator in indicators.items():
            what = Phrase("relevant indicator of {year}", year=year)
            if indicator > 0:
                reason = Phrase(
                    "{what}, {pct} % ÷ {positive} for the average of the positive years",
                    what=what,
                    pct=self.pct,
                    positive=positive,
                )
                yield Step(self.row, indicator, Fraction(self.pct, positive), self.paragraph, reason)
            else:
                reason = Phrase("{what}, left out as it is not positive", what=what)
                yield Step(self.row, indicator, 0, self.left_out_paragraph, reason)
