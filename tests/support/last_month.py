"""A book whose last month's LV report is due, on whichever day a test runs."""

import datetime as dt

from core.basics.dates import BERLIN
from tests.support.books import Books


def with_a_month_to_file(service, entity, **options):
    """The books and that month's end, which is sealed. Days off keep its deadline ahead."""
    month_end = dt.datetime.now(BERLIN).date().replace(day=1) - dt.timedelta(days=1)
    days_off = [str(month_end + dt.timedelta(days=days)) for days in range(1, 33)]
    books = Books(entity, f"{month_end}T08:00:00Z", liquidity=True, days_off=days_off, **options)
    service.post("/v1/events", books.position("till", "cash", 1000).news())
    service.post(f"/v1/entities/{entity}/closes/{month_end}")
    return books, month_end
