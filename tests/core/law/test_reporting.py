import pytest

from core.basics.calendars import calendar_named
from core.law.reporting import monthly_reports, yearly_reports
from tests.support.monitors import date


@pytest.mark.parametrize(
    ("month_end", "calendar", "days_off", "deadline"),
    [
        ("2026-01-31", "TARGET", (), "2026-02-20"),  # a Saturday, then three whole weeks
        ("2026-03-31", "TARGET", (), "2026-04-23"),  # 1-2, 7-10, 13-17, 20-23 April: Easter is free
        ("2026-04-30", "TARGET", (), "2026-05-22"),  # 4-8, 11-15, 18-22 May
        ("2026-04-30", "DE", (), "2026-05-26"),  # without Ascension on the 14th and Whit Monday on the 25th
        ("2026-04-30", "DE", ("2026-05-15",), "2026-05-27"),
        ("2025-12-31", "TARGET", (), "2026-01-22"),  # 2, 5-9, 12-16, 19-22 January
        ("2025-12-31", "DE-BY", (), "2026-01-23"),  # without Epiphany
        ("2028-02-29", "TARGET", (), "2028-03-21"),  # 1-3, 6-10, 13-17, 20-21 March
    ],
)
def test_lv_is_due_by_the_next_months_fifteenth_business_day(month_end, calendar, days_off, deadline):
    first_of_month = date(month_end).replace(day=1)
    (report,) = monthly_reports(calendar_named(calendar, days_off), first_of_month, first_of_month)
    assert (report.id, str(report.deadline)) == (f"lv-{month_end}", deadline)


def test_euebw_is_due_by_the_first_quarters_last_business_day():
    found = yearly_reports(calendar_named("TARGET"), 2023, 2025)
    # 29 March 2024 is Good Friday.
    assert [str(each.deadline) for each in found] == ["2024-03-28", "2025-03-31", "2026-03-31"]
