"""§§ 2(1), 7: the band that a date falls in, and how many regular payments each band holds."""

import datetime as dt
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.basics.dates import NO_DATE, as_datetime64, as_ordinals, months_later
from core.basics.exact import Array

MONTHS = (1, 3, 6, 12)
NEVER_DUE = dt.date.max.toordinal()


@lru_cache(maxsize=64)
def last_days(date: dt.date) -> Array:
    """Of the four bands."""
    return months_later(date.toordinal(), np.array(MONTHS))


def band_of(date: dt.date, due: Array) -> Array:
    """From 1. What is due after the last band gets a number beyond it."""
    return np.asarray(last_days(date).searchsorted(due) + 1)


def or_never(dates: Array) -> Array:
    return np.where(dates == NO_DATE, NEVER_DUE, dates)


class _Days(NamedTuple):
    month: Array
    day: Array
    ends_month: Array

    @classmethod
    def of(cls, ordinals: Array) -> "_Days":
        month = as_datetime64(ordinals).astype("datetime64[M]")
        following = as_ordinals(month + np.timedelta64(1, "M"))
        return cls(month.astype(np.int64), ordinals - as_ordinals(month), ordinals + 1 == following)


def _count_through(first: _Days, every_months: Array | int, last: _Days) -> Array:
    """Each date is counted from the first, so the 31st comes back after a short month."""
    months = last.month - first.month - ((first.day > last.day) & ~last.ends_month)
    return np.asarray(np.maximum(months // every_months + 1, 0))


def payments(date: dt.date, after: dt.date, first: Array, every_months: Array | int, end: Array) -> Array:
    """A line for each band: the number of its payments after `after` and through `end`."""
    start = _Days.of(first)
    limits = _Days.of(np.array([after.toordinal(), *last_days(date)])[:, None])
    in_all = _count_through(start, every_months, _Days.of(or_never(end)))
    through = np.minimum(_count_through(start, every_months, limits), in_all)
    return np.diff(through, axis=0)
