"""Dates in columns are proleptic ordinals; instants are microseconds since 1970."""

import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np

from core.basics.exact import Array

BERLIN = ZoneInfo("Europe/Berlin")
ONE_DAY = dt.timedelta(days=1)
NO_DATE = 0
FIRST_YEAR, LAST_YEAR = 1970, 2099

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_EPOCH_ORDINAL = _EPOCH.toordinal()
_MICROSECOND = dt.timedelta(microseconds=1)


def to_micros(instant: dt.datetime) -> int:
    return (instant - _EPOCH) // _MICROSECOND


def from_micros(micros: int) -> dt.datetime:
    return _EPOCH + micros * _MICROSECOND


def as_datetime64(ordinals: Array | int) -> Array:
    return (np.asarray(ordinals, np.int64) - _EPOCH_ORDINAL).astype("datetime64[D]")


def as_ordinals(days: Array) -> Array:
    return days.astype("datetime64[D]").astype(np.int64) + _EPOCH_ORDINAL


def months_later(ordinals: Array | int, months: Array | int) -> Array:
    """The same day of the month that much later, or that month's last day."""
    start = as_datetime64(ordinals).astype("datetime64[M]")
    target = start + np.asarray(months).astype("timedelta64[M]")
    same_day = as_ordinals(target) + (ordinals - as_ordinals(start))
    month_end = as_ordinals(target + np.timedelta64(1, "M")) - 1
    return np.asarray(np.minimum(same_day, month_end))


def berlin_date(micros: int) -> dt.date:
    return from_micros(micros).astimezone(BERLIN).date()
