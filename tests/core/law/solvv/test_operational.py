"""Expected amounts are worked by hand from SolvV §§ 269 to 293 and 339."""

import datetime as dt

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import Replay
from core.basics.errors import Refused
from core.events.identity import canonical
from tests.support.books import DAY, Books, euros, subjects

YEARS = (2023, 2024, 2025)
BY_LINE = {"approach": "standardised"}
ADVANCED = {"approach": "advanced"}
VOLUMES = {"retail_banking": "100000", "commercial_banking": "150000", "banking_book_securities": "50000"}
POLICY = {"id": "policy", "relief": "100", "conditions_met": True, "haircut_pct": 0}
POLICY |= {"start_date": "2026-01-01", "maturity_date": "2028-12-31"}


def bank(at="2026-01-05T08:00:00+01:00", **options):
    return Books(at=at, regime="solvv", operational_risk=options).without("operating_year")


def each_year(books, years=YEARS, **fields):
    for year in years:
        books.add("income_year", year=year, **fields)
    return books


def modelled(amount="1000", **options):
    return bank(**ADVANCED | options).add("operational_model", id="all", date="2025-12-31", amount=amount)


def doubts(books, date=DAY):
    return [subject for subject in subjects(books.close(date).warnings) if subject != "regime"]


def test_the_basic_indicator_averages_the_positive_ones_of_the_last_three_years():
    books = bank()
    for year, indicator in {2022: "9000", 2023: "1000", 2024: "-500", 2025: "2000.10"}.items():
        books.add("income_year", year=year, indicator=indicator)
    close = books.close()
    assert (close.status, close.rows["5010"], close.requirement) == ("compliant", *[euros("225.01")] * 2)
    assert doubts(books) == []


def test_the_indicator_follows_from_the_items_of_the_accounts():
    items = {"interest_income": 9000, "interest_expense": 6000, "securities_income": 200}
    items |= {"commission_income": 1500, "commission_expense": 300, "net_trading_income": -100}
    items |= {"other_operating_income": 700}
    assert each_year(bank(), items=items).row("5010") == euros(750)
    items |= {"banking_book_losses": 40, "unsupervised_outsourcing": 60}
    items |= {"extraordinary_income": 500, "banking_book_gains": 400, "insurance_income": 200}
    assert each_year(bank(), items=items).row("5010") == euros(600)


def test_operating_years_stand_in_with_a_warning_until_there_is_an_income_year():
    books = bank()
    savings = {"savings_deposits": [100_000] * 4, "savings_interest": 1000}
    for year in YEARS:
        books.add("operating_year", year=year, bank_liabilities=[1000] * 4, bank_interest=30, **savings)
    assert (books.close().status, books.row("5010")) == ("compliant", euros(300))
    assert doubts(books) == ["operating_year"]
    assert "§ 271(6)" in books.close().warnings[0].message
    books.add("income_year", year=2025, indicator="100")
    assert (books.row("5010"), doubts(books)) == (
        euros(15),
        ["income_year", "income_year"],
    )  # too few, and which


@pytest.mark.parametrize("options", [{}, BY_LINE, ADVANCED, ADVANCED | {"combined_with": "standardised"}])
def test_without_any_input_the_amount_is_unknown_and_not_zero(options):
    close = bank(**options).close()
    assert (close.status, close.rows["5000"], subjects(close.gaps)) == (
        "incomplete",
        None,
        ["operational_risk"],
    )


@pytest.mark.parametrize("years", [(2024, 2025), (2022, 2023, 2024), (2022, 2024, 2025)])
def test_missing_or_old_years_are_a_warning(years):
    books = each_year(bank(**BY_LINE), years, business_lines={"retail_banking": 1000})
    assert (books.row("5020"), set(doubts(books))) == (euros(120), {"income_year"})
    assert "stale_operating_years" in [each.code for each in books.close().warnings]


def test_a_year_can_be_corrected_and_removed():
    books = each_year(bank(), indicator="1000").add("income_year", year=2025, indicator="4000", revision=1)
    assert books.row("5010") == euros(300)
    assert books.add("removal", of="income_year", year=2024, revision=1).row("5010") == euros(375)


@pytest.mark.parametrize(
    ("line", "amount"),
    [
        *((line, 180) for line in ("corporate_finance", "trading_and_sales", "payment_and_settlement")),
        *((line, 150) for line in ("agency_services", "commercial_banking")),
        *((line, 120) for line in ("retail_banking", "asset_management", "retail_brokerage")),
    ],
)
def test_each_business_line_has_its_beta(line, amount):
    assert each_year(bank(**BY_LINE), business_lines={line: 1000}).row("5020") == euros(amount)


def test_the_order_of_the_business_lines_does_not_make_another_event():
    lines = [("retail_banking", 1), ("agency_services", 2)]
    one, other = (each_year(bank(), business_lines=dict(each)).parsed()[-1] for each in (lines, lines[::-1]))
    assert canonical(one) == canonical(other)


