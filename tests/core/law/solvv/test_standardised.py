"""SolvV §§ 24 to 51. Each expected weight is read from the paragraph or from Anlage 1."""

from decimal import Decimal

import pytest

from core.law.solvv.form import Row
from tests.support.books import Books, subjects

SIMPLIFIED = {"standardised_tables": "basel_simplified"}
HOME = {"use": "residential", "amount": "1000000", "lending_value": "1000"}
SHOP = {"use": "commercial", "amount": "1000000", "lending_value": "1000", "market_value": "1100"}
LATE = {"past_due_since": "2025-11-01"}


def rated(*steps, **fields):
    return [{"agency": f"a{number}", "step": step, **fields} for number, step in enumerate(steps)]


def bank(sector="corporate", country="DE", debtor=None, **options):
    return Books(regime="solvv", **options).counterparty("c", sector, country, **(debtor or {}))


def weighted(books):
    """The risk-weighted amount of each class that has one."""
    rows = books.close().rows
    return {row: rows[row] / Decimal("0.08") for row in Row if "2000" < row < "3000" and rows[row]}


def owing(books, kind="loan", amount="1000", **fields):
    return weighted(books.position("p", kind, amount, counterparty="c", **fields))


def pct(books, kind="loan", **fields):
    return sum(owing(books, kind, **fields).values()) / Decimal(10)


def test_each_debtor_falls_into_its_class():
    for sector, expected in {
        "central_government": {},
        "regional_government": {},
        "international_organisation": {},
        "listed_development_bank": {},
        "church": {Row.REGIONAL_GOVERNMENTS: 1000},
        "public_body": {Row.PUBLIC_BODIES: 1000},
        "development_bank": {Row.DEVELOPMENT_BANKS: 500},
        "institution": {Row.INSTITUTIONS: 1000},
        "corporate": {Row.CORPORATES: 1000},
        "natural_person": {Row.RETAIL: 750},
    }.items():
        assert owing(bank(sector)) == expected, sector


def test_assets_are_weighted_by_what_they_are():
    books = bank()
    for kind in ("equity", "fund_share", "cash", "items_in_collection", "property"):
        books.position(kind, kind, "1000")
    assert weighted(books) == {Row.EQUITY: 1000, Row.FUND_SHARES: 1000, Row.OTHER_POSITIONS: 1200}


@pytest.mark.parametrize(
    ("sector", "kind", "table"),
    [
        ("central_government", "loan", [0, 20, 50, 100, 100, 150]),
        ("institution", "loan", [20, 50, 100, 100, 100, 150]),
        ("institution", "covered_bond", [10, 20, 50, 50, 50, 100]),
        ("corporate", "loan", [100, 100, 100, 100, 100, 150]),
    ],
)
def test_the_rating_of_a_state_sets_the_weights_of_its_residents(sector, kind, table):
    assert [pct(bank(sector, "BR", country_ratings={"BR": rated(n)}), kind) for n in range(1, 7)] == table


@pytest.mark.parametrize(
    ("sector", "kind", "short_term", "table"),
    [
        ("central_government", "bond", False, [0, 20, 50, 100, 100, 150]),
        ("development_bank", "bond", False, [20, 50, 50, 100, 100, 150]),
        ("corporate", "bond", False, [20, 50, 100, 100, 150, 150]),
        ("corporate", "bond", True, [20, 50, 100, 150, 150, 150]),
        ("corporate", "fund_share", False, [20, 50, 100, 100, 150, 150]),
        ("development_bank", "bond", True, [50] * 6),
        ("institution", "bond", False, [100] * 6),
    ],
)
def test_the_rating_of_an_issue_counts_by_the_table_of_its_class(sector, kind, short_term, table):
    ratings = [rated(step, short_term=short_term) for step in range(1, 7)]
    assert [pct(bank(sector, "BR"), kind, issue_ratings=each) for each in ratings] == table


def test_of_several_ratings_the_higher_of_the_two_lowest_weights_counts():
    assert [pct(bank(), issue_ratings=rated(*steps)) for steps in ((1, 2), (6, 1, 1), (5, 2, 1))] == [
        50,
        20,
        50,
    ]


def test_country_categories_count_like_ratings():
    assert pct(bank("central_government", "BR", country_ratings={"BR": rated(1)}).country("BR", 3, 7)) == 50


