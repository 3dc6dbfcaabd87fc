"""The periodic reports to the Bundesbank: their reporting dates and deadlines."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from core.basics.calendars import Calendar
from core.basics.dates import ONE_DAY

LV_BUSINESS_DAYS = 15


class Form(StrEnum):
    LV = "lv"
    EUEBW = "euebw"


@dataclass(frozen=True)
class Report:
    form: Form
    date: dt.date
    deadline: dt.date

    @property
    def id(self) -> str:
        return f"{self.form}-{self.date}"


def monthly_reports(calendar: Calendar, first: dt.date, last: dt.date) -> Iterator[Report]:
    """LiqV § 11(1): each month's end, by the next month's 15th business day. Of both dates' months."""
    for number in range(first.year * 12 + first.month, last.year * 12 + last.month + 1):
        year, month = divmod(number, 12)
        month_end = dt.date(year, month + 1, 1) - ONE_DAY
        yield Report(Form.LV, month_end, calendar.shifted(month_end, LV_BUSINESS_DAYS))


def yearly_reports(calendar: Calendar, first: int, last: int) -> Iterator[Report]:
    """WuSolvV § 5(1): each year's end, by the next quarter's last business day."""
    for year in range(first, last + 1):
        yield Report(Form.EUEBW, dt.date(year, 12, 31), calendar.shifted(dt.date(year + 1, 3, 31), 0))
