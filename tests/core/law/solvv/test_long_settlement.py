"""§ 11(3). The broker is an unrated company, so the requirement is 8 % of the base."""

import pytest

from tests.support.books import Books
from tests.support.running_totals import assert_running_totals_hold

DATE = "2013-03-20"
DOLLARS = {"product": "fx", "instrument": "USD", "quantity": 10_000_000, "price": "0.75"}
BONDS = {"quantity": 1_000_000, "price": "1", "position": "held"}


def bank(**trade):
    books = Books(regime="solvv", at="2013-03-18T08:00:00+01:00").counterparty("broker", "corporate")
    books.counterparty("ccp", "central_counterparty").counterparty("state", "central_government")
    books.rates(DATE, USD="1.25").price("bond", "1.02", DATE)
    return books.trade("T", **{"trade_date": "2013-03-18", "settlement_date": "2013-09-02"} | trade)


def held(books, kind="bond", issuer="state", **fields):
    return books.position("held", kind, 0, counterparty=issuer, instrument="bond", **fields)


def base(books, date=DATE):
    return books.close(date).components.credit * 100 / 8


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, 500_000 + 80_000),
        ({"side": "sell"}, 80_000),
        ({"side": "sell", "price": "0.82"}, 200_000 + 80_000),
        ({"settlement_date": "2014-09-02"}, 500_000 + 400_000),
        ({"book": "trading"}, 580_000),
        ({"counterparty": "ccp"}, 0),
        ({"settlement_date": "2013-03-25"}, 0),
        ({"settlement_date": "2013-03-26"}, 580_000),
        ({"settlement_date": "2013-03-21", "usual_settlement_days": 2}, 580_000),
        ({"settlement_date": "2013-03-20", "usual_settlement_days": 2}, 0),
    ],
)
def test_a_trade_that_settles_late_counts_as_a_derivative(fields, expected):
    assert base(bank(**DOLLARS | fields)) == expected


def test_holidays_do_not_make_a_settlement_long():
    easter = {"trade_date": "2013-03-25", "settlement_date": "2013-04-03"}
    assert base(bank(**DOLLARS | easter), "2013-03-25") == 0


def test_only_what_is_open_counts():
    books = bank(**DOLLARS).settle("T", "both", quantity=5_000_000, at="2013-03-19T10:00:00+01:00")
    assert base(books) == 290_000


def test_a_security_takes_the_add_on_of_its_kind_and_a_purchase_counts_itself():
    assert base(held(bank(**BONDS), maturity_date="2020-01-01")) == 20_000 + 15_300
    assert base(held(bank(**BONDS), issuer="broker", maturity_date="2015-01-01")) == 25_100 + 1_000_000
    assert base(held(bank(**BONDS, side="sell"), "equity", "broker")) == 61_200


def test_a_security_that_nothing_describes_takes_the_highest_add_on_and_is_named():
    bought, sold = (bank(quantity=1_000_000, side=side) for side in ("buy", "sell"))
    assert (base(bought), base(sold)) == (20_000 + 102_000 + 1_000_000, 102_000)
    assert "security_not_described" in [gap.code for gap in bought.close(DATE).gaps]
    assert "security_not_described" in [each.code for each in sold.close(DATE).warnings]


def test_the_running_totals_follow_the_price_the_security_and_its_issuer():
    books = held(bank(**BONDS), issuer="new", maturity_date="2020-01-01")
    books.counterparty("new", "institution").price("bond", "0.9", DATE, at="2013-03-19T10:00:00+01:00")
    held(books, "equity", "new", at="2013-03-19T10:00:00+01:00")
    assert_running_totals_hold(books, DATE)
