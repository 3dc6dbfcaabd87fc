"""The time bands of tables 23 and 24. Each runs from over its start up to and including its end."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from core.basics.dates import months_later
from core.basics.exact import SCALE, Array
from core.basics.language import Phrase

LOW_COUPON_BELOW = 3 * SCALE
"""§ 301(1), as a column holds a percentage."""


def _figures(text: str) -> tuple[Fraction, ...]:
    return tuple(map(Fraction, text.split()))


_FIRST_YEAR = "1/12 1/4 1/2 1"
LOW_COUPON_YEARS = _figures(f"{_FIRST_YEAR} 1.9 2.8 3.6 4.3 5.7 7.3 9.3 10.6 12 20")  # column A, and table 24
HIGH_COUPON_YEARS = _figures(f"{_FIRST_YEAR} 2 3 4 5 7 10 15 20")  # column B
WEIGHT_PCT = _figures("0 0.2 0.4 0.7 1.25 1.75 2.25 2.75 3.25 3.75 4.5 5.25 6 8 12.5")  # column C
YIELD_CHANGE_PCT = _figures("1 1 1 1 0.9 0.8 0.75 0.75 0.7 0.65 0.6 0.6 0.6 0.6 0.6")  # table 24
ZONE_OF_BAND = (0,) * 4 + (1,) * 3 + (2,) * 8  # § 301(1) sentence 4


def _last_day(today: int, years: Fraction) -> int:
    """Whole months go by the calendar. A decimal is that share of the days of the year that it falls in."""
    if (years * 12).denominator == 1:
        return int(months_later(today, int(years * 12)))
    start, end = (int(months_later(today, 12 * (int(years) + more))) for more in (0, 1))
    return start + int(years % 1 * (end - start))


@lru_cache(maxsize=64)
def _last_days(today: int, low_coupon: bool) -> Array:
    ends = LOW_COUPON_YEARS if low_coupon else HIGH_COUPON_YEARS
    return np.array([_last_day(today, years) for years in ends])


def maturity_bands(today: int, due: Array, coupon_pct: Array) -> Array:
    """§ 301(1): the band from 0 to 14, for dates as ordinals and coupons in units of 1 / SCALE."""
    low, high = (_last_days(today, column).searchsorted(due) for column in (True, False))
    return np.where(coupon_pct < LOW_COUPON_BELOW, low, high)


def duration_bands(duration: Array) -> Array:
    """§ 302(1): the band from 0 to 14, for durations in years in units of 1 / SCALE."""
    ends = np.array([int(years * SCALE) for years in LOW_COUPON_YEARS], object)
    return np.asarray(ends.searchsorted(duration), np.int64)


def _in_words(years: Fraction) -> Phrase:
    if years >= 1:
        return Phrase("1 year") if years == 1 else Phrase("{count:g} years", count=float(years))
    return Phrase("1 month") if years * 12 == 1 else Phrase("{count:g} months", count=float(years * 12))


@lru_cache
def span(band: int, low_coupon: bool) -> Phrase:
    ends = LOW_COUPON_YEARS if low_coupon else HIGH_COUPON_YEARS
    over = [Phrase("over {ends}", ends=_in_words(ends[band - 1]))] if band else []
    return Phrase.joined(
        " ", [*over, *(Phrase("up to {end}", end=_in_words(end)) for end in ends[band : band + 1])]
    )
