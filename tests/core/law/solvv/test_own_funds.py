"""KWG § 10. `banks.bank` needs 95,000 for credit and operational risk, and 14,000 for market risk."""

import pytest

from tests.support import banks
from tests.support.books import DAY, Books, euros, subjects


def bank(**tiers):
    return Books(regime="solvv").add("own_funds", member_capital=75, reserves=0, intangibles=10, tiers=tiers)


@pytest.mark.parametrize(("issued", "recognised"), [(10, 10), (15, 15), (40, 15)])
def test_85_of_tier_1_carry_15_of_innovative_instruments_and_the_rest_is_tier_2(issued, recognised):
    rows = bank(preference_shares=15, minority_interests=5, innovative_instruments=issued).close().rows
    assert (rows["1010"], rows["1020"], rows["1030"]) == (85, recognised, issued - recognised)


@pytest.mark.parametrize(
    ("innovative", "perpetual", "convertible", "in_tier1"),
    [
        (0, 50, 0, 35),
        (20, 30, 0, 35),  # 35 % for both together
        (0, 0, 80, 65),
        (40, 20, 0, 35),  # 15 of 100
        (40, 0, 37, 55),  # 18 of 120
        (30, 30, 30, 65),
        (0, 60, 13, 55),  # 42 of 120
    ],
)
def test_hybrids_count_up_to_15_35_and_50_per_cent_of_tier_1(innovative, perpetual, convertible, in_tier1):
    books = bank(
        innovative_instruments=innovative, perpetual_hybrids=perpetual, convertible_hybrids=convertible
    )
    assert (books.row("1020"), books.row("1030")) == (
        in_tier1,
        innovative + perpetual + convertible - in_tier1,
    )


@pytest.mark.parametrize(
    ("tiers", "row", "amount"),
    [
        ({"general_risk_fund": 20, "loans_to_owners": 3, "securitisation_gains": 2}, "1010", 80),
        ({"reinvestment_reserves": 100}, "1030", 45),
        ({"maturing_subordinated_debt": 50}, "1030", 20),
        ({"subordinated_debt": 20, "members_liability": 20}, "1030", "32.50"),
        ({"tier2": 35, "small_holdings": 10}, "1050", 0),
        ({"tier2": 35, "small_holdings": 14, "deducted_holdings": 20}, "1050", 24),
        ({"backed_excesses": 5}, "1100", 60),
    ],
)
def test_each_further_part_counts_with_its_share(tiers, row, amount):
    assert bank(**tiers).row(row) == euros(amount)


@pytest.mark.parametrize(
    ("capital", "reserves", "counted"),
    [(52_250, 20_000, 9_000), (52_250, 40_000, 16_625), ("52249.99", 20_000, 0)],
)
def test_unrealised_reserves_need_4_4_and_stop_at_1_4_per_cent_of_1_187_500(capital, reserves, counted):
    assert (
        banks.bank(capital, tiers={"unrealised_reserves": reserves}).close(banks.TODAY).rows["1030"]
        == counted
    )


@pytest.mark.parametrize(
    ("capital", "tiers", "options", "used"),
    [
        (97_000, {"tier3": 50_000}, {}, 5_000),
        (57_000, {"tier3": 50_000, "tier2": 40_000}, {}, 5_000),  # the risks take tier 2 first
        (99_000, {"tier3": 50_000, "deducted_holdings": 2_000}, {}, 5_000),
        (49_000, {"tier2": 53_000}, {}, 4_000),  # capped at tier 1
        (66_000, {"subordinated_debt": 36_000}, {}, 3_000),  # capped at half of it
        (97_000, {"tier3": 50_000}, {"securities_firm": True}, 4_000),
        (82_000, {"tier3": 50_000}, {"overhead_requirement": 1}, 4_000),
        (97_000, {"tier3": 50_000, "illiquid_assets": 0}, {"securities_firm": True}, 5_000),
        (97_000, {"tier3": 50_000, "illiquid_assets": 47_000}, {"securities_firm": True}, 3_000),
        (97_000, {"tier3": 50_000, "illiquid_assets": 60_000}, {"securities_firm": True}, 0),
        (97_000, {"tier3": 50_000, "tier3_backed_excesses": 1_500}, {}, 3_500),
    ],
)
def test_tier_3_counts_up_to_250_or_200_per_cent_of_free_tier_1(capital, tiers, options, used):
    assert banks.bank(capital, tiers=tiers, **options).close(banks.TODAY).rows["1200"] == used


def test_free_tier_2_uses_up_the_limit_of_tier_3():
    books = banks.bank(100_000, tier3=900_000, tiers={"tier2": 100_000})
    books.position("owed", "liability", 15_625_000, currency="USD")
    assert books.close(banks.TODAY).rows["1200"] == 250_000 - 5_000


def test_tier_3_that_is_not_eligible_does_not_raise_the_threshold_of_the_currency_position():
    books = banks.bank(95_000, tier3=10_000_000).position("owed", "liability", 12_500, currency="USD")
    assert books.close(banks.TODAY).rows["6010"] == 800


def test_securitisations_at_1250_per_cent_do_not_raise_the_limit_of_excess_provisions():
    books = Books(regime="solvv").counterparty("firm", "corporate")
    terms = {"class": "corporate", "pd": "0.01"}
    books.position("loan", "loan", 900_000, counterparty="firm", provisions=100_000, irb=terms)
    alone = books.close().rows
    assert alone["1040"] == round(alone["3060"] * euros("12.5") * 6 / 1000, 2)
    books.add("securitisation", id="t", irb_approach=True, tranches=[{"id": "A", "nominal": 1000, "rank": 1}])
    rows = books.position("notes", "securitisation", 1000, transaction="t", tranche="A").close().rows
    assert (rows["3050"], rows["1040"]) == (1000, alone["1040"])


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


def test_taxable_reserves_are_tier_1_and_nothing_counts_on_a_negative_tier_1():
    books = Books(regime="solvv").add("own_funds", member_capital=100, reserves=0, taxable_reserves=100)
    assert (books.row("1010"), books.row("1030")) == (145, 0)
    assert (
        books.add("own_funds", member_capital=0, reserves=0, intangibles=5, tiers={"tier2": 9}).row("1100")
        == -5
    )


@pytest.mark.parametrize(("book", "deducted", "credit"), [("trading", 1000, 0), ("banking", 0, 1000)])
def test_a_late_free_delivery_of_the_trading_book_is_deducted_instead_of_weighted(book, deducted, credit):
    books = Books(regime="solvv").counterparty("broker", "corporate").price("bond", 1)
    rows = books.trade("T", book=book).settle("T", "cash").close().rows
    assert (rows["1080"], rows["4000"], rows["1100"]) == (deducted, credit, 1_000_000 - deducted)


@pytest.mark.parametrize(("sector", "cross_border"), [("central_counterparty", False), ("corporate", True)])
def test_the_deduction_spares_neither_a_cleared_trade_nor_one_paid_today_across_a_border(
    sector, cross_border
):
    books = Books(regime="solvv").counterparty("broker", sector).price("bond", "1.2")
    books.trade("T", book="trading", cross_border=cross_border).settle(
        "T", "cash", at=f"{DAY}T10:00:00+01:00"
    )
    assert books.row("1080") == 1000 + 200
