"""§ 270: the basic indicator approach."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from core.engine.regime import Part
from core.events.bank.operational import Approach, OperationalOptions
from core.law.common.basic_indicator import BasicIndicator
from core.law.solvv.form import Row
from core.law.solvv.operational.years import Year

BASIC_INDICATOR_PCT = 15  # § 270(1)

# By the institution's main approach.
_PARAGRAPHS = {
    Approach.BASIC_INDICATOR: "§§ 270(1), 271",
    Approach.STANDARDISED: "§§ 270(1), 277(2)",
    Approach.ADVANCED: "§§ 270(1), 293(1)",
}


def _covered(year: Year, main: Approach) -> Fraction:
    if main is Approach.STANDARDISED:
        return Fraction(year.basic_part)
    return year.indicator - (year.advanced_part if main is Approach.ADVANCED else 0)


def basic_parts(years: Sequence[Year], options: OperationalOptions) -> Iterator[Part]:
    rule = BasicIndicator(Row.BASIC_INDICATOR, BASIC_INDICATOR_PCT, _PARAGRAPHS[options.approach], "§ 270(3)")
    steps = rule.steps({year.number: _covered(year, options.approach) for year in years})
    return map(Part.of, steps, (year.event for year in years))
