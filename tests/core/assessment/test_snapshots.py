import datetime as dt
import gc
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

from core.answers.outlook.forecast import forecast
from core.answers.outlook.stress import stress
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import full_result, full_totals
from core.assessment.live import LiveAssessment
from tests.support.books import Books
from tests.support.in_columns import in_columns
from tests.support.random_books import RandomBooks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


def live_of(books):
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    return live


@pytest.mark.parametrize("seed", range(4))
def test_snapshots_keep_their_state_whatever_the_book_does_and_the_book_keeps_its_own(seed):
    books = RandomBooks(seed)
    live, taken = live_of(books), []
    for turn in range(5):
        live.add(in_columns([books.random_event() for _ in range(30)]))
        taken.append((live.snapshot(), full_result(live.day)))
        # New ids outgrow the arrays, and those of a what-if are given back.
        for number in range(10 * turn):
            books.position(f"new{turn}-{number}", "loan", 1, counterparty=f"new{number}")
        Standpoint.of_live(live).what_if(books.parsed()[-3:])
        live.add(books.parsed())
    latest = full_result(live.day)
    for snapshot, result in taken:
        assert full_result(snapshot.day) == snapshot.result() == result
        assert Standpoint.of_live(snapshot).result_with(books.parsed()) == latest
        assert full_result(snapshot.day) == result
    assert full_result(live.day) == live.result() == latest


def test_a_snapshot_is_of_one_state_while_another_thread_writes():
    books = Books()
    for number in range(3000):
        books.position(f"p{number}", "property", 100, at="2026-03-01T00:00:00Z")
    live = live_of(books)

    def restated(minute):
        for number in range(minute, 3000, 40):
            books.position(f"p{number}", "cash", minute, at=f"2026-03-01T01:{minute:02}:00Z")

    for minute in range(40):
        restated(minute)
    events = books.parsed()[-3000:]
    with ThreadPoolExecutor(1) as thread:
        for start in range(0, 3000, 300):
            snapshot = live.snapshot()
            recomputed = thread.submit(full_totals, snapshot.day)
            for first in range(start, start + 300, 50):
                live.add(events[first : first + 50])
            assert recomputed.result().sums == snapshot.totals.sums != live.totals.sums


@pytest.mark.parametrize("look", [forecast, stress])
def test_a_snapshot_gives_its_memory_back_without_waiting_for_the_collector(look):
    books = RandomBooks(1)
    for _ in range(60):
        books.random_event()
    live = live_of(books)
    gc.disable()
    try:
        snapshot = live.snapshot()
        positions = weakref.ref(snapshot.book.tables["position"])
        assert look(Standpoint.of_live(snapshot)) == look(Standpoint.of_live(live))
        del snapshot
        assert positions() is None
    finally:
        gc.enable()
