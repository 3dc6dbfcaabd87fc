"""A measure's latest figure and those that its average takes, with what is missing among them."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import takewhile

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.events.bank.risk_model import Measure, ModelBacktest, ModelFigure, RiskModel
from core.law.solvv.risk_model.periods import business_days_before, missing_days, missing_weeks, named

AVERAGE_DAYS = 60
AVERAGE_WEEKS = 12


@dataclass(frozen=True)
class Series:
    latest: ModelFigure | None
    averaged: list[ModelFigure]
    period: Phrase
    findings: list[Gap | Doubt]

    @property
    def average(self) -> Fraction | None:
        """In cents. A missing day is left out, not counted as 0."""
        cents = [to_cents(figure.amount) for figure in self.averaged]
        return Fraction(sum(cents), len(cents)) if cents else None


def subject_of(measure: Measure) -> str:
    return f"model_figure:{measure}"


def _newest_first(day: Day, measure: Measure, last: dt.date) -> Iterator[ModelFigure]:
    return day.book.records.newest_first(ModelFigure, measure.value, last.toordinal())


def _between(day: Day, measure: Measure, first: dt.date, last: dt.date) -> list[ModelFigure]:
    return list(takewhile(lambda figure: figure.date >= first, _newest_first(day, measure, last)))


def _missing(measure: Measure, message: Phrase) -> Gap:
    return Gap(subject_of(measure), message, "model_figure_missing")


def unscaled_var(day: Day) -> Iterator[Doubt]:
    """§ 315(1): the last back-test tells the one-day VaR of the same holdings, and ten days risk more."""
    test = day.book.records.latest(ModelBacktest, up_to=day.ordinal)
    if test is None or not test.one_day_var:
        return
    held_on = day.calendar.shifted(test.date, -1)
    for figure in _between(day, Measure.VAR, held_on, held_on):
        if figure.amount <= test.one_day_var:
            message = Phrase(
                "The var of {date} is not above the one_day_var for the same holdings. "
                "It counts as stated, and must be scaled to ten days (§ 315(1)).",
                date=held_on,
            )
            yield Doubt(subject_of(Measure.VAR), message, "var_not_scaled")


def daily_var(day: Day, model: RiskModel) -> Series:
    """§ 314(1) no. 1: the previous business day, and the 60 that end with it."""
    days, subject = business_days_before(day.calendar, day.date, AVERAGE_DAYS), subject_of(Measure.VAR)
    figures = {figure.date: figure for figure in _between(day, Measure.VAR, days[0], days[-1])}
    averaged = [figures[date] for date in days if date in figures]
    latest = averaged[-1] if averaged else next(_newest_first(day, Measure.VAR, days[-1]), None)
    findings = list[Gap | Doubt]()
    if latest is None:
        findings.append(_missing(Measure.VAR, Phrase("No var is known on or before {days}.", days=days[-1])))
    elif missing := missing_days(model, days, figures):
        used = Phrase(
            "The average takes {count} of {average_days} days, and the latest is of {date}.",
            count=len(averaged),
            average_days=AVERAGE_DAYS,
            date=latest.date,
        )
        message = Phrase("The var is missing for {missing}. {used}", missing=named(missing), used=used)
        findings.append(_missing(Measure.VAR, message))
    if days_off := sorted(figures.keys() - set(days)):
        cause = Phrase("no business day in the calendar {calendar}", calendar=day.options.calendar)
        findings.append(
            Doubt(
                subject,
                Phrase(
                    "The var of {days_off} is not averaged: {cause}.", days_off=named(days_off), cause=cause
                ),
                "model_figure_on_day_off",
            )
        )
    return Series(
        latest, averaged, Phrase("{average_days} business days", average_days=AVERAGE_DAYS), findings
    )


def _weekly(
    day: Day, model: RiskModel, measure: Measure, first: dt.date, last: dt.date, period: Phrase
) -> Series:
    """§§ 315(4), 318a(5), 318e(6): these are calculated at least once a week."""
    latest, subject = next(_newest_first(day, measure, day.date), None), subject_of(measure)
    known = _between(day, measure, first, day.date)
    findings = list[Gap | Doubt]()
    if latest is None:
        message = Phrase("No {measure} is known on or before {date}.", measure=measure, date=day.date)
        findings.append(_missing(measure, message))
    elif not known:
        findings.append(
            Gap(
                subject,
                Phrase(
                    "No {measure} lies in the last {period}; that of {date} is used.",
                    measure=measure,
                    period=period,
                    date=latest.date,
                ),
                "stale_model_figure",
            )
        )
    elif missing := missing_weeks(model, first, day.date, (figure.date for figure in known)):
        weeks = Phrase("the weeks that begin on {missing}", missing=named(missing))
        findings.append(
            Doubt(
                subject,
                Phrase(
                    "The {measure} is due weekly, and is missing for {weeks}.", measure=measure, weeks=weeks
                ),
                "stale_model_figure",
            )
        )
    return Series(latest, [figure for figure in known if figure.date <= last], period, findings)


def stressed_var(day: Day, model: RiskModel) -> Series:
    """§ 314(1) no. 2."""
    days = business_days_before(day.calendar, day.date, AVERAGE_DAYS)
    return _weekly(
        day,
        model,
        Measure.STRESSED_VAR,
        days[0],
        days[-1],
        Phrase("{average_days} business days", average_days=AVERAGE_DAYS),
    )


def twelve_weeks(day: Day, model: RiskModel, measure: Measure) -> Series:
    """§ 314(1a): the 84 days that end with the day assessed."""
    first = day.date - dt.timedelta(weeks=AVERAGE_WEEKS, days=-1)
    return _weekly(
        day, model, measure, first, day.date, Phrase("{average_weeks} weeks", average_weeks=AVERAGE_WEEKS)
    )
