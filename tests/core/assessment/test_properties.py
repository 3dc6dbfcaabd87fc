import datetime as dt
import json
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.assessment.full import assess, full_result, full_totals
from core.assessment.live import LiveAssessment
from core.events import parse_event
from core.events.columns.batch import Batch
from tests.support.books import DAY, Books
from tests.support.cases import NAMES, case_events, case_lines, expected_closes, figures
from tests.support.in_columns import in_columns
from tests.support.random_books import RandomBooks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)
LARGEST_CENTS = 10**17 - 1


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


@seeded(15)
@given(st.integers(0, 10**6))
def test_any_order_and_any_repeats_give_the_same_close(seed):
    books = RandomBooks(seed)
    for _ in range(80):
        books.random_event()
    events = books.parsed()
    again = events + books.random.choices(events, k=40)
    books.random.shuffle(again)
    live = LiveAssessment(books.entity, NOON)
    for first in range(0, len(again), 7):
        live.add(again[first : first + 7])
    assert live.result() == assess(events, books.entity, dt.date.fromisoformat(DAY))


@pytest.mark.parametrize("name", NAMES)
def test_a_book_calculated_in_slices_gives_the_expected_closes(name, monkeypatch):
    monkeypatch.setattr("core.engine.day._SLICE_ROWS", 7)
    monkeypatch.setattr("core.law.common.credit.debtor_groups._MANY", 1)
    events, expected = case_events(name), expected_closes(name)[-1]
    close = assess(events, events[0].entity, dt.date.fromisoformat(expected["date"]))
    assert close.model_dump(mode="json")["rows"] == expected["rows"]


@seeded(10)
@given(st.integers(0, 10**6))
def test_the_incremental_status_equals_the_full_recompute_after_every_event(seed):
    books = RandomBooks(seed)
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    for _ in range(70):
        live.add([books.random_event()])
        assert live.totals.sums == full_totals(live.day).sums, books.events[-1]
    assert live.result() == full_result(live.day)


@pytest.mark.parametrize("seed", range(2))
def test_batches_keep_the_totals_at_the_full_recompute_while_time_passes_their_rows(seed):
    """The events are dated from 24 to 27 February, so a batch mixes rows that are due with rows ahead."""
    books, rows = RandomBooks(seed), 0
    instants = [dt.datetime(2026, 2, day, hour, tzinfo=dt.UTC) for day in range(24, 28) for hour in (9, 10)]
    live, one_by_one = (LiveAssessment(books.entity, instants[0]) for _ in range(2))
    for each in (live, one_by_one):
        each.add(books.parsed())
    for now in instants:
        events = [books.random_event() for _ in range(25)]
        assert live.result() == one_by_one.result()
        assert live.is_current(now) == one_by_one.is_current(now)
        for each in (live, one_by_one):
            each.advance(now)
        assert live.result() == one_by_one.result()
        one_by_one.add(events)
        for each in in_columns(events):
            rows += len(each) if isinstance(each, Batch) else 0
            live.add([each])
            assert live.totals.sums == full_totals(live.day).sums
        assert live.held_back.first_after(now, 3) == one_by_one.held_back.first_after(now, 3)
    assert rows > 40
    live.advance(NOON)
    assert live.result() == assess(books.parsed(), books.entity, dt.date.fromisoformat(DAY))


def test_the_indexes_of_a_large_book_find_every_dependant():
    books = RandomBooks(1)
    for number in range(1500):
        books.counterparty(f"x{number}", "sme", group=f"y{number // 2}").trade(
            f"x{number}", account=f"x{number}"
        )
        books.position(f"x{number}", "loan", 1, counterparty=f"x{number}").settle(f"x{number}", "both")
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    assert live.totals.sums
    for _ in range(150):
        live.add([books.random_event()])
    assert live.totals.sums == full_totals(live.day).sums


@seeded(8)
@given(st.randoms(use_true_random=False), st.sampled_from(["credit", "everything-2"]))
def test_splitting_positions_in_two_changes_no_total(random, name):
    events = [json.loads(line) for line in case_lines(name)]
    restated = [event["id"] for event in events if event["type"] in ("position", "removal")]
    for event in list(events):
        # Past due, the floor of the base and settlements all look at single positions.
        alone = {"past_due_since", "deferred_income", "quantity"} & event.keys()
        matured = (event.get("maturity_date") or "9999") < event["at"]
        if (
            event["type"] == "position"
            and event["id"][0] == "p"
            and restated.count(event["id"]) == 1
            and not (alone or matured)
        ):
            part = (Decimal(event["amount"]) * random.randint(0, 100) / 100).quantize(Decimal("0.01"))
            other = {"id": f"{event['id']}b", "event_id": f"{event['event_id']}b", "amount": str(part)}
            if part >= 0 and Decimal(event["amount"]) > 0:
                events.append(event | other | {"provisions": None, "general_reserves": None})
                event["amount"] = str(Decimal(event["amount"]) - part)
    expected = expected_closes(name)[0]
    parsed = [parse_event(json.dumps(event)) for event in events]
    assert figures(assess(parsed, "test-eg", dt.date.fromisoformat(expected["date"])), expected) == expected


@seeded(15)
@given(st.integers(LARGEST_CENTS - 1000, LARGEST_CENTS), st.integers(1, 300))
def test_amounts_near_the_maximum_add_up_exactly(cents, count):
    amount = f"{cents // 100}.{cents % 100:02}"
    books = Books().counterparty("a", "sme").counterparty("broker", "ecb").position("depot", "equity", 0)
    for number in range(count):
        books.position(f"s{number}", "securitisation", amount, general_reserves=amount)
        books.position(f"l{number}", "loan", amount, counterparty="a", provisions=amount)
    rows = books.trade("T", quantity=amount, price=10**14, position="depot").settle("T", "both").close().rows
    assert Fraction(rows["0260"]) * 100 == 2 * cents * count
    assert abs(Fraction(rows["0220"]) * 100 - Fraction(8 * cents * count, 100)) <= Fraction(1, 2)
    assert Fraction(rows["0250"]) * 100 == 8 * cents * 10**12
