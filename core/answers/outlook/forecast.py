"""With no further events: the result on each of the next business days."""

import datetime as dt
from decimal import Decimal

from core.answers.outlook.ahead import ahead
from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.answers.outlook.liquidity import LiquidityForecast, liquidity_forecast
from core.answers.outlook.what_if import Standpoint
from core.engine.measure import R, Summed
from core.engine.result import UNLESS_EMPTY, UNLESS_NONE, Status, Value
from core.law.capital import CAPITAL
from core.law.common.evidence.ages import Age, ages
from core.law.liqv.measure import LIQUIDITY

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
    liquidity: LiquidityForecast | None = UNLESS_NONE


def _first_day_in_breach(standpoint: Standpoint, measure: Summed[R], dates: list[dt.date]) -> dt.date | None:
    results = ahead(measure, standpoint.day, standpoint.kept[measure], dates)
    return next((day.date for day, found, _ in results if measure.is_breached(found)), None)


def forecast(standpoint: Standpoint) -> Forecast:
    today, days, first_breach = standpoint.day, [], None
    dates = [today.calendar.shifted(today.date, count) for count in range(1, BUSINESS_DAYS + 1)]
    for day, result, ageing in ahead(CAPITAL, today, standpoint.totals, dates):
        days.append(ForecastDay.model_validate(result, from_attributes=True))
        if first_breach is None and CAPITAL.is_breached(result):
            causes = largest_causes(
                day, Burdens.of(today, standpoint.result, ageing), Burdens.of(day, result, ageing)
            )
            first_breach = FirstBreach(date=day.date, shortfall=result.shortfall, causes=causes)
    others = (each for each in standpoint.kept if each not in (CAPITAL, LIQUIDITY))
    measures, liquidity = {each.name: _first_day_in_breach(standpoint, each, dates) for each in others}, None
    if LIQUIDITY in standpoint.kept:
        liquidity = liquidity_forecast(today, standpoint.kept[LIQUIDITY], dates[-1])
        measures[LIQUIDITY.name] = liquidity.first_breach.date if liquidity.first_breach else None
    return Forecast(
        entity=today.entity,
        date=today.date,
        days=days,
        first_breach=first_breach,
        ages=ages(today, standpoint.totals),
        measures=measures,
        liquidity=liquidity,
    )
