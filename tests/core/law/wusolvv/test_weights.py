"""Each position is EUR 1,250, so that its row, 8 % of the weighted value, shows the weight in per cent."""

import pytest

from tests.support.books import DAY, Books, euros, subjects

CLASS_ROWS = [f"{number:04}" for number in range(150, 290, 10)]


def classes(books, date=DAY):
    rows = books.close(date).rows
    return {row: rows[row] for row in CLASS_ROWS if rows[row]}


def claim(sector, country="DE", categories=(), debtor=None, kind="loan", **terms):
    books = Books().country(country, *categories).counterparty("debtor", sector, country, **debtor or {})
    return books.position("claim", kind, "1250", counterparty="debtor", **terms)


@pytest.mark.parametrize(
    ("category", "state", "institution", "covered_bond", "corporate"),
    [
        (0, 0, 20, 10, 100),
        (1, 0, 20, 10, 100),
        (2, 20, 50, 20, 100),
        (3, 50, 100, 50, 100),
        (4, 100, 100, 50, 100),
        (6, 100, 100, 50, 100),
        (7, 150, 150, 100, 150),
    ],
)
def test_tables_3_to_5_follow_the_countrys_category(category, state, institution, covered_bond, corporate):
    assert claim("central_government", "TR", [category]).row("0150") == state
    assert classes(claim("institution", "TR", [category])) == {"0200": institution}
    assert classes(claim("institution", "TR", [category], kind="covered_bond")) == {"0210": covered_bond}
    assert classes(claim("corporate", "TR", [category])) == {"0220": corporate}


def test_of_several_classifications_the_second_lowest_counts():
    assert classes(claim("central_government", "TR", [7, 0, 3])) == {"0150": 50}


def test_an_eea_state_is_free_only_in_its_own_currency_and_funded_in_it():
    assert classes(claim("central_government", "FR")) == {}
    assert classes(claim("central_government", "FR", funded_in_currency=False)) == {"0150": 100}
    assert classes(claim("central_government", "PL")) == {"0150": 100}


def test_a_state_has_the_euro_from_the_day_it_adopts_it():
    books = Books(at="2025-06-02T08:00:00+02:00").counterparty("sofia", "central_government", "BG")
    books.position("bond", "bond", "1250", counterparty="sofia")
    assert (books.row("0150", "2025-12-31"), books.row("0150", "2026-01-01")) == (100, 0)


@pytest.mark.parametrize(
    ("sector", "country", "debtor", "terms", "expected"),
    [
        ("ecb", "DE", {}, {"funded_in_currency": False}, {}),
        ("regional_government", "DE", {}, {}, {}),
        ("regional_government", "FR", {}, {}, {"0160": 20}),
        ("regional_government", "FR", {"treated_as": "central_government"}, {}, {}),
        ("regional_government", "CH", {}, {}, {"0160": 100}),
        ("church", "DE", {}, {"maturity_date": "2026-04-01"}, {"0160": 100}),
        ("public_body", "DE", {}, {}, {"0170": 100}),
        ("public_body", "DE", {"treated_as": "central_government"}, {}, {}),
        ("public_body", "DE", {"treated_as": "institution"}, {"kind": "deposit"}, {"0170": 20}),
        ("development_bank", "US", {}, {}, {"0180": 50}),
        ("listed_development_bank", "US", {}, {}, {}),
        ("international_organisation", "US", {}, {}, {}),
        ("institution", "DE", {"treated_as": "central_government"}, {"counts_as_capital": True}, {}),
        ("institution", "DE", {}, {"kind": "deposit", "counts_as_capital": True}, {"0200": 100}),
        ("central_counterparty", "DE", {}, {"cleared": True}, {}),
        ("sme", "DE", {}, {"kind": "bond"}, {"0220": 100}),
    ],
)
def test_the_debtor_decides_class_and_weight(sector, country, debtor, terms, expected):
    assert classes(claim(sector, country, debtor=debtor, **terms)) == expected


def test_three_months_from_a_months_end_reach_the_shorter_months_last_day():
    def weight(maturity):
        return claim("institution", "US", start_date="2026-01-31", maturity_date=maturity).row("0200")

    assert (weight("2026-04-30"), weight("2026-05-01")) == (20, 100)


