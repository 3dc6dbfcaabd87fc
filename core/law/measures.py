"""The measures that the monitor keeps beside capital."""

from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.measure import Measure
from core.law.capital import CAPITAL
from core.law.margin.measure import MARGIN

MEASURES: list[Measure[Any]] = [MARGIN]


def measure_named(name: str) -> Measure[Any]:
    known = {measure.name: measure for measure in (CAPITAL, *MEASURES)}
    if name not in known:
        raise Refused(Phrase("measure: {name!r} is none of {known}", name=name, known=", ".join(known)))
    return known[name]


def switched_on(day: Day) -> list[Measure[Any]]:
    return [measure for measure in MEASURES if measure.is_on(day)]
