import datetime as dt
from decimal import Decimal

import pytest

from core.answers.outlook.what_if import Standpoint
from core.assessment.full import assess
from core.assessment.live import LiveAssessment
from core.law.common.ledger import booked_balances
from tests.support.books import DAY, Books
from tests.support.random_books import RandomBooks

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


def test_a_busy_account_follows_settlements_corrections_and_its_ledger_figure():
    books = Books().counterparty("broker", "institution").position("till", "other_asset", 100_000)
    for number in range(40):
        books.trade(f"t{number}", account="till").settle(f"t{number}", "both", id=f"s{number}")
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())

    def held_after_last_event():
        live.add(books.parsed()[-1:])
        return live.result().components.credit / Decimal("0.08")

    assert held_after_last_event() == 60_000
    assert live.book.net_movements
    books.settle("t0", "both", id="s0", revision=1, quantity="1000")
    assert held_after_last_event() == 60_000
    books.trade("t1", account="till", price="3", revision=1)
    assert held_after_last_event() == 58_000
    books.add("removal", of="trade", id="t2", revision=1)
    assert held_after_last_event() == 59_000
    books.position("till", "other_asset", 7_000, at="2026-02-02T08:00:00+01:00")
    assert held_after_last_event() == 7_000


@pytest.mark.parametrize("seed", range(4))
def test_kept_movements_equal_a_fresh_replay_through_events_and_what_ifs(seed, monkeypatch):
    monkeypatch.setattr(booked_balances, "_BUSY_TRADES", 1)
    books = RandomBooks(seed)
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    for _ in range(80):
        event = books.random_event()
        Standpoint.of_live(live).what_if([event])
        live.add([event])
        assert live.result() == assess(books.parsed(), books.entity, dt.date.fromisoformat(DAY))
