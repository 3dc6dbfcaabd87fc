"""With no further events: the result on each of the next business days."""

import datetime as dt
from decimal import Decimal

from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.answers.outlook.what_if import Standpoint
from core.engine.lines import Totals
from core.engine.result import Status, Value
from core.law.common.evidence.ages import Age, ages
from core.law.regimes import regime_of, ruled_day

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


def forecast(standpoint: Standpoint) -> Forecast:
    today, regime = standpoint.day, regime_of(standpoint.day)
    dates = [today.calendar.shifted(today.date, ahead) for ahead in range(1, BUSINESS_DAYS + 1)]
    ageing = regime.ageing(today, dates[-1])
    steady = standpoint.totals.copy()
    steady.merge(Totals(regime.lines(today, ageing)), sign=-1)
    days, first_breach = [], None
    for date in dates:
        day = ruled_day(today.entity, today.book, date)
        totals = Totals(regime.lines(day, ageing))
        totals.merge(steady)
        result = regime.result(day, totals)
        days.append(ForecastDay.model_validate(result, from_attributes=True))
        if first_breach is None and result.status is Status.BREACH:
            causes = largest_causes(
                day, Burdens.of(today, standpoint.result, ageing), Burdens.of(day, result, ageing)
            )
            first_breach = FirstBreach(date=date, shortfall=result.shortfall, causes=causes)
    return Forecast(
        entity=today.entity,
        date=today.date,
        days=days,
        first_breach=first_breach,
        ages=ages(today, standpoint.totals),
    )
