"""A made-up measure, which brings only its rules: the positions' booked balances must reach a floor."""

import datetime as dt
from decimal import Decimal

import pytest

from core.answers.explanation.answers import explain
from core.answers.explanation.models import Question
from core.answers.outlook.forecast import forecast
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import full_totals
from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.engine.choice import always
from core.engine.lines import Lines
from core.engine.measure import Summed
from core.engine.result import Value
from core.engine.treatments import Charged
from core.law.capital import CAPITAL
from core.law.common.ledger import booked_balances
from core.law.measures import MEASURES
from tests.support.books import Books
from tests.support.random_books import RandomBooks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)
HELD = Charged("balance", 100, "§ 1", Phrase.worded("held", "gehalten"))


class Held(Value):
    balance: Decimal
    floor: int
    gaps: tuple = ()
    warnings: tuple = ()


class Holdings(Summed):
    name = "holdings"
    model = Held
    rows_read = 0

    def lines(self, day, scope):
        rows = day.book.rows("position", scope["position"])
        rows = rows.where(rows.live)
        self.rows_read += len(rows)
        yield Lines(rows, always(HELD, len(rows)), booked_balances.booked_balances(day, rows), rows.currency)

    def dependants(self, day, change):
        return CAPITAL.dependants(day, change)

    def result(self, day, totals):
        return Held(balance=Decimal(sum(totals.sums.values())) / 100, floor=100 * day.date.day)

    def is_breached(self, result):
        return result.balance < result.floor

    def figures(self, result):
        return {"balance": result.balance}


@pytest.fixture
def holdings():
    MEASURES.append(Holdings())
    yield MEASURES[-1]
    MEASURES.pop()


def live_of(books):
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    return live


@pytest.mark.parametrize("seed", range(3))
def test_two_measures_kept_together_equal_their_full_recomputes(holdings, seed, monkeypatch):
    monkeypatch.setattr(booked_balances, "_BUSY_TRADES", 1)
    books = RandomBooks(seed)
    live = live_of(books)
    for _ in range(40):
        event = books.random_event()
        Standpoint.of_live(live).what_if([event])
        live.add([event])
        fresh = live_of(books).day
        assert live.totals_of(holdings).sums == holdings.totals(fresh).sums
        assert live.totals.sums == full_totals(fresh).sums


def test_an_event_reads_only_its_own_rows(holdings):
    books = Books()
    for number in range(300):
        books.position(f"till {number}", "cash", 1)
    live = live_of(books)
    before, holdings.rows_read = live.measured(holdings).balance, 0
    live.add(books.position("till 0", "cash", 5, revision=1).parsed()[-1:])
    assert live.measured(holdings).balance == before + 4
    assert holdings.rows_read == 2


def test_it_is_explained_down_to_positions_and_paragraphs(holdings):
    day = live_of(Books().position("till", "cash", 950).position("safe", "cash", 50)).day
    form, row, safe = (
        explain(day, Question.of(measure="holdings", **asked)).lines
        for asked in ({}, {"row": "balance"}, {"position": "safe"})
    )
    assert [(line.row, line.amount) for line in form] == [("balance", 1000)]
    assert [(line.subject, line.contribution) for line in row] == [("till", 950), ("safe", 50)]
    assert safe == row[1:]
    assert safe[0].why == "held, § 1: 100 %"


def test_what_if_and_forecast_answer_for_it_where_it_is_switched_on(holdings):
    books = Books().position("till", "cash", 950)
    live = live_of(books)
    proposal = books.position("safe", "cash", 50).parsed()[-1:]
    start = Standpoint.of_live(live)
    assert start.what_if(proposal).measures == {"holdings": ({"balance": 950}, {"balance": 1000})}
    assert forecast(start).measures == {"holdings": dt.date(2026, 3, 10)}
    holdings.is_on = lambda day: False
    assert "measures" not in Standpoint.of_live(live).what_if(proposal).model_dump()
