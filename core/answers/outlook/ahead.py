"""A measure on later dates, with no further events."""

import datetime as dt
from collections.abc import Iterator, Sequence

from core.engine.day import Day, Scope
from core.engine.lines import Totals
from core.engine.measure import R, Summed
from core.law.regimes import ruled_day


def ahead(
    measure: Summed[R], today: Day, kept: Totals, dates: Sequence[dt.date]
) -> Iterator[tuple[Day, R, Scope]]:
    """Each day with its result, and the rows that were calculated anew for it. `kept` are today's totals."""
    ageing = measure.ageing(today, dates[-1])
    steady = kept.copy()
    steady.merge(Totals(measure.lines(today, ageing)), sign=-1)
    for date in dates:
        day = ruled_day(today.entity, today.book, date)
        totals = Totals(measure.lines(day, ageing))
        totals.merge(steady)
        yield day, measure.result(day, totals), ageing
