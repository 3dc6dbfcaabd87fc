import datetime as dt
import json

import pytest

from core.answers.outlook.forecast import forecast
from core.answers.outlook.headroom import headroom
from core.answers.outlook.movement import movement
from core.answers.outlook.stress import stress
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import Replay, full_result
from core.basics.errors import Refused
from core.law.regimes import ruled_day
from solvwatch.files.proposals import read_proposal, read_scenarios
from tests.support.books import DAY, Books, euros
from tests.support.cases import case_events, expected_closes
from tests.support.monitors import date
from tests.support.random_books import RandomBooks


def standpoint(events, day=DAY):
    return Standpoint.of_close(Replay(events[0].entity, events, date(day)).close_of(date(day)))


def proposed(start, *events):
    return read_proposal("\n".join(map(json.dumps, events)).encode(), start.day.entity, start.now)


def random_books(seed):
    books = RandomBooks(seed)
    for _ in range(70):
        books.random_event()
    return books


@pytest.mark.parametrize("seed", range(8))
def test_a_what_if_equals_the_close_with_those_events_and_leaves_no_trace(seed):
    books = random_books(seed)
    start = standpoint(books.parsed())
    before, ids = start.result, {name: len(names) for name, names in start.day.book.names.items()}
    answer = start.what_if(
        [books.random_event() for _ in range(9)] + books.position("new", "cash", 1).parsed()[-1:]
    )
    assert (answer.before, answer.after) == (before, books.close())
    assert full_result(ruled_day(books.entity, start.day.book, date(DAY))) == before
    assert {name: len(names) for name, names in start.day.book.names.items()} == ids


def test_the_largest_building_is_the_one_whose_rounded_charge_just_fits():
    start = standpoint(Books().parsed())
    room = headroom(
        start, proposed(start, {"type": "position", "id": "new", "kind": "property", "amount": 5})
    )
    # 8 % of 12,500,000.06 rounds to 1,000,000.00; 1,000,000 / 1.05 is 952,380.952.
    assert [limit.largest for limit in room.limits] == [euros("12500000.06"), euros("11904761.93")]


def test_cash_has_no_limit_and_a_book_in_breach_no_room():
    cash = {"type": "position", "id": "new", "kind": "cash", "amount": 5}
    sound, short = standpoint(Books().parsed()), standpoint(Books().position("a", "property", 10**8).parsed())
    limits = [headroom(start, proposed(start, cash)).limits[0] for start in (sound, short)]
    assert [(limit.largest, limit.unlimited) for limit in limits] == [(None, True), (None, False)]


def test_the_forecast_of_31_march_names_2_april_the_trade_and_the_shortfall():
    found = forecast(standpoint(case_events("cooperative"), "2026-03-31"))
    assert (found.first_breach.date, found.first_breach.shortfall) == (date("2026-04-02"), 2_058_880)
    assert [(cause.subject, cause.amount) for cause in found.first_breach.causes] == [
        ("trade:T1", -2_952_000)
    ]
    assert [day.date.day for day in found.days[:3]] == [1, 2, 7]
    assert len(found.days) == 30


@pytest.mark.parametrize(
    ("events", "day"),
    [(case_events("everything-1"), "2026-03-28"), (random_books(3).parsed(), DAY)],
    ids=["case", "random"],
)
def test_each_day_of_the_forecast_equals_the_full_recompute_of_that_date(events, day):
    start = standpoint(events, day)
    for ahead in forecast(start).days:
        full = full_result(ruled_day(start.day.entity, start.day.book, ahead.date))
        assert (ahead.status, ahead.requirement, ahead.surplus) == (
            full.status,
            full.requirement,
            full.surplus,
        )


def test_the_move_into_the_breach_is_split_by_its_causes():
    moved = movement("nord-eg", case_events("cooperative"), date("2026-03-26"), date("2026-04-02"))
    # Time: 2,970,000 in full instead of at 1.6 %. Price: 30,000 more. Positions: 8 % of 16,000,000.
    assert dict(moved.parts) == {
        "time": -2_922_480,
        "prices_and_rates": -30_000,
        "positions": -1_280_000,
        "own_funds": 0,
    }
    assert [cause.subject for cause in moved.causes] == ["trade:T1", "position:new-build"]


def test_the_parts_add_up_to_the_change_between_the_expected_closes():
    first, *_, last = expected_closes("everything-2")
    moved = movement("test-eg", case_events("everything-2"), date(first["date"]), date(last["date"]))
    assert (
        sum(dict(moved.parts).values())
        == moved.surplus_change
        == euros(last["surplus"]) - euros(first["surplus"])
    )


def test_a_scenario_shocks_currencies_prices_and_own_funds():
    books = Books().rates(USD=2).price("oil", 10).position("stake", "equity", 1_000_000, currency="USD")
    start = standpoint(books.position("tank", "commodity", None, instrument="oil", quantity=100).parsed())
    scenario = (
        b'[{"name": "x", "currencies_pct": {"USD": 25}, "prices_pct": {"*": -50}, "own_funds_pct": -10}]'
    )
    rows = stress(start, read_scenarios(scenario)).scenarios[0].result.rows
    assert (rows["0250"], rows["0320"], rows["0330"], rows["0120"]) == (50_000, 50_000, 90, 900_000)
    assert len(stress(start).scenarios) == 6
    with pytest.raises(Refused, match="no rate is known for UDS"):
        stress(start, read_scenarios(b'[{"name": "x", "currencies_pct": {"UDS": 25}}]'))


@pytest.mark.parametrize(
    ("body", "named"),
    [
        (b"", "between 1"),
        (b'\n{"type":"x"}', "line 2: type"),
        (b'{"type":"own_funds","entity":"b","member_capital":1,"reserves":1}', "of 'b'"),
    ],
)
def test_a_bad_proposal_is_refused_by_line(body, named):
    with pytest.raises(Refused, match=named):
        read_proposal(body, "a", dt.datetime(2026, 1, 1, tzinfo=dt.UTC))
