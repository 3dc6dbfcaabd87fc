import pytest

from tests.support.books import Books, euros, subjects


def bank(**tiers):
    return Books(regime="solvv").add("own_funds", member_capital=75, reserves=0, intangibles=10, tiers=tiers)


@pytest.mark.parametrize(("issued", "recognised"), [(10, 10), (15, 15), (40, 15)])
def test_annex_1_lets_85_of_tier_1_carry_15_of_innovative_instruments(issued, recognised):
    rows = bank(preference_shares=15, minority_interests=5, innovative_instruments=issued).close().rows
    assert (rows["1010"], rows["1020"], rows["1100"]) == (85, recognised, 85 + recognised)


def test_tier_2_counts_up_to_tier_1_and_holdings_are_deducted():
    assert bank(tier2=100, deducted_holdings=30).close().own_funds == 65 + 65 - 30


@pytest.mark.parametrize(("provisions", "shortfall"), [(0, 4500), (4000, 500)])
def test_expected_loss_that_is_not_provided_for_is_deducted(provisions, shortfall):
    terms = {"class": "corporate", "pd": "0.01", "lgd": "0.45", "maturity_years": "2.5"}
    books = Books(regime="solvv").counterparty("firm", "corporate")
    books.position(
        "loan", "loan", 1_000_000 - provisions, counterparty="firm", provisions=provisions, irb=terms
    )
    assert books.row("1070") == shortfall


def test_components_are_given_without_own_funds_and_every_result_says_that_the_rules_are_repealed():
    close = Books(regime="solvv").without("own_funds").position("house", "property", 1000).close()
    assert (close.status, close.own_funds, close.components.credit) == ("incomplete", None, euros(80))
    assert "not to file" in close.warnings[subjects(close.warnings).index("regime")].message


@pytest.mark.parametrize(("tier2", "debt", "recognised"), [(0, 30, 30), (0, 40, "32.50"), (40, 40, 65)])
def test_subordinated_debt_counts_up_to_half_of_tier_1_within_tier_2(tier2, debt, recognised):
    assert bank(tier2=tier2, subordinated_debt=debt).row("1030") == euros(recognised)


def test_taxable_reserves_are_tier_2_and_nothing_counts_on_a_negative_tier_1():
    books = Books(regime="solvv").add("own_funds", member_capital=100, reserves=0, taxable_reserves=100)
    assert (books.row("1010"), books.row("1030")) == (100, 45)
    assert (
        books.add("own_funds", member_capital=0, reserves=0, intangibles=5, tiers={"tier2": 9}).row("1100")
        == -5
    )


@pytest.mark.parametrize(("book", "deducted", "credit"), [("trading", 1000, 0), ("banking", 0, 1000)])
def test_a_late_free_delivery_of_the_trading_book_is_deducted_instead_of_weighted(book, deducted, credit):
    books = Books(regime="solvv").counterparty("broker", "corporate").price("bond", 1)
    rows = books.trade("T", book=book).settle("T", "cash").close().rows
    assert (rows["1080"], rows["4000"], rows["1100"]) == (deducted, credit, 1_000_000 - deducted)
