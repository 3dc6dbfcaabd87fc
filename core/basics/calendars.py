"""Business days: Monday to Friday, less the holidays of TARGET, Germany or one of its Länder."""

import datetime as dt
from functools import cache, lru_cache

import holidays
import numpy as np

from core.basics.dates import FIRST_YEAR, LAST_YEAR, as_datetime64, as_ordinals
from core.basics.exact import Array

_YEARS = range(FIRST_YEAR, LAST_YEAR + 2)
_LAENDER = "BB BE BW BY HB HE HH MV NI NW RP SH SL SN ST TH".split()  # noqa: SIM905
CALENDAR_NAMES = ("TARGET", "DE", *(f"DE-{land}" for land in _LAENDER))


class Calendar:
    def __init__(self, closed: list[dt.date]) -> None:
        self._days = np.busdaycalendar(holidays=closed)

    def is_business_day(self, day: dt.date) -> bool:
        return bool(np.is_busday(day, busdaycal=self._days))

    def business_days_after(self, ordinals: Array | int, day: dt.date) -> Array:
        """How many business days lie in (each date, day]."""
        end = day.toordinal() + 1
        begin = np.minimum(np.asarray(ordinals) + 1, end)
        return np.asarray(np.busday_count(as_datetime64(begin), as_datetime64(end), busdaycal=self._days))

    def shifted(self, day: dt.date, business_days: int) -> dt.date:
        """Counted from the last business day that is not after `day`."""
        found = np.busday_offset(day, business_days, roll="backward", busdaycal=self._days)
        return dt.date.fromordinal(int(as_ordinals(np.asarray(found))))


@cache
def _holidays(name: str) -> list[dt.date]:
    if name == "TARGET":
        return list(holidays.financial_holidays("XECB", years=_YEARS))
    return list(holidays.country_holidays("DE", subdiv=name[3:] or None, years=_YEARS))


def dates_of(day_off: str) -> list[dt.date]:
    """One date, or with MM-DD that day of every year."""
    if len(day_off) == len("MM-DD"):
        return [dt.date.fromisoformat(f"{year}-{day_off}") for year in _YEARS]
    return [dt.date.fromisoformat(day_off)]


@lru_cache(maxsize=1024)
def calendar_named(name: str, days_off: tuple[str, ...] = ()) -> Calendar:
    return Calendar([*_holidays(name), *(date for each in days_off for date in dates_of(each))])
