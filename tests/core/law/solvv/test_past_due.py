"""§§ 25(8), (15), (16) and 39. Expected figures are weighted values."""

import pytest

from tests.support.books import Books
from tests.support.running_totals import assert_running_totals_hold

DATE = "2013-03-20"
HOME = {"use": "residential", "amount": 600_000, "lending_value": 1_000_000}
CASH = {"kind": "financial", "asset": {"kind": "cash"}}
STATE = {"kind": "guarantee", "provider": "state"}
BANK = {"kind": "guarantee", "provider": "bank"}


def bank(method="comprehensive"):
    books = Books(regime="solvv", at="2013-03-18T08:00:00+01:00", collateral_method=method).country("DE", 0)
    books.counterparty("state", "central_government").counterparty("bank", "institution")
    return books.counterparty("debtor", "corporate")


def overdue(protection, amount, method="comprehensive", **loan):
    books = bank(method).position(
        "L", "loan", 900_000, counterparty="debtor", past_due_since="2012-11-20", **loan
    )
    return books.add("protection", id="P", position="L", amount=amount, **protection)


def weighted(books):
    result = books.close(DATE)
    assert not result.gaps
    return result.components.credit * 100 / 8


@pytest.mark.parametrize(
    ("books", "expected"),
    [
        (overdue(CASH, 600_000, provisions=100_000), 300_000),
        (overdue(CASH, 600_000, "simple", provisions=75_000), 300_000),
        (overdue(CASH, 600_000, provisions="74999.99"), 450_000),
        (overdue(BANK, 500_000, provisions=100_000), 100_000 + 400_000),
        (overdue(BANK | {"requirements_met": False}, 500_000, provisions=100_000), 1_350_000),
    ],
)
def test_provisions_are_compared_with_the_unsecured_part(books, expected):
    assert weighted(books) == expected


@pytest.mark.parametrize(
    ("protection", "amount", "provisions", "expected"),
    [
        (STATE, 100_000, 0, 600_000 + 200_000 * 1.5),
        (STATE, 100_000, 50_000, 600_000 + 200_000),
        (STATE, 100_000, 75_000, 600_000 + 200_000),
        (STATE, 500_000, 0, 400_000),
        (CASH, 500_000, 0, 400_000),
        (BANK, 2_000_000, 0, 180_000),
        (BANK, 500_000, 225_000, 100_000 + 400_000 * 0.5),
    ],
)
def test_a_protection_serves_an_overdue_mortgage_from_its_uncovered_part_on(
    protection, amount, provisions, expected
):
    books = overdue(protection, amount, mortgage=HOME, provisions=provisions)
    assert weighted(books) == expected


def test_the_running_totals_follow_a_guarantee_that_two_overdue_loans_share():
    books = overdue(STATE, 1_000_000, mortgage=HOME, provisions=50_000)
    books.position(
        "M", "loan", 800_000, counterparty="debtor", past_due_since="2012-11-20", provisions=30_000
    )
    books.add("protection_link", id="PM", protection="P", position="M")
    assert weighted(books) == 600_000 + 100_000
    assert_running_totals_hold(books, DATE)


@pytest.mark.parametrize(("due", "expected"), [("2012-12-19", 1500), ("2012-12-20", 1000)])
def test_a_claim_still_owed_after_its_maturity_is_past_due_after_90_days(due, expected):
    assert weighted(bank().position("L", "loan", 1000, counterparty="debtor", maturity_date=due)) == expected


def test_such_a_claim_under_internal_ratings_should_be_in_default():
    books = bank().position(
        "L",
        "loan",
        1000,
        counterparty="debtor",
        maturity_date="2012-12-01",
        irb={"class": "corporate", "pd": "0.01"},
    )
    assert "default_not_stated" in [each.code for each in books.close(DATE).warnings]


def test_a_covered_bond_weighs_no_more_than_a_plain_claim_on_its_issuer():
    books = bank().counterparty("kfw", "institution", treated_as="central_government")
    assert weighted(books.position("B", "covered_bond", 1000, counterparty="kfw")) == 0
    assert weighted(books.position("C", "covered_bond", 1000, counterparty="bank")) == 100


def test_a_prepaid_expense_with_a_debtor_is_a_claim_on_that_debtor():
    assert weighted(bank().position("P", "prepaid_expense", 1000, counterparty="bank")) == 200
