from decimal import Decimal

import pytest

from core.basics.errors import Refused
from tests.support.books import Books


def codes(findings):
    return [(finding.code, finding.subject) for finding in findings]


def buildings(**options):
    return Books(**options).position("a", "property", 600_000).position("b", "property", 400_000)


def test_depreciation_lowers_the_buildings_and_nothing_else():
    books = buildings().position("afa", "property", -700_000, contra=True).position("x", "inventory", 50_000)
    close = books.close()
    assert (close.rows["0270"], close.gaps) == (Decimal("28000.00"), [])  # 8 % of 350,000


def test_a_bank_lowers_them_too():
    books = buildings(regime="solvv").position("afa", "property", -700_000, contra=True)
    assert books.close().components.credit == Decimal("24000.00")


@pytest.mark.parametrize("regime", ["wusolvv", "solvv"])
def test_a_negative_building_is_a_gap_and_counts_as_nothing(regime):
    close = buildings(regime=regime).position("afa", "property", -700_000).close()
    assert close.components.credit == Decimal("80000.00")
    assert ("negative_asset", "position:afa") in codes(close.gaps)


def test_an_overdraft_and_a_tenant_in_credit_are_no_gap():
    books = Books().counterparty("c", "corporate")
    books.position("d", "deposit", -5, counterparty="c").position("r", "receivable", -5, counterparty="c")
    assert books.close().gaps == []


@pytest.mark.parametrize(("amount", "gaps"), [("-1000000", 0), ("-1000000.01", 1)])
def test_contra_amounts_may_not_exceed_what_they_lower(amount, gaps):
    close = buildings().position("afa", "property", amount, contra=True).close()
    assert close.components.credit == 0
    assert codes(close.gaps) == [("negative_asset", "position:afa")] * gaps


def test_the_lowest_weight_is_lowered_first_and_only_of_the_same_debtor():
    books = Books().counterparty("bank", "institution").counterparty("other", "institution")
    books.position("term", "deposit", 500_000, counterparty="bank", on_demand=False)
    books.position("giro", "deposit", 100_000, counterparty="bank")
    books.position("elsewhere", "deposit", 100_000, counterparty="other")
    books.position("less", "deposit", -150_000, counterparty="bank", contra=True)
    assert books.close().rows["0200"] == Decimal("37600.00")  # 8 % of 450,000 + 20 % of 100,000


def test_the_retail_limit_sees_the_lowered_claims():
    books = Books().counterparty("p", "natural_person").position("l", "loan", 1_200_000, counterparty="p")
    books.position("less", "loan", -200_000, counterparty="p", contra=True)
    assert books.close().components.credit == Decimal("60000.00")  # 8 % of 75 % of 1,000,000


@pytest.mark.parametrize(("contra", "charge"), [(True, "24000.00"), (False, "40000.00")])
def test_the_currency_position_takes_the_lowered_balance(contra, charge):
    books = Books().rates(USD="2").position("a", "property", 1_000_000, currency="USD")
    books.position("afa", "property", -400_000, currency="USD", contra=contra)
    assert books.close().components.market == Decimal(charge)


def test_a_positive_contra_amount_is_refused():
    with pytest.raises(Refused, match="negative amount"):
        Books().position("afa", "property", 1, contra=True).parsed()