def test_only_the_agencies_nominated_for_a_category_count():
    agencies = {"corporates": ["a1"], "states": ["a0"]}
    assert pct(bank(rating_agencies=agencies), issue_ratings=rated(6, 1)) == 20


def test_an_unrated_debt_takes_a_good_issuer_rating_only_if_it_is_senior():
    assert pct(bank(debtor={"ratings": rated(1)})) == 20
    assert pct(bank(debtor={"ratings": rated(1)}), subordinated=True) == 100
    assert pct(bank(debtor={"ratings": rated(5)}), subordinated=True) == 150
    assert pct(bank(debtor={"ratings": rated(1, 1, 5)})) == 150


def test_other_issues_come_before_the_issuer_rating():
    junior = {"ratings": rated(1), "rated_issues": [{"ratings": rated(2), "subordinated": True}]}
    assert pct(bank(debtor=junior)) == 50
    assert pct(bank(debtor={"rated_issues": [{"ratings": rated(4, short_term=True)}]})) == 150


def test_a_domestic_currency_rating_does_not_serve_a_foreign_debt():
    debtor = {"ratings": rated(1, domestic_currency=True)}
    assert [pct(bank(country=country, debtor=debtor)) for country in ("FR", "US")] == [20, 100]


def name(**fields):
    return {"kind": "bond", "sector": "corporate", "country": "DE", "amount": "5"} | fields


def test_the_holdings_of_a_fund_count_with_their_ratings():
    for fields, expected in (
        ({}, 50),
        ({"ratings": rated(5)}, 75),
        ({"issue_ratings": rated(1)}, 10),
        ({"ratings": rated(1), "subordinated": True}, 50),
    ):
        books = bank().add("fund", id="f", holdings=[name(**fields), {"kind": "cash", "amount": "5"}])
        assert pct(books, "fund_share", fund="f") == expected


def test_a_basket_weighs_by_its_own_rating_or_else_by_its_rated_names():
    for fields, expected in (({}, 250), ({"quality_step": 2}, 50), ({"quality_step": 5}, 1250)):
        books = bank("ecb").add("basket", id="b", nth=1, names=[name(), name(ratings=rated(6))], **fields)
        assert pct(books, "bond", basket="b") == expected


def test_a_funds_rating_comes_before_its_holdings():
    for fields, expected in (({}, 20), ({"issue_ratings": rated(2)}, 50)):
        books = bank().add("fund", id="f", holdings=[{"kind": "items_in_collection", "amount": "5"}])
        assert pct(books, "fund_share", fund="f", **fields) == expected


@pytest.mark.parametrize(
    ("mortgage", "covered", "rest"),
    [
        (HOME, 210, 400),  # 60 % of the lending value at 35 %
        (HOME | {"prior_claims": "200"}, 140, 600),
        (HOME | {"amount": "100"}, 35, 900),
        (HOME | {"equal_claims": "1000000"}, 105, 700),
        (HOME | {"lending_value": "5000"}, 350, 0),
        (HOME | {"country": "FR"}, 0, 1000),
        (HOME | {"country": "FR", "qualifies_abroad": True, "limit_pct": "80"}, 280, 200),
        (SHOP, 275, 450),  # 50 % of the market value is the lower limit
        (SHOP | {"market_value": "2000"}, 300, 400),
        (SHOP | {"lending_value": None, "market_value": "1600"}, 400, 200),
        (SHOP | {"country": "US", "qualifies_abroad": True}, 0, 1000),
    ],
)
def test_a_mortgage_splits_off_the_part_it_covers(mortgage, covered, rest):
    found = owing(bank(), mortgage=mortgage)
    assert (found.get(Row.REAL_ESTATE, 0), found.get(Row.CORPORATES, 0)) == (covered, rest)


def test_a_mortgage_never_raises_a_weight():
    assert owing(bank(debtor={"ratings": rated(1)}), mortgage=HOME) == {Row.CORPORATES: 200}


