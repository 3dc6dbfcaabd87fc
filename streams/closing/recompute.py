"""Closes from the stored events alone, apart from the live assessment."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass

import structlog

from core.assessment.full import Replay, full_result, full_totals
from core.basics.dates import FIRST_YEAR, ONE_DAY
from core.engine.backtest import Baseline
from core.engine.day import Day
from core.engine.result import Close, Figures, Institution
from core.engine.rules_version import RULES
from core.law.measures import switched_on
from core.law.regimes import regime_of
from streams.store import totals

log = structlog.get_logger()


@dataclass(frozen=True)
class Moment:
    """The state that the running totals stood for."""

    position: int
    now: dt.datetime
    date: dt.date


_FIRST_DATE = dt.date(FIRST_YEAR, 1, 1)


def _baseline(replay: Replay, date: dt.date) -> Baseline:
    if date <= _FIRST_DATE:
        return Baseline()
    day_before = replay.close_of(date - ONE_DAY)
    return regime_of(day_before).baseline(day_before)


def _measures(day: Day) -> dict[str, Figures]:
    sealed = {}
    for measure in switched_on(day):
        try:
            figures = measure.figures(measure.of(day))
            sealed[measure.name] = {name: value for name, value in figures.items() if value != 0}
        except Exception:  # no other measure may hold up a notice under § 6
            log.exception("measure_not_sealed", entity=day.entity, measure=measure.name)
    return sealed


def _close(replay: Replay, date: dt.date, cutoff: dt.datetime, moment: Moment) -> Close:
    yesterday = _baseline(replay, date)
    day = replay.close_of(date)
    return Close(
        **dict(full_result(day)),
        revision=1,
        cutoff=cutoff,
        sealed_at=moment.now,
        business_day=day.calendar.is_business_day(day.date),
        institution=Institution.of(day.entity, day.statement),
        backtest=regime_of(day).backtest(yesterday, day),
        journal_position=moment.position,
        rules=RULES,
        measures=_measures(day),
    )


def eve_of(date: dt.date) -> dt.date:
    """Where the replay for a close begins: the back-test needs the day before."""
    return max(date - ONE_DAY, _FIRST_DATE)


def closes_of(replay: Replay, dates: Sequence[dt.date], moment: Moment) -> list[Close]:
    """Of ascending dates."""
    return [_close(replay, date, replay.schedule.cutoff(date), moment) for date in dates]


def recompute(replay: Replay, dates: Sequence[dt.date], moment: Moment) -> tuple[list[Close], dict[str, int]]:
    """The closes of those ascending dates that have ended, as revision 1, and the totals of the moment."""
    closes = closes_of(replay, [date for date in dates if replay.schedule.cutoff(date) <= moment.now], moment)
    current = full_totals(replay.until(moment.now, moment.date))
    return closes, totals.labelled(totals.exposures(current))
