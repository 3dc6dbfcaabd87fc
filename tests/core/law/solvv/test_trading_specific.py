"""§§ 299(5) to (11), 303 to 307: issuers, credit derivatives, shares and funds."""

import pytest

from tests.support.books import euros
from tests.support.trading_books import (
    EQUITY_GENERAL,
    EQUITY_SPECIFIC,
    FUNDS,
    GENERAL,
    SPECIFIC,
    TradingBooks,
    rated,
)


@pytest.mark.parametrize(
    ("sector", "country", "fields", "expected"),
    [
        ("central_government", "IT", {}, 0),
        ("central_government", "US", {}, 800),
        ("central_government", "US", {"issue_ratings": rated(1)}, 0),
        ("central_government", "US", {"issue_ratings": rated(3)}, 160),
        ("central_government", "US", {"issue_ratings": rated(5)}, 800),
        ("central_government", "US", {"issue_ratings": rated(6)}, 1200),
        ("regional_government", "DE", {}, 0),
        ("regional_government", "US", {"issue_ratings": rated(1)}, 160),
        ("listed_development_bank", "US", {}, 0),
        ("institution", "DE", {}, 800),
        ("institution", "DE", {"issue_ratings": rated(4), "trading_terms": {"qualifying": True}}, 160),
        ("institution", "DE", {"issue_ratings": rated(5)}, 800),
        ("corporate", "DE", {"issue_ratings": rated(1)}, 160),
        ("corporate", "DE", {"issue_ratings": rated(4), "trading_terms": {"qualifying": True}}, 800),
        ("corporate", "DE", {"issue_ratings": rated(5)}, 1200),
        ("corporate", "DE", {"trading_terms": {"internal_step": 3}}, 160),
        ("corporate", "DE", {"trading_terms": {"internal_step": 5}}, 1200),
        ("corporate", "DE", {"trading_terms": {"guarantor": "bund"}}, 0),
        ("corporate", "DE", {"trading_terms": {"max_loss_pct": 3}}, 300),
        ("institution", "DE", {"trading_terms": {"own_issue": True}}, 0),
    ],
)
def test_specific_risk_follows_the_issuer_and_the_rating(sector, country, fields, expected):
    books = TradingBooks().counterparty("issuer", sector, country)
    assert books.bond("a", -10_000, counterparty="issuer", **fields).row(SPECIFIC) == expected


@pytest.mark.parametrize(
    ("maturity", "expected"),
    [("2026-09-02", 25), ("2026-09-03", 100), ("2028-03-02", 100), ("2028-03-03", 160)],
)
def test_a_qualifying_debt_goes_by_its_remaining_term(maturity, expected):
    books = TradingBooks().counterparty("good", "corporate", ratings=rated(3))
    assert books.bond("a", 10_000, maturity, counterparty="good").row(SPECIFIC) == expected


def test_an_issuers_good_rating_does_not_reach_its_subordinated_debt():
    books = TradingBooks().counterparty("good", "corporate", ratings=rated(2))
    assert books.bond("a", 10_000, counterparty="good", subordinated=True).row(SPECIFIC) == 800


def test_a_state_is_rated_through_its_country():
    books = TradingBooks(country_ratings={"US": rated(2)}).counterparty("us", "central_government", "US")
    assert books.bond("a", 10_000, counterparty="us").row(SPECIFIC) == 160


@pytest.mark.parametrize(("maturity", "expected"), [("2026-09-02", 25), ("2034-03-02", 80)])
def test_a_covered_bond_weighted_10_per_cent_takes_at_most_that(maturity, expected):
    books = TradingBooks().country("DE", 0).counterparty("bank", "institution")
    books.bond("a", 10_000, maturity, kind="covered_bond", counterparty="bank", issue_ratings=rated(1))
    assert books.row(SPECIFIC) == expected


def test_only_positions_in_the_same_debt_net():
    books = TradingBooks().bond("a", 30_000, counterparty="firm").bond("c", -10_000, counterparty="firm")
    assert books.bond("b", -10_000, counterparty="firm", instrument="a").row(SPECIFIC) == 2400


