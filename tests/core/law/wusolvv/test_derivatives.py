"""A notional of EUR 1,250 with a 100 % counterparty makes the row show the add-on in per cent."""

import pytest

from core.basics.errors import Refused
from tests.support.books import Books, euros, subjects

BOND = {"kind": "bond", "counterparty": "firm", "amount": "1250"}


def parties():
    books = Books().country("FR", 0).country("TR", 7).counterparty("firm", "corporate")
    return books.counterparty("bank", "institution", "FR").counterparty("house", "central_counterparty", "FR")


def derivative(risk_class="interest_rate", books=None, **fields):
    terms = {"product": "derivative", "counterparty": "firm", "form": "swap", "notional": "1250"}
    terms |= {"market_value": "0", "trade_date": "2026-01-05", "maturity_date": "2028-01-05"}
    return (books or parties()).add("trade", id="d", risk_class=risk_class, **terms | fields)


def basket(books, nth):
    names = [
        {"kind": "bond", "sector": "institution", "country": "FR", "amount": "10000"},  # 20 %: 2,000
        {"kind": "bond", "sector": "corporate", "country": "DE", "amount": "1000"},  # 100 %: 1,000
        {"kind": "bond", "sector": "corporate", "country": "TR", "amount": "1000"},  # 150 %: 1,500
    ]
    return books.add("basket", id="b", nth=nth, names=names)


@pytest.mark.parametrize(
    ("risk_class", "short", "medium", "long"),
    [
        ("interest_rate", 0, 0.5, 1.5),
        ("fx", 1, 5, 7.5),
        ("gold", 1, 5, 7.5),
        ("equity", 6, 8, 10),
        ("precious_metal", 7, 7, 8),
        ("commodity", 10, 12, 15),
        ("other", 10, 12, 15),
        ("credit", 10, 10, 10),
    ],
)
def test_the_add_on_steps_up_the_day_after_one_and_five_years(risk_class, short, medium, long):
    dates = ("2027-03-02", "2027-03-03", "2031-03-02", "2031-03-03")
    found = [derivative(risk_class, maturity_date=date).row("0220") for date in dates]
    assert found == [short, medium, medium, long]


def test_only_a_positive_market_value_is_added():
    assert derivative(market_value="100").row("0220") == 8.5  # (100 + 6.25) × 8 %
    assert derivative(market_value="-100").row("0220") == 0.5


def test_a_swap_of_two_floating_rates_has_no_add_on():
    assert derivative(market_value="100", floating_floating=True).row("0220") == 8


def test_the_term_of_the_underlying_decides_the_band():
    assert derivative(form="forward", maturity_date="2026-09-01", term_date="2036-09-01").row("0220") == 1.5


@pytest.mark.parametrize(
    ("risk_class", "maturity", "pct"),
    [
        ("interest_rate", "2027-03-02", 0.5),  # from the day assessed
        ("interest_rate", "2027-03-03", 1),
        ("interest_rate", "2028-03-02", 1),
        ("interest_rate", "2028-03-03", 2),  # 1 + 1
        ("fx", "2027-01-05", 2),  # from the trade date
        ("fx", "2027-01-06", 5),
        ("gold", "2028-01-06", 8),  # 5 + 3
        ("fx", "2031-01-05", 14),  # 5 + 3 × 3
        ("equity", "2027-01-05", 14),  # stays marked to market: 8 + 6
    ],
)
def test_the_original_exposure_method_counts_each_year_begun(risk_class, maturity, pct):
    books = Books(derivative_method="original_exposure").counterparty("firm", "corporate")
    assert derivative(risk_class, books, maturity_date=maturity, market_value="100").row("0220") == pct


def test_a_trade_may_have_a_method_of_its_own():
    assert derivative(method="original_exposure", market_value="100").row("0220") == 1


def test_a_derivative_counts_through_its_maturity_date():
    books = derivative("equity", maturity_date="2026-03-02")
    assert (books.row("0220"), books.row("0220", "2026-03-03")) == (6, 0)