def test_a_claim_on_a_domestic_bank_falls_to_20_per_cent_three_months_before_it_matures():
    books = claim("institution", maturity_date="2026-06-03")
    assert (books.row("0200", "2026-03-02"), books.row("0200", "2026-03-03")) == (100, 20)


@pytest.mark.parametrize(("provisions", "row"), [("0", "0230"), ("0.01", "0220")])
def test_retail_ends_one_cent_above_a_million_owed_by_the_group(provisions, row):
    books = claim("natural_person", debtor={"group": "family"}).counterparty("firm", "ecb", group="family")
    books.position("other", "loan", "998750", counterparty="firm", provisions=provisions)
    books.position("overdrawn", "deposit", "-500", counterparty="firm")
    assert list(classes(books)) == [row]


def test_a_pool_is_retail_at_any_size_unless_the_book_is_not_diversified():
    for diversified, row in ((True, "0230"), (False, "0220")):
        books = Books(retail_diversified=diversified).counterparty("tenants", "natural_person", pool=True)
        assert list(classes(books.position("rent", "receivable", "5000000", counterparty="tenants"))) == [row]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ({"past_due_since": "2025-12-02"}, {"0220": 100}),
        ({"past_due_since": "2025-12-01"}, {"0280": 150}),
        ({"past_due_since": "2025-12-01", "past_due_amount": "99.99"}, {"0220": 100}),
        ({"past_due_since": "2025-12-01", "past_due_amount": "100"}, {"0280": 150}),
        ({"past_due_since": "2025-12-01", "provisions": "312.49"}, {"0280": 150}),
        ({"past_due_since": "2025-12-01", "provisions": "312.50"}, {"0280": 100}),
    ],
)
def test_past_due_begins_after_90_days_and_100_euros(terms, expected):
    assert classes(claim("corporate", **terms)) == expected


@pytest.mark.parametrize(
    ("kind", "factor"),
    [
        ("commitment", 100),
        ("guarantee", 100),
        ("performance_guarantee", 50),
        ("documentary_credit", 50),
        ("underwriting_facility", 50),
        ("secured_documentary_credit", 20),
    ],
)
def test_off_balance_positions_count_with_their_conversion_factor(kind, factor):
    assert classes(claim("corporate", kind=kind, general_reserves="500")) == {"0220": factor}


@pytest.mark.parametrize(
    ("kind", "terms", "expected"),
    [
        ("cash", {}, {}),
        ("items_in_collection", {}, {"0270": 20}),
        ("property", {"general_reserves": "250", "deferred_income": "125"}, {"0270": 110}),
        ("property", {"deferred_income": "2000"}, {}),
        ("fund_share", {}, {"0240": 100}),
        ("equity", {}, {"0250": 100}),
        ("equity", {"ancillary": True}, {"0270": 100}),
        ("securitisation", {}, {"0260": 1250}),
        ("unbilled_service_charges", {}, {}),
        ("liability", {}, {}),
    ],
)
def test_assets_without_a_debtor_are_weighted_by_kind(kind, terms, expected):
    assert classes(Books().position("asset", kind, "1250", **terms)) == expected


def test_a_deducted_securitisation_lowers_own_funds_instead():
    close = Books().position("abs", "securitisation", "1250", deduct=True).close()
    assert (close.rows["0090"], close.own_funds, close.requirement) == (1250, 998_750, 0)


def test_an_unknown_counterparty_is_a_gap_and_a_full_corporate():
    close = Books().position("loan", "loan", "1250", counterparty="nobody").close()
    assert (close.status, close.rows["0220"]) == ("incomplete", euros(100))
    assert subjects(close.gaps) == ["counterparty:nobody"]


def test_a_banks_field_changes_no_figure_of_a_cooperative_and_is_named():
    books = Books().counterparty("mill", "corporate")
    books.position("loan", "loan", 1000, counterparty="mill", irb={"class": "corporate", "pd": "0.001"})
    books.position("share", "equity", 500, instrument="mill", book="trading")
    close = books.close()
    assert close.requirement == 120
    assert [each.subject for each in close.warnings] == ["position.book", "position.irb", "ratio"]