def test_what_a_home_covers_does_not_count_towards_the_retail_limit():
    mortgage = HOME | {"lending_value": "1000000"}
    assert owing(bank("natural_person"), amount="1600000", mortgage=mortgage) == {
        Row.REAL_ESTATE: 210_000,
        Row.RETAIL: 750_000,
    }
    assert Row.CORPORATES in owing(bank("natural_person"), amount="1600000.01", mortgage=mortgage)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, 1500),
        ({"provisions": "250"}, 1000),
        ({"mortgage": HOME}, 600 + 600),
        ({"mortgage": HOME, "provisions": "100"}, 600 + 400),  # 25 % of the unsecured 400
        ({"mortgage": HOME, "provisions": "250"}, 300 + 400),
        ({"mortgage": SHOP}, 550 + 675),
    ],
)
def test_a_past_due_loan_is_weighted_by_provisions_and_cover(fields, expected):
    assert owing(bank(), **LATE, **fields) == {Row.PAST_DUE: expected}


def test_a_commitment_is_converted_by_its_original_term():
    start = {"start_date": "2026-01-05"}
    assert pct(bank(), "commitment", **start, maturity_date="2027-01-05") == 20
    assert pct(bank(), "commitment", **start, maturity_date="2027-01-06") == 50
    assert pct(bank(), "commitment") == 50
    assert pct(bank(), "commitment", cancellable=True) == 0
    assert pct(bank(), "commitment", commits_to="secured_documentary_credit") == 20
    assert pct(bank(), "guarantee") == 100


def test_an_unknown_debtor_is_a_gap_and_counts_in_full():
    books = bank().position("p", "loan", "1000", counterparty="nobody")
    assert weighted(books) == {Row.CORPORATES: 1000}
    assert "counterparty:nobody" in subjects(books.close().gaps)


def test_a_late_free_delivery_is_weighted_at_1250_percent():
    books = bank().trade("t", counterparty="c").price("bond", "1").settle("t", "cash")
    assert weighted(books) == {Row.CORPORATES: 12_500}


def test_an_unsettled_trade_is_charged_on_the_price_difference():
    books = bank().trade("t", counterparty="c").price("bond", "1.1")
    assert books.row(Row.SETTLEMENT_RISK) == 75  # 38 business days late


@pytest.mark.parametrize(
    ("fields", "exposure"),
    [
        ({"risk_class": "interest_rate"}, 1000 + 500),
        ({"risk_class": "interest_rate", "method": "original_exposure"}, 2000),
        ({"risk_class": "credit"}, 1000 + 10_000),
        ({"risk_class": "credit", "qualifying_reference": True}, 1000 + 5000),
    ],
)
def test_a_derivative_counts_with_its_add_on_at_the_counterpartys_weight(fields, exposure):
    terms = {"product": "derivative", "form": "swap", "notional": "100000", "market_value": "1000"}
    terms |= {"trade_date": "2026-01-05", "maturity_date": "2029-01-05", "counterparty": "c"}
    books = bank(debtor={"ratings": rated(2)}).add("trade", id="d", **terms, **fields)
    assert weighted(books) == {Row.CORPORATES: exposure // 2}


def test_annex_9_weighs_by_country_category_alone():
    for sector, table in {
        "central_government": [0, 0, 20, 50, 100, 100, 100, 150],
        "institution": [20, 20, 50, 100, 100, 100, 100, 150],
        "public_body": [20, 20, 50, 100, 100, 100, 100, 150],
        "corporate": [100] * 8,
        "development_bank": [100] * 8,
    }.items():
        books = [bank(sector, "BR", **SIMPLIFIED).country("BR", category) for category in range(8)]
        assert [pct(each, issue_ratings=rated(1)) for each in books] == table, sector


def test_annex_9_relieves_only_homes_and_short_claims_in_the_banks_own_currency():
    assert pct(bank(**SIMPLIFIED), mortgage=HOME) == 21 + 40
    assert pct(bank(**SIMPLIFIED), mortgage=SHOP) == 100
    assert pct(bank(**SIMPLIFIED), mortgage=SHOP, **LATE) == 150
    assert [pct(bank("institution", land, **SIMPLIFIED), "deposit") for land in ("DE", "BR")] == [20, 100]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"mortgage": {"use": "residential", "amount": "1"}}, "lending_value"),
        ({"cancellable": True}, "cancellable: only for kind commitment"),
        ({"issue_ratings": rated(7)}, "step"),
        ({"issue_ratings": rated(1) + rated(2)}, "two ratings"),
    ],
)
def test_a_field_that_cannot_count_is_refused_by_name(fields, message):
    with pytest.raises(ValueError, match=message):
        bank().position("p", "loan", "1", counterparty="c", **fields).parsed()
