"""What holds for any book, with all parts of credit risk in it."""

import datetime as dt

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import Replay, assess, full_result, full_totals
from core.assessment.live import LiveAssessment
from tests.support.random_banks import RandomBanks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


def filled(seed):
    books = RandomBanks(seed)
    for _ in range(70):
        books.random_event()
    return books


@pytest.mark.parametrize("seed", range(3))
def test_the_running_totals_equal_the_full_recompute_after_every_event(seed):
    books = RandomBanks(seed)
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    for _ in range(40):
        live.add([books.random_event()])
        assert live.totals.sums == full_totals(live.day).sums, books.events[-1]
    assert live.result() == full_result(live.day)


@pytest.mark.parametrize("seed", range(4))
def test_any_order_and_any_slicing_give_the_same_close(seed, monkeypatch):
    books = filled(seed)
    events = books.parsed()
    expected = assess(events, books.entity, NOON.date())
    books.random.shuffle(events)
    monkeypatch.setattr("core.engine.day._SLICE_ROWS", 1 + seed % 3)
    monkeypatch.setattr("core.law.common.credit.debtor_groups._MANY", 1)
    assert assess(events, books.entity, NOON.date()) == expected


@pytest.mark.parametrize("seed", [0])
def test_the_explanation_of_every_row_adds_up(seed):
    books = filled(seed)
    day = Replay(books.entity, books.parsed(), NOON.date()).close_of(NOON.date())
    rows = full_result(day).rows
    assert rows["4000"] > 0
    for row, figure in rows.items():
        if figure is not None:
            assert sum(line.contribution or 0 for line in answer(day, Question.of(row=row))) == figure, row
