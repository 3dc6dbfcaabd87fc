"""An unrated corporate weighs 100 %, so the requirement is 8 % of the net base."""

import datetime as dt
from decimal import Decimal

import pytest

from core.assessment.incremental import carry
from core.book.book import Book
from core.engine.day import whole_book
from core.engine.lines import Totals
from core.law.capital import CAPITAL
from core.law.regimes import regime_of, ruled_day
from tests.support.books import Books

DATE = "2012-03-05"
IRB = {"class": "corporate", "pd": "0.01"}
BOND = {"kind": "sovereign_debt", "quality_step": 1, "maturity_date": "2015-01-01"}


def bank(agreement=None, **options):
    books = Books(regime="solvv", at="2012-01-05T08:00:00+01:00", **options).counterparty("c", "corporate")
    books.rates(DATE, USD="2")
    terms = {"counterparty": "c", "legal_opinion_date": "2011-01-01"} | (agreement or {})
    return books.add("netting_agreement", id="N", **terms)


def swap(books, id, value, **fields):
    terms = {"counterparty": "c", "risk_class": "interest_rate", "form": "swap", "notional": 1_000_000}
    terms |= {"trade_date": "2012-01-05", "maturity_date": "2015-01-05", "netting_set": "N"}
    return books.add("trade", id=id, product="derivative", market_value=value, **terms | fields)


def two_swaps(books, **fields):
    return swap(swap(books, "a", 100_000, **fields), "b", -60_000, **fields)


def leg(books, id, kind, amount, due="2014-03-05", **fields):
    terms = {"counterparty": "c", "netting_set": "N", "start_date": "2011-01-01", "maturity_date": due}
    return books.position(id, kind, amount, **terms | fields)


def credit(books):
    return books.close(DATE).components.credit


def on(base):
    return round(Decimal(base) * Decimal("0.08"), 2)


def said(findings):
    return " ".join(finding.message for finding in findings)


def test_derivatives_net_by_formula_7():
    # 40,000 + 0.4 × 10,000 + 0.6 × 0.4 × 10,000
    assert credit(two_swaps(bank())) == on(46_400)


def test_a_written_option_brings_its_negative_value_and_no_add_on():
    books = swap(swap(bank(), "a", 100_000), "b", -100_000, form="written_option")
    assert credit(books) == on(2_000)


def test_opposite_forwards_count_by_their_net_receipt():
    books, fx = bank(), {"risk_class": "fx", "form": "forward"}
    swap(
        books,
        "a",
        0,
        receive={"currency": "USD", "amount": 2000},
        pay={"currency": "EUR", "amount": 1000},
        **fx,
    )
    swap(
        books,
        "b",
        0,
        pay={"currency": "USD", "amount": 1200},
        receive={"currency": "EUR", "amount": 600},
        **fx,
    )
    assert credit(books) == on(20)  # 5 % of USD 800


def test_the_original_exposure_method_takes_table_17():
    assert credit(two_swaps(bank(derivative_method="original_exposure"))) == on(30_000)


def test_an_agreement_that_does_not_count_leaves_its_trades_gross_and_says_why():
    books = two_swaps(bank({"walk_away": True}))
    assert credit(books) == on(110_000)
    assert "walk-away" in said(books.close(DATE).warnings)


def test_a_set_that_mixes_the_approaches_stays_gross():
    books = swap(swap(bank(), "a", 100_000), "b", -60_000, irb=IRB)
    assert "§ 207(1)" in said(books.close(DATE).warnings)


def test_a_set_under_internal_ratings_takes_the_weight_of_annex_3():
    # PD 1 %, LGD 45 %, 2.5 years: 92.32 %
    expected = on(46_400) * Decimal("0.9232") * Decimal("1.06")
    assert abs(credit(two_swaps(bank(), irb=IRB)) - expected) < Decimal("0.25")


def test_a_deposit_that_ends_earlier_offsets_in_part():
    books = leg(bank().add("netting_terms", id="N", covers="balance_sheet"), "l", "loan", 1_000_000)
    leg(leg(books, "late", "liability", 100_000, "2015-01-01"), "early", "liability", 700_000, "2013-03-05")
    leg(leg(books, "brief", "liability", 50_000, "2012-04-05"), "sight", "liability", 50_000, None)
    assert credit(books) == on(600_000)  # 700,000 × (1 − 0.25) / (2 − 0.25) = 300,000
    assert "§ 208(3)" in said(books.close(DATE).warnings)


def test_a_deposit_in_another_currency_bears_an_add_on():
    books = leg(bank().add("netting_terms", id="N", covers="balance_sheet"), "l", "loan", 1_000_000)
    leg(books, "d", "liability", 1_000_000, currency="USD")
    assert credit(books) == on(500_000 + 40_000 * Decimal(2).sqrt())


def repos():
    books = leg(bank().add("netting_terms", id="N", covers="repos"), "cash-in", "liability", 950_000)
    leg(books, "out", "receivable", 1_000_000, lent_asset=BOND, instrument="bund")
    leg(books, "cash-out", "loan", 400_000)
    return leg(books, "in", "liability", 400_000, borrowed_asset=BOND, instrument="bund")


