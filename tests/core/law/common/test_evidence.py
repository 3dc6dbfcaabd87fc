import datetime as dt
import json

import pytest

from core.assessment.compaction import compact
from core.assessment.full import Replay, assess, full_totals
from core.assessment.live import LiveAssessment
from core.assessment.loads import Coverage, Sending, Statement, resolve
from core.assessment.overlaps import kinds_stated_twice
from core.law.common.evidence.ages import ages
from tests.support.banks import bank
from tests.support.books import DAY, Books


def housed(**options):
    """Stated on 5 January 2026, with a ratio of 20 %."""
    return Books(**options).position("house", "property", 5_000_000)


def verdicts(books, code, *dates):
    closes = map(books.close_as_stated, dates)
    return [
        "gap" if code in codes(close.gaps) else "warning" if code in codes(close.warnings) else None
        for close in closes
    ]


def codes(findings):
    return [finding.code for finding in findings]


def test_a_book_without_a_positive_asset_is_incomplete():
    books = Books().position("owed", "liability", 5).position("till", "cash", 0)
    books.counterparty("c", "corporate").position("promised", "guarantee", 9, counterparty="c")
    close = books.close_as_stated("2026-01-06")
    assert (close.status, codes(close.gaps), close.rows["0270"]) == ("incomplete", ["no_assets"], 0)
    close = housed().close_as_stated("2026-01-06")
    assert (close.status, close.gaps, close.warnings) == ("compliant", [], [])


@pytest.mark.parametrize(
    ("code", "dates", "expected"),
    [
        ("stale_ledger", "2026-02-19 2026-02-20 2026-07-07 2026-07-08", [None, "warning", "warning", "gap"]),
        ("stale_own_funds", "2027-07-05 2027-07-06", [None, "gap"]),
        (
            "stale_operating_years",
            "2026-12-30 2026-12-31 2027-06-30 2027-07-01",
            [None, "warning", "warning", "gap"],
        ),
    ],
)
def test_an_input_becomes_too_old_on_the_day_that_its_age_announces(code, dates, expected):
    dates = dates.split()
    assert verdicts(housed(), code, *dates) == expected
    first = dt.date(2026, 1, 6)
    day = Replay("test-eg", housed().parsed(), first).close_of(first)
    [age] = [each for each in ages(day, full_totals(day)) if f"stale_{each.input}" == code]
    assert str(age.gap_from) == dates[-1]
    assert age.warning_from == (dt.date.fromisoformat(dates[1]) if "warning" in expected else None)


def test_an_entity_may_allow_its_ledger_less_time():
    assert verdicts(housed(ledger_max_age_days=3), "stale_ledger", "2026-01-08", "2026-01-09") == [
        None,
        "gap",
    ]


def test_a_bank_needs_recent_inputs_too():
    close = bank(200_000).close_as_stated("2015-03-02")
    assert set(codes(close.gaps)) == {"stale_ledger", "stale_own_funds", "stale_operating_years"}


def test_a_position_sent_by_mistake_and_removed_does_not_refresh_the_ledger():
    books = housed().position("slip", "cash", 1, at="2026-03-01T08:00:00Z")
    live = LiveAssessment("test-eg", dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC))
    live.add(books.parsed())
    assert live.result().warnings == []
    live.add(books.add("removal", of="position", id="slip", at="2026-03-01T09:00:00Z").parsed()[-1:])
    assert codes(live.result().warnings) == ["stale_ledger"]
    assert live.result() == books.close_as_stated()


def test_compaction_keeps_the_date_of_the_ledger():
    books = housed().counterparty("broker", "corporate")
    for trade, at in (("T", "2026-01-07T09:00:00Z"), ("U", "2026-02-10T09:00:00Z")):
        books.trade(trade, position="depot", account="giro").settle(trade, "both", id=f"s{trade}", at=at)
    for id in ("depot", "giro"):
        books.add("removal", of="position", id=id, at="2026-02-11T09:00:00Z")
    events, date = books.parsed(), dt.date.fromisoformat(DAY)
    compacted = compact(events, date)
    kept = [event for event in events if event.event_id in compacted.kept]
    assert len(kept) < len(events)
    assert assess(kept, "test-eg", date) == books.close_as_stated()
    removal = books.add("removal", of="settlement", id="sU", at=f"{DAY}T09:00:00Z").parsed()[-1]
    assert compacted.omissions.matter_to(removal)


