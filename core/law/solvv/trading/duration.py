"""§ 302: the duration of a bond that pays its coupon once a year, counted back from its last day."""

from fractions import Fraction
from functools import lru_cache

import numpy as np

from core.basics.dates import months_later

_PLACES = 12


@lru_cache(maxsize=2**14)
def duration(today: int, due: int, coupon_pct: Fraction, yield_pct: Fraction) -> Fraction:
    """Macaulay's, in years. The discount for the broken first year cancels out, so no root is needed."""
    if due <= today:
        return Fraction(0)
    dates = months_later(due, -12 * np.arange((due - today) // 365 + 2)).tolist()
    payments = sum(date > today for date in dates)
    first, before = dates[payments - 1], dates[payments]
    # A negative coupon could bring the bond's value to 0; it is too small to matter here.
    coupon, growth = max(coupon_pct, Fraction(0)), 1 + yield_pct / 100
    value = timed = Fraction(0)
    for year in range(payments):
        payment = coupon + 100 * (year == payments - 1)
        value, timed = value * growth + payment, timed * growth + year * payment
    return rounded(Fraction(first - today, first - before) + timed / value)


def rounded(years: Fraction) -> Fraction:
    """Exact durations have denominators that would grow without limit in a sum."""
    return round(years, _PLACES)
