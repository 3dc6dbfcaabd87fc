"""With no further events: the result on each of the next business days."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal

from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.answers.outlook.what_if import Standpoint
from core.engine.day import Day, Scope
from core.engine.lines import Totals
from core.engine.measure import R, Summed
from core.engine.result import UNLESS_EMPTY, Status, Value
from core.law.capital import CAPITAL
from core.law.common.evidence.ages import Age, ages
from core.law.regimes import ruled_day

BUSINESS_DAYS = 30


class ForecastDay(Value):
    date: dt.date
    status: Status
    own_funds: Decimal | None
    requirement: Decimal
    surplus: Decimal | None
    shortfall: Decimal
    ratio_pct: Decimal | None


class FirstBreach(Value):
    date: dt.date
    shortfall: Decimal
    causes: list[Cause]
    """Of the change since the day of the forecast."""


class Forecast(Value):
    entity: str
    date: dt.date
    days: list[ForecastDay]
    first_breach: FirstBreach | None
    ages: list[Age] = []  # noqa: RUF012
    """How old each kind of input is, and from which day it is too old, also beyond the last of `days`."""
    measures: dict[str, dt.date | None] = UNLESS_EMPTY
    """The first day in breach of each summed measure beside capital that is switched on."""


def _ahead(standpoint: Standpoint, measure: Summed[R]) -> Iterator[tuple[Day, R, Scope]]:
    """Each day with its result, and the rows that were calculated anew for it."""
    today = standpoint.day
    dates = [today.calendar.shifted(today.date, ahead) for ahead in range(1, BUSINESS_DAYS + 1)]
    ageing = measure.ageing(today, dates[-1])
    steady = standpoint.kept[measure].copy()
    steady.merge(Totals(measure.lines(today, ageing)), sign=-1)
    for date in dates:
        day = ruled_day(today.entity, today.book, date)
        totals = Totals(measure.lines(day, ageing))
        totals.merge(steady)
        yield day, measure.result(day, totals), ageing


def _first_day_in_breach(standpoint: Standpoint, measure: Summed[R]) -> dt.date | None:
    return next(
        (day.date for day, found, _ in _ahead(standpoint, measure) if measure.is_breached(found)), None
    )


def forecast(standpoint: Standpoint) -> Forecast:
    today, days, first_breach = standpoint.day, [], None
    for day, result, ageing in _ahead(standpoint, CAPITAL):
        days.append(ForecastDay.model_validate(result, from_attributes=True))
        if first_breach is None and CAPITAL.is_breached(result):
            causes = largest_causes(
                day, Burdens.of(today, standpoint.result, ageing), Burdens.of(day, result, ageing)
            )
            first_breach = FirstBreach(date=day.date, shortfall=result.shortfall, causes=causes)
    return Forecast(
        entity=today.entity,
        date=today.date,
        days=days,
        first_breach=first_breach,
        ages=ages(today, standpoint.totals),
        measures={
            each.name: _first_day_in_breach(standpoint, each)
            for each in standpoint.kept
            if each is not CAPITAL
        },
    )