def swap(books, market_value=0):
    terms = {"product": "derivative", "risk_class": "interest_rate", "form": "swap", "notional": 1000}
    terms |= {"market_value": market_value, "trade_date": "2026-01-05", "maturity_date": "2030-01-05"}
    return books.counterparty("bank", "institution").add("trade", id="swap", counterparty="bank", **terms)


def test_a_market_value_ages_from_its_latest_valuation():
    books = swap(housed())
    assert verdicts(books, "stale_valuation", "2026-02-19", "2026-02-20") == [None, "warning"]
    books.add("valuation", id="swap", market_value=1, at="2026-01-06T08:00:00Z")
    assert verdicts(books, "stale_valuation", "2026-02-20", "2026-02-21") == [None, "warning"]


def test_a_debtor_outside_the_eea_needs_its_country():
    books = housed().counterparty("zurich", "institution", "CH").counterparty("wien", "institution", "AT")
    for debtor in ("zurich", "wien"):
        books.position(debtor, "deposit", 100, counterparty=debtor)
    assert [(each.code, each.subject) for each in books.close().warnings] == [
        ("no_country_list", "country:CH")
    ]
    assert books.country("CH").close().warnings == []


def in_thousands():
    year = {"savings_deposits": [20_000] * 4, "savings_interest": 200_000, "bank_liabilities": [1] * 4}
    return housed().add("operating_year", year=2025, bank_interest=0, **year)


@pytest.mark.parametrize(
    ("books", "subjects"),
    [
        (Books().position("house", "property", 999_000), ["ratio"]),
        (Books().position("house", "property", 1_000_000), []),
        (housed().trade("T").price("bond", "20"), ["trade:T"]),
        (housed().trade("T").price("bond", "0.05"), ["trade:T"]),
        (housed().trade("T").price("bond", "19.99"), []),
        (housed().position("d", "deposit", 1, counterparty="unknown", cleared=True), ["position:d"]),
        (swap(housed(), -1001), ["trade:swap"]),
        (in_thousands(), ["operating_year:2025"]),
        (housed().add("own_funds", member_capital=1, reserves=10**6, departing_members=2), ["own_funds"]),
    ],
)
def test_implausible_figures_are_named(books, subjects):
    assert [each.subject for each in books.close().warnings if each.code == "implausible"] == subjects


@pytest.mark.parametrize(
    ("books", "unknown"),
    [
        (housed().position("abroad", "equity", 5, currency="USD"), {"0250", "0310", "0320"}),
        (housed().position("abroad", "property", 5, currency="USD"), {"0310", "0320"}),
        (housed().position("bars", "gold", None, quantity=1), {"0310", "0320"}),
        (housed().position("oil", "commodity", None, instrument="oil", quantity=1), {"0310", "0330"}),
        (housed().trade("late"), {"0290"}),
        (housed().without("operating_year"), {"0300"}),
    ],
)
def test_a_row_that_lacks_an_input_is_null_unless_it_holds_something(books, unknown):
    close = books.close()
    assert {row for row, value in close.rows.items() if value is None} == {"0360", *unknown}
    assert (close.status, close.requirement, close.shortfall) == ("incomplete", 400_000, 0)


def test_a_banks_currency_position_is_null_without_its_rate():
    close = bank(200_000).without("fx_rates").close("2013-03-04")
    assert (close.rows["6010"], close.rows["6000"], close.market_if_known) == (None, None, None)


def test_a_load_beside_a_ledger_names_the_kinds_that_both_state():
    def sending(books, load, source=None):
        statements = [
            Statement.of(json.dumps(each | {"event_id": each["id"]}).encode()) for each in books[5:]
        ]
        return Sending(statements, load, source, source and Coverage(at="2026-01-05T07:00:00Z"))

    def twice(earlier, coming):
        return kinds_stated_twice([earlier], coming, resolve("test-eg", [earlier, coming]))

    ledger = sending(housed().position("2740", "deposit", 9, counterparty="b").events, "1", "ledger")
    loose = sending(Books().position("fixed", "deposit", 9, counterparty="b").events, "2")
    joined = sending(Books().position("fixed", "deposit", 9, counterparty="b", details="2740").events, "2")
    assert [twice(ledger, loose), twice(loose, ledger), twice(ledger, joined)] == [
        ["deposit"],
        ["deposit"],
        [],
    ]
