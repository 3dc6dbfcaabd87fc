import datetime as dt
import random
from decimal import Decimal

import pytest

from core.answers.explanation.answers import answer, explain
from core.answers.explanation.models import Question
from core.assessment.full import Replay
from core.basics.errors import Refused
from tests.support.books import DAY, Books
from tests.support.cases import NAMES, case_events, expected_closes


def day_of(events, date):
    date = dt.date.fromisoformat(date)
    return Replay(events[0].entity, events, date).close_of(date)


def lines_of(books, **asked):
    return list(answer(day_of(books.parsed(), DAY), Question.of(**asked)))


def event_types(line):
    return [source.type for source in line.events]


@pytest.mark.parametrize("name", NAMES)
def test_the_contributions_add_up_to_every_row_of_every_case(name):
    events = case_events(name)
    for close in expected_closes(name):
        day = day_of(events, close["date"])
        for row, figure in close["rows"].items():
            found = answer(day, Question.of(row=row))
            assert found.value == (figure and Decimal(figure))
            if figure is not None:
                assert sum(line.contribution or 0 for line in found) == Decimal(figure), (close["date"], row)


def test_pages_join_up_whatever_the_order_of_the_events():
    events, date = case_events("everything-1"), expected_closes("everything-1")[-1]["date"]
    question = Question.of(row="0220")
    whole = [(line.subject, line.why, line.contribution) for line in answer(day_of(events, date), question)]
    day = day_of(random.Random(1).sample(events, len(events)), date)
    joined, offset = [], 0
    while offset is not None:
        page = explain(day, question, offset, 11)
        joined += [(line.subject, line.why, line.contribution) for line in page.lines]
        offset = page.next_offset
    sizes = [abs(contribution) for subject, _, contribution in whole if subject]
    assert len(whole) > 11
    assert joined == whole
    assert sizes == sorted(sizes, reverse=True)


def test_a_subject_alone_has_the_lines_that_the_rows_show_for_it():
    day = day_of(case_events("everything-2"), expected_closes("everything-2")[-1]["date"])
    in_rows = [line for row in range(90, 380, 10) for line in answer(day, Question.of(row=str(row)))]
    for table in ("position", "trade"):
        rows = day.book.rows(table)
        for place in rows.live.nonzero()[0][::3]:
            name = rows.id_at(place)
            alone = list(answer(day, Question.of(**{table: name})))
            assert alone
            assert {line for line in alone if line.kind != "exempt"} == {
                line for line in in_rows if (line.subject_type, line.subject) == (table, name)
            }


def test_a_late_free_delivery_names_its_paragraph_and_events():
    (line,) = answer(day_of(case_events("cooperative"), "2026-04-02"), Question.of(trade="T1"))
    assert line.why == "free delivery, 5 business days late, § 14(2): 1,250 %"
    assert line.contribution == line.base
    assert {"e20", "e22"} <= {source.event_id for source in line.events}
    assert {"price", "counterparty"} <= set(event_types(line))


def test_a_foreign_balance_shows_its_rate_and_the_settlement_that_moved_it():
    books = Books().counterparty("broker", "corporate").rates(USD="1.25")
    books.position("giro", "deposit", "5000", currency="USD", counterparty="broker")
    books.trade("t", currency="USD", account="giro").settle("t", "both")
    charge, feeding = lines_of(books, position="giro")
    assert (charge.amount, charge.rate, charge.base_eur, charge.contribution) == (4000, 1.25, 3200, 256)
    assert event_types(charge) == ["position", "settlement", "trade", "fx_rates", "counterparty"]
    assert (feeding.row, feeding.base_eur, feeding.contribution) == ("0320", 3200, None)


def test_a_historical_rate_is_shown_as_a_rate():
    books = Books().rates(USD="1.25")
    books.position("stake", "equity", "1000", currency="USD", structural=True, historical_rate="2")
    shown = [
        (line.row, line.currency, line.rate, line.contribution) for line in lines_of(books, position="stake")
    ]
    assert shown == [("0370", "USD", 2, 500), ("0250", "USD", 2, 40)]


def test_what_the_lines_lose_to_rounding_has_a_line_of_its_own():
    books = Books()
    for name in "abc":
        books.position(name, "property", "0.05")
    shown = [(line.kind, str(line.contribution)) for line in lines_of(books, row="0270")]
    assert shown == [("charge", "0.00")] * 3 + [("rounding", "0.01")]


def test_amounts_beyond_int64_stay_exact():
    books = Books().rates(USD="0.000001").position("p", "property", "999999999999.99", currency="USD")
    assert [line.contribution for line in lines_of(books, row="0270")] == [Decimal("79999999999999200")]


def test_a_missing_input_is_not_shown_as_zero():
    books = Books().without("operating_year").position("p", "property", "100", currency="USD")
    (line,) = lines_of(books, row="0270")
    assert (line.rate, line.contribution) == (None, None)
    assert "no rate for USD" in line.why
    assert [line.contribution for line in lines_of(books, row="0350")] == [None, None, None]


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("liability", {}, "a liability"),
        ("unbilled_service_charges", {}, "§ 8 no. 4"),
        ("equity", {"repo": "received"}, "under a repo"),
    ],
)
def test_a_position_that_needs_no_capital_says_why(kind, fields, words):
    (line,) = lines_of(Books().position("p", kind, "100", **fields), position="p")
    assert (line.kind, line.amount) == ("exempt", 100)
    assert words in line.why


@pytest.mark.parametrize("asked", [{"row": "0205"}, {"position": "nobody"}, {"row": "0200", "trade": "t"}])
def test_what_cannot_be_explained_is_refused(asked):
    with pytest.raises(Refused):
        lines_of(Books(), **asked)
