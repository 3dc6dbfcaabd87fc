import datetime as dt

import pytest

from core.engine.schedule import Schedule
from tests.support.books import Books


def cutoff(books, date):
    schedule = Schedule(event for event in books.parsed() if event.type == "entity")
    return schedule.cutoff(dt.date.fromisoformat(date)).strftime("%d %H:%M")


@pytest.mark.parametrize(
    ("close_time", "date", "in_utc"),
    [
        ("24:00", "2026-03-28", "28 23:00"),
        ("24:00", "2026-03-29", "29 22:00"),
        ("24:00", "2026-10-25", "25 23:00"),
        ("02:30", "2026-03-29", "29 01:00"),
        ("02:30", "2026-10-25", "25 00:30"),
    ],
)
def test_a_skipped_or_repeated_time_means_the_first_instant_at_or_after_it(close_time, date, in_utc):
    assert cutoff(Books(close_time=close_time), date) == in_utc


def test_a_new_close_time_counts_from_the_next_business_date():
    books = Books(close_time="17:00").add(
        "entity", name="x", close_time="20:00", at="2026-01-12T18:00:00+01:00"
    )
    assert [cutoff(books, f"2026-01-{day:02}") for day in (5, 13, 14)] == ["05 16:00", "13 16:00", "14 19:00"]


def test_an_event_at_the_cutoff_belongs_to_the_next_day():
    books = Books().position("house", "property", "100", at="2026-03-02T23:00:00Z")
    assert (books.row("0270", "2026-03-02"), books.row("0270", "2026-03-03")) == (0, 8)


def test_the_greatest_time_revision_and_event_id_wins():
    books = Books().position("house", "property", "100", event_id="z")
    assert books.position("house", "property", "200", event_id="a").row("0270") == 8
    assert books.position("house", "property", "300", event_id="b", revision=1).row("0270") == 24
    assert books.add("removal", of="position", id="house", at="2026-01-06T00:00:00Z").row("0270") == 0
