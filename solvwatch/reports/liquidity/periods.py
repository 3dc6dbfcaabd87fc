"""The days on which LV 1 and LV 2 are owed, and how long they are kept."""

import datetime as dt

from core.basics.dates import ONE_DAY


def is_month_end(day: dt.date) -> bool:
    return (day + ONE_DAY).day == 1


def kept_month_ends(before: dt.date) -> list[dt.date]:
    """LiqV § 11(3) sentence 4: those of the current calendar year and the two before it."""
    year = (before - ONE_DAY).year
    firsts = [dt.date(each, month, 1) for each in range(year - 2, year + 2) for month in range(1, 13)]
    return [first - ONE_DAY for first in firsts[1:] if first <= before]