def test_repos_bear_a_haircut_on_the_net_of_each_security():
    assert credit(repos()) == on(50_000 + 600_000 * Decimal("0.02") * Decimal("0.5").sqrt())


def test_a_model_add_on_replaces_the_haircuts():
    assert credit(repos().add("model_exposure", id="N", date=DATE, repo_add_on=5_000)) == on(55_000)


def test_the_standardised_method_nets_within_hedging_sets():
    rate = {"category": "interest_rate", "maturity_date": "2015-01-05"}
    books = bank(exposure_method="standardised_method")
    share = {"category": "equity", "underlying": "DAX", "amount": -100_000}
    swap(books, "a", 1_000, risk_positions=[rate | {"amount": 1_000_000, "modified_duration": 3}, share])
    dollars = rate | {"amount": 200_000, "modified_duration": 1, "currency": "USD"}
    swap(books, "b", 0, risk_positions=[rate | {"amount": -500_000, "modified_duration": 2}, dollars])
    assert credit(books) == on(Decimal("1.4") * (4_000 + 7_000 + 200 + 2_500))
    swap(books, "alone", 50_000, netting_set=None, risk_positions=[share])
    assert credit(books) == on(Decimal("1.4") * (13_700 + 50_000))


def test_the_internal_model_takes_alpha_times_the_effective_epe_or_is_a_gap():
    books = two_swaps(bank(exposure_method="internal_model"))
    assert "effective_epe" in said(books.close(DATE).gaps)
    assert credit(books.add("model_exposure", id="N", date=DATE, effective_epe=30_000)) == on(42_000)


def test_cross_product_netting_is_refused_by_name():
    with pytest.raises(Exception, match="cross-product"):
        bank().add("netting_terms", id="N", covers="cross_product").parsed()


def test_incremental_totals_equal_the_full_recompute():
    books, book, date = two_swaps(repos()), Book(), dt.date.fromisoformat(DATE)
    books.add("netting_agreement", id="D", counterparty="c", legal_opinion_date="2011-01-01")

    def in_full():
        day = ruled_day(books.entity, book, date)
        return Totals(regime_of(day).lines(day, whole_book(book)))

    book.apply(books.parsed())
    totals = in_full()
    for change in (
        lambda: two_swaps(books, netting_set="D"),
        lambda: swap(books, "usd", -5_000, netting_set="D", currency="USD"),
        lambda: books.add("valuation", id="b", market_value=-10),
        lambda: books.rates(DATE, USD="1.3"),
        lambda: swap(books, "b", 7, netting_set=None),
        lambda: books.add("removal", of="position", id="in"),
        lambda: books.add("model_exposure", id="N", date=DATE, repo_add_on=1),
        lambda: books.add("netting_agreement", id="D", counterparty="c"),
        lambda: books.add("removal", of="netting_terms", id="N"),
    ):
        known, before = len(books.events), totals.sums.copy()
        change()
        change = book.apply(books.parsed()[known:])
        carry({CAPITAL: totals}, ruled_day(books.entity, book, date), change)
        assert totals.sums == in_full().sums != before


def test_the_simple_method_nets_only_money_in_one_currency():
    def pair(covers, **liability):
        books = bank(collateral_method="simple").add("netting_terms", id="N", covers=covers)
        return leg(leg(books, "loan", "loan", 1000), "debt", "liability", 600, **liability)

    assert credit(pair("balance_sheet")) == on(400)
    for books in (pair("repos"), pair("balance_sheet", currency="USD")):
        assert credit(books) == on(1000)
        assert "§ 180(2)" in said(books.close(DATE).warnings)


def secured(*received, method="comprehensive", swaps=None, **terms):
    """Before collateral the base is 40,000 + 10,000 × (0.4 + 0.6 × 0.4) = 46,400."""
    books = two_swaps(bank(collateral_method=method), **swaps or {})
    return books.add("netting_terms", id="N", covers="derivatives", received_collateral=received, **terms)


def test_collateral_lowers_the_net_base_of_derivatives_after_haircuts():
    cash, bonds = {"asset": {"kind": "cash"}, "amount": 10_000}, {"asset": BOND, "amount": 10_000}
    assert credit(secured(cash, bonds, margin_calls=True)) == on(46_400 - 10_000 - 9_800)
    assert credit(secured(cash | {"currency": "USD"}, margin_calls=True)) == on(46_400 - 4_600)
    assert credit(secured(bonds)) == on(46_400 - 10_000 * (1 - 0.02 * 2**0.5))
    assert credit(secured(*[cash] * 5)) == 0


@pytest.mark.parametrize(
    ("asset", "terms", "why"),
    [
        ({"kind": "cash"}, {"method": None}, "comprehensive"),
        ({"kind": "index_equity", "issuer": "c"}, {}, "not eligible"),
        ({"kind": "other"}, {}, "not eligible"),
        ({"kind": "cash"}, {"swaps": {"irb": IRB | {"lgd": "0.3"}}}, "own LGD"),
    ],
)
def test_collateral_of_derivatives_that_does_not_count_says_why(asset, terms, why):
    books = secured({"asset": asset, "amount": 10_000}, **terms)
    assert credit(books) == credit(secured(**terms))
    assert why in said(books.close(DATE).warnings)
