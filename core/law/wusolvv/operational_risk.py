"""§§ 59 to 61: the basic indicator approach."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import islice

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.engine.treatments import Step
from core.events.institution import OperatingYear
from core.law.common.basic_indicator import BasicIndicator, ended_years, savings_indicator
from core.law.wusolvv.form import Row

OPERATING_YEARS = 3  # § 60(2)
_APPROACH = BasicIndicator(Row.OPERATIONAL_RISK, 15, "§§ 60(1), 61(2)", "§ 60(3)")


def latest_years(day: Day) -> list[OperatingYear]:
    """§ 60(2)."""
    return list(islice(ended_years(day), OPERATING_YEARS))


def year_steps(years: Sequence[OperatingYear]) -> Iterator[Step]:
    """§ 60(1), (3): 15 % of the average of the positive indicators, a step for each year."""
    return _APPROACH.steps({year.year: savings_indicator(year) for year in years})


def operational_risk(years: Sequence[OperatingYear]) -> Fraction:
    """In cents."""
    return sum((step.cents for step in year_steps(years)), Fraction(0))


def operating_year_findings(years: Sequence[OperatingYear]) -> Iterator[Gap | Doubt]:
    if not years:
        yield Gap(
            "operating_year",
            Phrase("No operating year is known, so operational risk (§ 60) is left out."),
            "no_operating_year",
            (Row.OPERATIONAL_RISK,),
        )
    elif len(years) < OPERATING_YEARS:
        yield Doubt(
            "operating_year",
            Phrase("Only {count} of the 3 operating years of § 60(2) are known.", count=len(years)),
            "few_operating_years",
        )
