"""The measures that the monitor keeps beside capital."""

from typing import Any

from core.engine.day import Day
from core.engine.measure import Measure
from core.law.kwg.measure import THRESHOLDS
from core.law.liqv.measure import LIQUIDITY
from core.law.margin.measure import MARGIN

MEASURES: list[Measure[Any]] = [MARGIN, LIQUIDITY, THRESHOLDS]


def switched_on(day: Day) -> list[Measure[Any]]:
    return [measure for measure in MEASURES if measure.is_on(day)]