def test_a_liability_is_short_and_has_no_specific_risk():
    close = TradingBooks().bond("a", 10_000).bond("b", 10_000, kind="liability", counterparty="firm").close()
    assert (close.rows[GENERAL], close.rows[SPECIFIC]) == (euros("37.50"), 0)


def test_an_unknown_issuer_is_a_gap_and_takes_8_per_cent():
    books = TradingBooks().bond("a", 10_000, counterparty="nobody")
    assert (books.row(SPECIFIC), books.gaps()) == (800, {"counterparty:nobody"})


def securitised(**fields):
    tranches = [{"id": name, "nominal": 1000, "rank": rank} for rank, name in enumerate("ABC")]
    ratings = [{"tranche": "A", "steps": [1]}, {"tranche": "B", "steps": [3]}]
    return TradingBooks().add("securitisation", id="t", tranches=tranches, tranche_ratings=ratings, **fields)


def tranche(books, name, amount, **fields):
    return books.bond(name, amount, kind="securitisation", transaction="t", tranche=name, **fields)


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("A", {}, 160),
        ("B", {}, 800),
        ("C", {}, 10_000),
        ("A", {"resecuritisation": True}, 320),
        ("A", {"irb_approach": True, "pool_figures": {"effective_number": 9}}, "59.36"),  # 7 % × 1.06
    ],
)
def test_a_securitisation_takes_8_per_cent_of_its_banking_book_weight(name, fields, expected):
    close = tranche(securitised(**fields), name, 10_000).close()
    assert (close.rows[SPECIFIC], close.components.credit) == (euros(expected), 0)


def test_a_deducted_securitisation_keeps_only_its_general_risk():
    books = tranche(securitised(), "C", 10_000, deduct=True).add("own_funds", member_capital=0, reserves=0)
    rows = books.close().rows
    assert (rows["1060"], rows[SPECIFIC], rows[GENERAL]) == (10_000, 0, 375)


def test_the_correlation_portfolio_counts_with_its_higher_side():
    terms = {"trading_terms": {"correlation_portfolio": True}}
    assert tranche(tranche(securitised(), "A", 10_000, **terms), "B", -5000, **terms).row(SPECIFIC) == 400
    again = securitised(resecuritisation=True)
    assert tranche(tranche(again, "A", 10_000, **terms), "B", -5000, **terms).row(SPECIFIC) == 320 + 900


@pytest.mark.parametrize(
    ("notional", "maturity", "terms", "expected"),
    [
        (10_000, "2034-03-02", {"hedges": "a"}, 160),
        (4000, "2034-03-02", {"hedges": "a"}, 64 + 480),
        (10_000, "2030-03-02", {"hedges": "a"}, 800),
        (10_000, "2034-03-02", {}, 1600),
    ],
)
def test_bought_protection_relieves_a_bond_only_as_far_as_it_matches(notional, maturity, terms, expected):
    books = TradingBooks().bond("a", 10_000, counterparty="firm")
    close = books.default_swap("cds", notional, maturity, "a", **terms).close()
    assert (close.rows[SPECIFIC], close.rows[GENERAL]) == (expected, 375)


def test_opposite_default_swaps_on_the_same_terms_net():
    books = TradingBooks().bond("a", 0, counterparty="firm").default_swap("x", 4000, "2030-03-02", "a")
    assert books.default_swap("y", 10_000, "2030-03-02", "a", "sold").row(SPECIFIC) == 480


def test_sold_protection_is_long_in_its_reference_for_its_own_term_and_in_its_premiums():
    books = TradingBooks().counterparty("good", "corporate", ratings=rated(2))
    terms = {"underlying": {"kind": "bond", "counterparty": "good", "amount": 10_000}}
    terms["receive_leg"] = {"coupon_pct": 1, "present_value": 100}
    close = books.derivative("cds", "credit", "swap", 10_000, "2027-03-02", **terms).close()
    assert (close.rows[SPECIFIC], close.rows[GENERAL], close.components.credit) == (100, euros("0.70"), 0)


