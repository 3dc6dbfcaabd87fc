"""§§ 96(2) and 185(4): the maturity of a netting set, and its collateral under the simple method."""

import pytest

from tests.support.books import Books
from tests.support.running_totals import assert_running_totals_hold

DATE = "2013-03-20"
OWN = {"class": "corporate", "pd": "0.01", "lgd": "0.45"}
BUND = {"kind": "sovereign_debt", "issuer": "state", "quality_step": 1, "maturity_date": "2020-01-01"}


def bank(**options):
    books = Books(regime="solvv", at="2013-03-18T08:00:00+01:00", **options).counterparty("c", "corporate")
    books.rates(DATE, USD="2")
    return books.add("netting_agreement", id="N", counterparty="c", legal_opinion_date="2013-01-01")


def swap(books, id, notional, due, value=0, **fields):
    terms = {"counterparty": "c", "risk_class": "interest_rate", "form": "swap", "netting_set": "N"}
    terms |= {"trade_date": "2013-01-02", "maturity_date": due, "notional": notional, "market_value": value}
    return books.add("trade", id=id, product="derivative", **terms | fields)


def credit(books):
    return books.close(DATE).components.credit


def of_a_loan(amount, years, **irb):
    terms = OWN | {"maturity_years": years} | irb
    return pytest.approx(
        float(credit(bank().position("L", "loan", amount, counterparty="c", irb=terms))), abs=0.01
    )


def test_derivatives_take_the_average_of_their_terms_before_floor_and_cap():
    # 73 days on 3 million and ten years on 1 million: 2.65 years. The base is 100,000 + 1.5 % of 1 million.
    books = swap(bank(), "short", 3_000_000, "2013-06-01", 100_000, irb=OWN)
    swap(books, "long", 2_000_000, "2023-03-18", currency="USD", irb=OWN)
    assert float(credit(books)) == of_a_loan(115_000, "2.65")
    assert_running_totals_hold(books, DATE)


def test_the_average_is_at_least_a_year_and_needs_own_estimates():
    assert float(credit(swap(bank(), "a", 1, "2013-06-01", 100_000, irb=OWN))) == of_a_loan(100_000, 1)
    supervisory = {"class": "corporate", "pd": "0.01"}
    assert float(credit(swap(bank(), "a", 1, "2013-06-01", 100_000, irb=supervisory))) == of_a_loan(
        100_000, "2.5"
    )


def test_repos_take_the_average_of_claims_and_obligations():
    books = bank().add("netting_terms", id="N", covers="repos")
    legs = {"counterparty": "c", "netting_set": "N"}
    books.position("given", "receivable", 600_000, maturity_date="2013-06-01", irb=OWN, **legs)
    books.position("owed", "liability", 200_000, maturity_date="2014-03-20", **legs)
    # (3 × 73 + 365) / 4 = 146 days
    assert float(credit(books)) == of_a_loan(400_000, "0.4", short_term=True)


def collateralised(asset, amount=60_000, currency="EUR", **terms):
    books = swap(bank(collateral_method="simple"), "a", 1_000_000, "2013-06-01", 100_000)
    held = [{"asset": asset, "amount": amount, "currency": currency}]
    books.add("netting_terms", id="N", covers="derivatives", received_collateral=held, **terms)
    return books.counterparty("state", "central_government")


@pytest.mark.parametrize(
    ("books", "weighted"),
    [
        (collateralised({"kind": "cash"}), 40_000),
        (collateralised({"kind": "cash"}, 500_000), 0),
        (collateralised({"kind": "cash"}, currency="USD"), 70_000 + 6000),
        (collateralised(BUND), 40_000 + 6000),
        (collateralised(BUND, revaluation_days=5), 100_000 - 48_000),
        (collateralised({"kind": "gold"}), 40_000 + 12_000),
        (collateralised(BUND | {"issuer": "nobody"}), 100_000),
        (collateralised({"kind": "listed_equity"}), 100_000),
    ],
)
def test_the_simple_method_weighs_what_collateral_covers_of_derivatives(books, weighted):
    assert credit(books) == weighted * 8 // 100


def test_the_running_totals_follow_the_issuer_of_collateral():
    assert_running_totals_hold(collateralised(BUND), DATE)
