"""Basel II, annex 2: whether an agency's three-year cumulative default rates fit the grade."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum, auto
from fractions import Fraction
from typing import NamedTuple

from core.basics.language import Phrase

YEARS_IN_AVERAGE = 10


class Benchmark(NamedTuple):
    """In percent: table 2, then table 3."""

    reference: Decimal
    monitoring: Decimal
    trigger: Decimal


BENCHMARKS = {
    grade: Benchmark(*map(Decimal, levels))
    for grade, levels in {
        "AAA-AA": ("0.10", "0.8", "1.2"),
        "A": ("0.25", "1.0", "1.3"),
        "BBB": ("1.00", "2.4", "3.0"),
        "BB": ("7.50", "11.0", "12.4"),
        "B": ("20.00", "28.6", "35.0"),
    }.items()
}
_MOODYS = {"Aaa-Aa": "AAA-AA", "Baa": "BBB", "Ba": "BB"}


class Verdict(StrEnum):
    WITHIN = auto()
    CONSULT = auto()
    MOVE_UP = auto()
    STAY_MOVED = auto()
    MAY_RETURN = auto()


ADVICE = {
    Verdict.WITHIN: Phrase("Neither of the two latest rates exceeds the monitoring level (no. 11)."),
    Verdict.CONSULT: Phrase("The monitoring level is exceeded: ask the agency why (no. 12)."),
    Verdict.MOVE_UP: Phrase(
        "The trigger level is exceeded two years running: map to a higher weight (no. 13)."
    ),
    Verdict.STAY_MOVED: Phrase(
        "Not below the monitoring level two years running: keep the higher weight (no. 15)."
    ),
    Verdict.MAY_RETURN: Phrase(
        "Below the monitoring level two years running: the old weight may return (no. 15)."
    ),
}


@dataclass(frozen=True)
class Comparison:
    grade: str
    benchmark: Benchmark
    latest: dict[int, Decimal]
    ten_year_average: Fraction | None
    """None unless each of the ten latest years is known (no. 3)."""
    verdict: Verdict


def _verdict(benchmark: Benchmark, rates: list[Decimal], moved: bool) -> Verdict:
    if min(rates) > benchmark.trigger:
        return Verdict.MOVE_UP
    if moved:
        return Verdict.MAY_RETURN if max(rates) < benchmark.monitoring else Verdict.STAY_MOVED
    return Verdict.CONSULT if max(rates) > benchmark.monitoring else Verdict.WITHIN


def compare(grade: str, rates: Mapping[int, Decimal], *, moved: bool = False) -> Comparison:
    """`rates` are percentages by cohort year. `moved`: the grade has been given a higher weight before."""
    name = _MOODYS.get(grade, grade)
    if name not in BENCHMARKS:
        raise ValueError(
            Phrase(
                "grade {grade!r} has no benchmark; use one of {value}",
                grade=grade,
                value=", ".join([*BENCHMARKS, *_MOODYS]),
            )
        )
    for year, rate in rates.items():
        if not rate.is_finite() or not 0 <= rate <= 100:
            raise ValueError(
                Phrase("the rate of {year} is {rate}, not a percentage from 0 to 100", year=year, rate=rate)
            )
    last = max(rates, default=0)
    if last - 1 not in rates:
        raise ValueError(Phrase("the rates of the two latest years, one after the other, are needed"))
    latest = {year: rates[year] for year in (last - 1, last)}
    decade = [Fraction(rate) for year, rate in rates.items() if year > last - YEARS_IN_AVERAGE]
    average = sum(decade, Fraction(0)) / YEARS_IN_AVERAGE if len(decade) == YEARS_IN_AVERAGE else None
    benchmark = BENCHMARKS[name]
    return Comparison(name, benchmark, latest, average, _verdict(benchmark, [*latest.values()], moved))
