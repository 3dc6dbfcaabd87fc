"""What holds for any bank, with credit risk, a trading book, options and models together."""

import datetime as dt

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import Replay, assess, full_totals
from core.assessment.live import LiveAssessment
from tests.support.random_dealers import RandomDealers

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


def test_running_totals_any_order_any_slicing_and_the_explanation_agree(monkeypatch):
    books, date = RandomDealers(1), NOON.date()
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    for _ in range(25):
        live.add([books.random_event()])
        assert live.totals.sums == full_totals(live.day).sums, books.events[-1]
    events, result = books.parsed(), live.result()
    assert result.components.market > 0
    day = Replay(books.entity, events, date).close_of(date)
    for row, figure in result.rows.items():
        if figure:
            assert sum(line.contribution or 0 for line in answer(day, Question.of(row=row))) == figure, row
    books.random.shuffle(events)
    monkeypatch.setattr("core.engine.day._SLICE_ROWS", 2)
    assert assess(events, books.entity, date) == result
