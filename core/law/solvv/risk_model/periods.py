"""The days that §§ 314 and 318 look back over, and how missing ones are named."""

import datetime as dt
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import takewhile

from core.basics.calendars import Calendar
from core.basics.language import Phrase
from core.events.bank.risk_model import RiskModel

_DATES_NAMED = 5
_WEEK = dt.timedelta(days=7)


@lru_cache(maxsize=128)
def business_days_before(calendar: Calendar, date: dt.date, count: int) -> tuple[dt.date, ...]:
    """Oldest first. A day off has those of the business day before it."""
    return tuple(calendar.shifted(date, -back) for back in range(count, 0, -1))


def missing_days(model: RiskModel, days: Iterable[dt.date], known: Iterable[dt.date]) -> list[dt.date]:
    return sorted(day for day in set(days).difference(known) if day >= (model.since or day))


def missing_weeks(
    model: RiskModel, first: dt.date, today: dt.date, known: Iterable[dt.date]
) -> list[dt.date]:
    """The Mondays of the whole weeks from `first` to today that have no date."""
    latest = _monday(today) - _WEEK
    mondays = takewhile(first.__le__, (latest - _WEEK * back for back in range((today - first).days)))
    return missing_days(model, mondays, map(_monday, known))


def _monday(date: dt.date) -> dt.date:
    return date - dt.timedelta(days=date.weekday())


def named(dates: Sequence[dt.date]) -> Phrase:
    """The latest few of ascending dates."""
    latest = Phrase.joined(", ", (Phrase("{date}", date=date) for date in dates[-_DATES_NAMED:]))
    more = len(dates) - _DATES_NAMED
    return Phrase("{latest} and {more} earlier", latest=latest, more=more) if more > 0 else latest