def netting_bank():
    """The years give 120 - 90 = 30, then 120 - 360 which counts as 0, then 120 + 180 = 300."""
    books = bank(**BY_LINE)
    for year, trading in zip(YEARS, (-500, -2000, 1000), strict=True):
        books.add(
            "income_year", year=year, business_lines={"retail_banking": 1000, "trading_and_sales": trading}
        )
    return books


def test_lines_net_within_a_year_and_a_negative_year_counts_as_zero_in_the_average():
    assert netting_bank().row("5020") == euros(110)


def test_what_is_in_no_business_line_takes_the_highest_beta():
    books = each_year(
        bank(**BY_LINE), indicator=1100, business_lines={"retail_banking": 1000}, unallocated=100
    )
    assert (books.row("5020"), books.close().gaps) == (euros(138), [])
    close = each_year(bank(**BY_LINE), indicator=1000).close()
    assert (close.rows["5020"], close.status) == (euros(180), "incomplete")


def test_the_alternative_indicator_needs_nine_tenths_of_the_indicator_from_lending():
    def books(trading, **fields):
        lines = {"retail_banking": 5000, "commercial_banking": 4000, "trading_and_sales": trading}
        return each_year(bank(**BY_LINE, alternative_indicator=True), business_lines=lines, **fields)

    # 3,500 at 12 %, 7,000 at 15 % and 1,000 at 18 %.
    assert books("1000", loan_volumes=VOLUMES).row("5030") == euros(1650)
    short = books("1000.01", loan_volumes=VOLUMES)
    assert (short.row("5020"), short.row("5030"), doubts(short)) == (
        euros(1380),
        0,
        ["alternative_indicator"],
    )
    assert (books("1000").row("5000"), books("1000").close().status) == (euros(1380), "incomplete")


def test_the_standardised_approach_combines_with_the_basic_indicator_only_if_the_entity_says_so():
    year = {"business_lines": {"retail_banking": 1000}, "basic_part": 200}
    both = each_year(bank(**BY_LINE, combined_with="basic_indicator"), **year)
    assert (both.row("5010"), both.row("5020"), doubts(both)) == (euros(30), euros(120), [])
    alone = each_year(bank(**BY_LINE), **year)
    assert (alone.row("5010"), alone.row("5020"), len(doubts(alone))) == (0, euros(156), 3)


def test_models_add_up_without_the_expected_loss_that_is_provided_for():
    books = modelled().add(
        "operational_model", id="b", date="2025-03-02", amount=500, expected_loss_covered=50
    )
    assert (books.row("5040"), books.close().status, doubts(books)) == (euros(1450), "compliant", [])
    assert doubts(books, "2026-03-03") == ["operational_model b"]
    assert books.add("removal", of="operational_model", id="b", revision=1).row("5040") == euros(1000)


def test_a_model_counts_only_under_the_advanced_approach():
    books = each_year(modelled(approach="basic_indicator"), indicator=100)
    assert (books.row("5000"), doubts(books)) == (euros(15), ["operational_model"])


def test_all_cover_together_lowers_the_amount_by_at_most_a_fifth():
    books = modelled().add("operational_cover", **POLICY)
    assert books.row("5040") == euros(900)
    books.add("operational_cover", **POLICY | {"id": "bond", "kind": "other", "relief": "150"})
    assert books.row("5040") == euros(800)
    assert books.add("removal", of="operational_cover", id="policy", revision=1).row("5040") == euros(850)


@pytest.mark.parametrize(
    ("terms", "amount", "warned"),
    [
        ({"haircut_pct": 10, "notice_days": 90}, "910", False),
        ({"haircut_pct": 10, "notice_days": 89}, "1000", True),
        ({"notice_days": 90}, "900", True),
        ({"conditions_met": False}, "1000", True),
        ({"start_date": "2026-03-03"}, "1000", True),
        ({"maturity_date": "2027-03-02"}, "900", False),
        ({"maturity_date": "2026-12-31", "short_term_haircut_pct": 50, "haircut_pct": 10}, "955", False),
        ({"maturity_date": "2026-12-30"}, "1000", True),
        ({"start_date": "2025-01-01", "maturity_date": "2026-05-31"}, "975.34", False),  # 90 of 365 days
        ({"start_date": "2025-01-01", "maturity_date": "2026-05-30"}, "1000", True),
        ({"start_date": "2025-01-01", "maturity_date": "2026-03-01"}, "1000", False),
    ],
)
def test_an_insurance_counts_by_its_term_notice_and_haircuts(terms, amount, warned):
    books = modelled().add("operational_cover", **POLICY | terms)
    assert (books.row("5040"), bool(doubts(books))) == (euros(amount), warned)


@pytest.mark.parametrize(
    ("since", "approved", "warned"),
    [
        ("2021-03-02", None, False),
        ("2021-03-03", None, True),
        ("2022-07-01", "2025-07-01", False),
        ("2022-07-02", "2025-07-01", True),
    ],
)
def test_loss_data_span_five_years_or_three_at_first(since, approved, warned):
    assert doubts(modelled(loss_data_since=since, approval_date=approved)) == ["loss_data_since"] * warned


