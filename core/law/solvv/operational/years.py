"""§§ 270(2), 271: the last three years' relevant indicators."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import Self

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt
from core.events.bank.income import BusinessLine, IncomeYear, LoanVolumes
from core.events.envelope import Event
from core.events.institution import OperatingYear
from core.law.common.basic_indicator import ended_years, savings_indicator

YEARS = 3


@dataclass(frozen=True)
class Year:
    """Amounts are in cents."""

    number: int
    event: Event
    indicator: Fraction
    lines: Mapping[BusinessLine, int] = field(default_factory=dict)
    basic_part: int = 0
    advanced_part: int = 0
    loan_volumes: LoanVolumes | None = None

    @classmethod
    def of(cls, stated: IncomeYear) -> Self:
        return cls(
            stated.year,
            stated,
            Fraction(to_cents(stated.relevant_indicator)),
            {line: to_cents(amount) for line, amount in (stated.business_lines or {}).items()},
            to_cents(stated.basic_part),
            to_cents(stated.advanced_part),
            stated.loan_volumes,
        )


def latest_years(day: Day) -> list[Year]:
    """The newest first. Operating years stand in only while there is no income year: they are never mixed."""
    records = day.book.records
    return [Year.of(stated) for stated in islice(records.newest_first(IncomeYear), YEARS)] or [
        Year(stated.year, stated, savings_indicator(stated)) for stated in islice(ended_years(day), YEARS)
    ]


def year_findings(years: Sequence[Year]) -> Iterator[Doubt]:
    subject = years[0].event.type
    if isinstance(years[0].event, OperatingYear):
        yield Doubt(
            subject,
            Phrase(
                "The relevant indicator is the savings margin of the operating_year events. § 271(6) "
                "allows a housing enterprise to count its savings business alone; any other "
                "institution needs the items of § 271(1), in income_year events."
            ),
            "savings_margin_as_indicator",
        )
    if len(years) < YEARS:
        yield Doubt(
            subject,
            Phrase(
                "Only {count} of the {years} years of §§ 270(2) and 273(1) are known.",
                count=len(years),
                years=YEARS,
            ),
            "income_years_missing",
        )


def income_years(day: Day) -> tuple[str, list[int]] | None:
    years = [each.year for each in islice(day.book.records.newest_first(IncomeYear), YEARS)]
    return ("income_year", years) if years else None