@pytest.mark.parametrize(("nth", "expected"), [(1, 1600), (2, 1600), (3, 800)])
def test_an_nth_to_default_swap_leaves_out_the_names_with_the_lowest_amounts(nth, expected):
    sectors = ("corporate", "central_government", "corporate")
    names = [{"kind": "bond", "sector": sector, "country": "DE", "amount": 1} for sector in sectors]
    books = TradingBooks().add("basket", id="b", nth=nth, names=names)
    assert (
        books.derivative("cds", "credit", "swap", 10_000, "2030-03-02", basket="b").row(SPECIFIC) == expected
    )


def test_a_credit_linked_note_bears_the_risk_of_its_issuer_and_of_its_reference():
    reference = {"kind": "bond", "counterparty": "firm", "amount": 9000}
    books = TradingBooks().bond(
        "a", 10_000, counterparty="firm", issue_ratings=rated(1), underlying=reference
    )
    assert books.row(SPECIFIC) == 160 + 720


def test_a_total_return_swap_nets_with_its_bond():
    books = TradingBooks().bond("a", 10_000, counterparty="firm").price("a", 1)
    interest = {"coupon_pct": 2, "fixed_until": "2026-06-02"}
    books.derivative(
        "trs", "credit", "swap", 10_000, "2028-03-02", instrument="a", quantity=-10_000, receive_leg=interest
    )
    assert (books.row(SPECIFIC), books.row(GENERAL)) == (0, 20)


def equity_rows(books):
    rows = books.close().rows
    return rows[EQUITY_GENERAL], rows[EQUITY_SPECIFIC]


def test_shares_offset_within_a_national_market_and_add_up_for_specific_risk():
    books = TradingBooks().counterparty("french", "corporate", "FR")
    books.share("a", 1200).share("a2", -200, instrument="a").share("b", -400)
    books.share("c", -300, counterparty="french").share("d", 100, trading_terms={"market": "FR"})
    books.share("ours", 5000, trading_terms={"own_issue": True})
    assert (equity_rows(books), books.close().components.credit) == ((48 + 16, 144), 0)


def test_a_share_without_a_market_is_a_gap_and_still_counts():
    books = TradingBooks().share("a", 1000, counterparty=None)
    assert (equity_rows(books), books.gaps()) == ((80, 80), {"instrument:a"})


@pytest.mark.parametrize(("exchange_traded", "specific"), [(True, 800), (False, 1600)])
def test_an_exchange_traded_future_on_a_broad_index_has_no_specific_risk(exchange_traded, specific):
    books = TradingBooks().share("a", 10_000).price("DAX", 100)
    books.held("DAX", "equity", 0, trading_terms={"market": "DE", "broad_index": True})
    terms = {"instrument": "DAX", "quantity": -100, "trading_terms": {"exchange_traded": exchange_traded}}
    books.derivative("future", "equity", "forward", 10_000, "2026-06-02", **terms)
    assert (equity_rows(books), books.row(GENERAL)) == ((0, specific), 20)


def test_an_index_that_is_split_nets_with_its_shares():
    parts = [
        {"instrument": "a", "market": "DE", "share_pct": 60},
        {"instrument": "b", "market": "FR", "share_pct": 40},
    ]
    books = (
        TradingBooks().share("a", 600).held("index", "equity", -1000, trading_terms={"constituents": parts})
    )
    assert (equity_rows(books), books.gaps()) == ((32, 32), set())


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        (None, 320),
        ({"fund_charge_pct": 5}, 50),
        ({"fund_charge_pct": 40}, 320),
        ({"constituents": [{"instrument": "a", "market": "DE", "share_pct": 100}]}, 160),
    ],
)
def test_a_fund_takes_at_most_32_per_cent_and_nets_with_nothing_else(terms, expected):
    books = TradingBooks().share("a", 1000).held("fund", "fund_share", -1000, trading_terms=terms)
    assert (books.row(FUNDS), equity_rows(books)) == (expected, (80, 80))