@pytest.mark.parametrize(
    ("rest", "row", "amount"), [("basic_indicator", "5010", 60), ("standardised", "5020", 48)]
)
def test_a_model_combines_with_a_simpler_approach_for_the_other_units(rest, row, amount):
    year = {"business_lines": {"retail_banking": 400}, "advanced_part": 600}
    books = each_year(modelled(combined_with=rest), **year)
    assert (books.row(row), books.row("5000"), doubts(books)) == (euros(amount), euros(1000 + amount), [])
    no_years, no_model = modelled(combined_with=rest).close(), books.without("operational_model").close()
    assert (no_years.rows["5000"], subjects(no_years.gaps)) == (euros(1000), ["income_year"])
    assert (no_model.rows["5000"], subjects(no_model.gaps)) == (euros(amount), ["operational_model"])


def test_a_model_must_leave_nothing_uncovered_and_reach_the_greater_part_in_five_years():
    half = {"indicator": 1000, "advanced_part": 500}
    assert doubts(each_year(modelled(), **half)) == ["income_year 2025"]
    books = each_year(modelled(combined_with="basic_indicator", approval_date="2021-03-03"), **half)
    assert (doubts(books), doubts(books, "2026-03-03")) == ([], ["income_year 2025"])


def test_a_firm_may_use_its_overheads_instead():
    close = bank(approach="overheads", overheads_amount="2500").close()
    assert (close.rows["5050"], close.requirement, close.status) == (euros(2500), euros(2500), "compliant")


def small_firm(overheads=0, **terms):
    """Its regular amount is 1,500, and its credit risk 880."""
    firm = {"peak_trading_book": 50_000_000, "trading_staff": 100, "requirement_2006": 0, "phase_in_pct": 0}
    books = bank("2011-01-03T08:00:00+01:00", overheads_amount=overheads, transition=firm | terms)
    return each_year(books, (2008, 2009, 2010), indicator=10_000).position("p", "other_asset", 11_000)


@pytest.mark.parametrize(
    ("terms", "amount"),
    [
        ({}, 120),
        ({"overheads": 1760}, 240),
        ({"overheads": 88_000}, 1500),
        ({"phase_in_pct": 50}, 810),
        ({"requirement_2006": 1200}, 320),
        ({"requirement_2006": 9000}, 1500),
        ({"trading_staff": "100.5"}, 1500),
        ({"peak_trading_book": "50000000.01"}, 1500),
    ],
)
def test_a_small_trading_firm_holds_twelve_eighty_eighths_until_2011(terms, amount):
    books = small_firm(**terms)
    assert (books.row("5000", "2011-12-31"), books.row("5000", "2012-01-01")) == (euros(amount), euros(1500))


@pytest.mark.parametrize(
    ("trading", "date", "amount"),
    [(1000, "2012-12-31", 270), (1000, "2013-01-01", 300), (900, "2012-12-31", 282)],
)
def test_a_firm_that_mostly_trades_has_a_lower_beta_until_2012(trading, date, amount):
    books = bank("2012-01-02T08:00:00+01:00", **BY_LINE, reduced_trading_beta=True)
    each_year(
        books, (2009, 2010, 2011), business_lines={"trading_and_sales": trading, "retail_brokerage": 1000}
    )
    assert (books.row("5020", date), "reduced_trading_beta" in doubts(books, date)) == (amount, amount != 270)


@pytest.mark.parametrize(
    ("books", "row", "date", "contributions"),
    [
        (netting_bank(), "5020", DAY, [-120, -30, 40, 40, 40, 60, 80]),
        (modelled().add("operational_cover", **POLICY | {"relief": 300}), "5040", DAY, [-300, 100, 1000]),
        (small_firm(), "5010", "2011-12-31", [-1380, 500, 500, 500]),
    ],
)
def test_explain_shows_every_step(books, row, date, contributions):
    date = dt.date.fromisoformat(date)
    lines = answer(Replay(books.entity, books.parsed(), date).close_of(date), Question.of(row=row))
    assert sorted(line.contribution for line in lines) == contributions


@pytest.mark.parametrize(
    ("books", "cause"),
    [
        (bank(combined_with="standardised"), "not simpler"),
        (bank(**ADVANCED, combined_with="overheads"), "not simpler"),
        (bank(alternative_indicator=True), "only for the standardised"),
        (bank(approach="overheads"), "overheads_amount: required"),
        (bank(overheads_amount=1), "overheads_amount: only for"),
        (each_year(bank()), "state at least one"),
        (each_year(bank(), [2027], indicator=1), "after the year of at"),
        (each_year(bank(), indicator=5, business_lines={"retail_banking": 4}), "give 5.00 and 4.00"),
        (each_year(bank(), business_lines={"retail": 4}), "retail"),
        (each_year(bank(), indicator=5, basic_part=1), "business_lines: required"),
        (bank().add("operational_model", id="m", date=DAY, amount=1), "after the date of at"),
        (bank().add("operational_cover", **POLICY | {"haircut_pct": None}), "haircut_pct: required"),
    ],
)
def test_contradictory_input_is_refused_with_its_cause(books, cause):
    with pytest.raises(Refused, match=cause):
        books.parsed()
