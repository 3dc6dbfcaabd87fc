from decimal import Decimal

import pytest

from tests.support.books import Books, apart_from_ratio

NEXT_MONTH = "2026-02-05T08:00:00+01:00"


def outcome(books):
    """The weighted assets, and the codes of all findings."""
    close = books.close()
    findings = apart_from_ratio([*close.gaps, *close.warnings])
    return close.components.credit / Decimal("0.08"), [each.code for each in findings]


def deposits(ledger=1000):
    """The list weighs 600 + 20 % of 400."""
    books = Books().counterparty("banks", "institution").counterparty("bank", "institution")
    books.position("2740", "deposit", ledger, counterparty="banks", on_demand=False)
    books.position("long", "deposit", 600, counterparty="bank", on_demand=False, details="2740")
    return books.position("short", "deposit", 400, counterparty="bank", details="2740")


def test_a_list_counts_in_place_of_its_account():
    assert outcome(deposits()) == (680, [])


def test_a_difference_is_shown_with_both_figures():
    assert outcome(deposits(1100)) == (680, ["detail_difference"])
    message = deposits(1100).close().warnings[0].message
    assert "EUR 1,100.00" in message
    assert "EUR 1,000.00" in message


@pytest.mark.parametrize(("balance", "weighted"), [(1500, 1180), (900, 680)])
def test_what_a_newer_ledger_has_gained_counts_beside_the_old_list(balance, weighted):
    books = deposits().position(
        "2740", "deposit", balance, counterparty="banks", on_demand=False, at=NEXT_MONTH
    )
    assert outcome(books) == (weighted, ["detail_difference"])


def test_the_account_counts_again_once_its_list_is_removed():
    books = deposits().add("removal", of="position", id="long").add("removal", of="position", id="short")
    assert outcome(books) == (1000, [])


def test_a_list_of_an_unknown_account_counts_with_a_warning():
    assert outcome(deposits().add("removal", of="position", id="2740")) == (680, ["detail_unknown"])


def test_a_circle_loses_no_amount():
    books = Books().position("a", "property", 100, details="b").position("b", "property", 200, details="a")
    assert outcome(books.position("c", "property", 400, details="c")) == (700, ["detail_circle"] * 3)


def test_a_chain_counts_its_last_list_alone():
    books = Books().position("a", "property", 100).position("b", "property", 100, details="a")
    assert outcome(books.position("c", "property", 100, details="b")) == (100, [])


@pytest.mark.parametrize("listed", [1000, 700], ids=["at cost", "at book value"])
def test_depreciation_is_taken_off_once(listed):
    books = Books().position("0010", "property", 1000).position("0019", "property", -300, contra=True)
    assert outcome(books.position("house", "property", listed, details="0010")) == (700, [])


def test_the_contra_position_of_a_replaced_account_is_no_gap_and_lowers_no_other_debtor():
    books = Books().counterparty("all", "corporate").counterparty("one", "corporate")
    books.position("2000", "receivable", 1000, counterparty="all")
    books.position("2090", "receivable", -300, counterparty="all", contra=True)
    assert outcome(books.position("i", "receivable", 1000, counterparty="one", details="2000")) == (1000, [])


def test_a_list_in_another_currency_is_compared_at_the_rate_of_the_day():
    books = Books().rates(USD="2").position("depot", "equity", 1000)
    assert outcome(books.position("share", "equity", 2000, currency="USD", details="depot")) == (1000, [])
