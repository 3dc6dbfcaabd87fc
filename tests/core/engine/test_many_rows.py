"""Long arrays take other ways through the engine than short ones. Both must give the same sums."""

import datetime as dt
import sys

import numpy as np
import pytest

from core.assessment.full import Replay, full_totals
from core.book.rows import MANY_ROWS
from core.engine.choice import by_value
from tests.support.books import DAY
from tests.support.cases import NAMES, case_events, expected_closes
from tests.support.random_books import RandomBooks


def assert_both_ways_agree(events, date, monkeypatch):
    def sums():
        day = Replay(events[0].entity, events, date).close_of(date)
        return full_totals(day).sums

    as_few = sums()
    for name, module in list(sys.modules.items()):
        if name.startswith("core.") and "MANY_ROWS" in vars(module):
            monkeypatch.setattr(module, "MANY_ROWS", 1)
    monkeypatch.setattr("core.law.common.credit.debtor_groups._MANY", 1)
    assert as_few
    assert sums() == as_few


@pytest.mark.parametrize("name", NAMES)
def test_a_worked_case_has_the_same_sums_when_its_rows_count_as_many(name, monkeypatch):
    date = dt.date.fromisoformat(expected_closes(name)[-1]["date"])
    assert_both_ways_agree(case_events(name), date, monkeypatch)


@pytest.mark.parametrize("seed", range(12))
def test_a_random_book_has_the_same_sums_when_its_rows_count_as_many(seed, monkeypatch):
    books = RandomBooks(seed)
    for _ in range(150):
        books.random_event()
    assert_both_ways_agree(books.parsed(), dt.date.fromisoformat(DAY), monkeypatch)


def test_each_of_many_bytes_gets_the_option_of_its_value():
    values = np.resize(np.array([127, -1, 0, -128, 7], np.int8), MANY_ROWS)
    choice = by_value(values, int)
    assert choice.options == [-128, -1, 0, 7, 127]
    assert choice.array(int, np.int8).tolist() == values.tolist()