def test_a_valuation_counts_until_the_trade_is_stated_again():
    books = derivative().add("valuation", id="d", market_value="100", notional="2500")
    assert books.row("0220") == 9  # (100 + 12.50) × 8 %
    assert derivative(books=books, at="2026-02-02T08:00:00+01:00").row("0220") == 0.5


def test_a_written_put_bears_only_the_risk_of_its_underlying():
    books = derivative("equity", counterparty="bank", form="written_option", underlying=BOND, delta="0.3")
    assert (books.row("0200"), books.row("0220")) == (0, 100)


def test_a_forward_purchase_is_a_claim_on_both_the_seller_and_the_issuer():
    books = derivative(counterparty="bank", form="forward", underlying=BOND)
    assert (books.row("0200"), books.row("0220")) == (euros("0.10"), 100)  # 0.5 × 20 %


def test_a_central_counterparty_has_no_base_but_the_underlying_keeps_its_own():
    books = derivative(counterparty="house", form="forward", market_value="100", underlying=BOND)
    assert (books.row("0200"), books.row("0220")) == (0, 100)


def test_a_derivative_in_a_cover_pool_is_weighted_as_a_covered_bond():
    books = derivative(counterparty="bank", market_value="100", cover_pool=True)
    assert (books.row("0200"), books.row("0210")) == (0, euros("0.85"))  # 106.25 × 10 % × 8 %


@pytest.mark.parametrize(
    ("terms", "held"),
    [
        ({}, 2),  # 125 × 20 % × 8 %
        ({"pays_only_on_default": True}, 0),
        ({"unpaid_premiums": "62.50"}, 1),
        ({"unpaid_premiums": "0"}, 0),
        ({"unpaid_premiums": "500"}, 2),
    ],
)
def test_the_add_on_of_sold_protection_is_waived_or_limited_to_the_premiums(terms, held):
    books = derivative("credit", counterparty="bank", sold_default_swap=True, underlying=BOND, **terms)
    assert (books.row("0200"), books.row("0220")) == (held, 100)


def test_sold_protection_must_say_what_it_protects():
    with pytest.raises(Refused, match="underlying"):
        derivative("credit", sold_default_swap=True).parsed()


@pytest.mark.parametrize(("nth", "pct"), [(1, 270), (2, 170), (3, 20)])
def test_a_basket_adds_its_weights_without_the_lowest_weighted_values(nth, pct):
    assert basket(derivative("credit", basket="b"), nth).row("0270") == pct


def test_a_basket_keeps_its_add_on_even_if_it_pays_only_on_default():
    terms = {"sold_default_swap": True, "pays_only_on_default": True, "unpaid_premiums": "1"}
    assert basket(derivative("credit", basket="b", **terms), 1).row("0220") == 10


def test_a_basket_is_capped_at_1250_per_cent_which_an_unknown_one_gets_too():
    books = derivative("credit", basket="b")
    assert (books.row("0270"), subjects(books.close().gaps)) == (1250, ["basket:b"])
    books.add("basket", id="b", nth=1, names=[{"kind": "equity", "amount": "1"}] * 13)
    assert (books.row("0270"), subjects(books.close().gaps)) == (1250, [])


def test_a_credit_linked_note_counts_twice_less_the_capital_for_its_issuer():
    books = parties().position("note", "bond", "1250", counterparty="bank", underlying=BOND)
    assert (books.row("0200"), books.row("0220")) == (20, euros("98.40"))  # (1,250 − 20) × 8 %
    books.position("note", "bond", "1250", counterparty="bank", underlying=BOND | {"amount": "10"})
    assert books.row("0220") == 0  # 10 − 20 is not negative


def test_a_note_on_a_basket_gets_the_same_relief():
    books = basket(parties(), 2).position("note", "bond", "1250", counterparty="bank", basket="b")
    assert books.row("0270") == euros("167.28")  # 1,230 × 170 % × 8 %
