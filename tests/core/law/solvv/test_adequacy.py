"""§§ 2 and 339. The bank needs 95,000 for credit and operational risk, and 14,000 for market risk."""

from decimal import Decimal

import pytest

from alerts.policy.capital import Level, level_news
from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.answers.outlook.headroom import headroom
from core.answers.outlook.movement import movement
from core.answers.outlook.stress import Scenario, stress
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import Replay
from tests.support.banks import OPENING, TODAY, bank
from tests.support.books import Books, subjects
from tests.support.monitors import date


def amounts(result):
    return {test.name: (test.required, test.available, test.shortfall) for test in result.tests}


def day_of(books):
    return Replay(books.entity, books.parsed(), date(TODAY)).close_of(date(TODAY))


def last_event(books):
    return books.parsed()[-1:]


@pytest.mark.parametrize(
    ("capital", "tier3", "first", "second", "own_funds", "status"),
    [
        (115_000, 0, 0, 0, 115_000, "compliant"),
        (109_000, 0, 0, 0, 109_000, "warning"),
        ("108999.99", 0, 0, Decimal("0.01"), Decimal("108999.99"), "breach"),
        (99_000, 10_000, 0, 0, 109_000, "warning"),
        (100_000, 50_000, 0, 0, 110_000, "warning"),  # only five sevenths of 14,000 count
        (98_000, 50_000, 0, 3_500, 105_500, "breach"),  # only 250 % of the free 3,000 count
        (95_000, 3_000, 0, 14_000, 95_000, "breach"),
        (90_000, 50_000, 5_000, 14_000, 90_000, "breach"),  # tier 3 never covers the first test
        (90_000, 0, 5_000, 14_000, 90_000, "breach"),
    ],
)
def test_the_shortfalls_of_both_tests_add_up_to_the_results(capital, tier3, first, second, own_funds, status):
    result = bank(capital, tier3=tier3).close(TODAY)
    assert [(test.required, test.shortfall) for test in result.tests] == [(95_000, first), (14_000, second)]
    assert (result.own_funds, result.requirement, result.status) == (own_funds, 109_000, status)
    assert (result.surplus, result.shortfall) == (own_funds - 109_000, first + second)


def test_the_ratio_counts_tier_3_only_as_far_as_it_is_used():
    assert bank(153_500, tier3=90_000).close(TODAY).ratio_pct == 12  # 163,500 of 1,362,500


def test_without_own_funds_no_test_is_shown_as_met():
    result = bank(0).without("own_funds").close(TODAY)
    assert amounts(result) == {"credit_and_operational": (95_000, None, None), "market": (14_000, None, None)}
    assert (result.rows["1200"], result.status) == (None, "incomplete")


def test_a_firm_whose_overheads_are_not_higher_has_both_tests_without_operational_risk():
    result = bank(79_000, overhead_requirement=94_000).close(TODAY)
    assert amounts(result) == {
        "credit_and_operational": (80_000, 79_000, 1_000),
        "market": (14_000, 0, 14_000),
    }
    assert [test.paragraph for test in result.tests] == ["§ 2(2), (4)", "§ 2(3), (4)"]


@pytest.mark.parametrize(
    ("tier3", "shortfall", "status"), [(20_000, 0, "warning"), (19_000, 1_000, "breach")]
)
def test_higher_overheads_are_tested_against_all_of_tier_3_which_the_ratio_still_limits(
    tier3, shortfall, status
):
    result = bank(90_000, tier3=tier3, overhead_requirement=110_000).close(TODAY)
    assert amounts(result) == {"overheads": (110_000, 90_000 + tier3, shortfall)}
    assert (result.status, result.shortfall, result.requirement) == (status, shortfall, 110_000)
    assert (result.own_funds, result.ratio_pct) == (100_000, Decimal("7.27"))


@pytest.mark.parametrize("options", [{}, {"overhead_requirement": 100_000}])
def test_the_explained_lines_add_up_to_each_row(options):
    tiers = {"tier2": 25_000, "subordinated_debt": 40_000, "innovative_instruments": 10_000}
    books = bank(50_000, tier3=30_000, tiers=tiers | {"small_holdings": "20000.01"}, **options)
    day = day_of(books)
    for row, figure in books.close(TODAY).rows.items():
        assert sum(line.contribution or 0 for line in answer(day, Question.of(row=row))) == figure, row


def rated(basis, year=2013):
    """Expected loss of 4,500 leaves own funds of 995,500."""
    books = Books(regime="solvv", at=f"{year}-01-02T08:00:00+01:00").without("own_funds")
    books.add("own_funds", member_capital=1_000_000, reserves=0, floor_basis=basis)
    terms = {"class": "corporate", "pd": "0.01"}
    books.counterparty("mill", "corporate").position("L", "loan", 1_000_000, counterparty="mill", irb=terms)
    return books.close(f"{year}-12-31")


@pytest.mark.parametrize(
    ("year", "floor"),
    [(2006, None), (2007, 950), (2008, 900), (2009, 800), (2010, 800), (2013, 800), (2014, None)],
)
def test_the_floor_follows_the_year_and_ignores_expected_loss(year, floor):
    assert amounts(rated(1_000, year)).get("floor") == (floor and (floor, 1_000_000, 0))


def test_a_missed_floor_is_a_warning_with_an_alert_and_no_breach():
    assert rated(1_250_000).status == "compliant"
    result = rated(1_250_100)
    assert (result.status, result.shortfall, result.failed_tests) == ("warning", 0, [])
    assert result.missed_floor.shortfall == 80
    assert "EUR 80.00 below the floor of § 339" in level_news(Level.OK, result)[1].message


def test_a_missing_basis_is_named_only_where_a_floor_applies():
    assert "floor" in subjects(rated(None).warnings)
    assert "floor" not in subjects(rated(None, 2014).warnings) + subjects(bank(200_000).close(TODAY).warnings)


def test_a_cooperatives_order_and_a_date_before_2007_are_named():
    assert "entity" in subjects(bank(200_000, ordered_requirement=1).close(TODAY).warnings)
    assert any("§ 340" in warning.message for warning in rated(None, 2006).warnings)


def test_the_intraday_alert_names_each_failed_test():
    _, alert = level_news(Level.OK, bank(90_000, tier3=50_000).close(TODAY))
    assert "EUR 5,000.00 under § 2(2) and EUR 14,000.00 under § 2(3)." in alert.message


@pytest.mark.parametrize(
    ("books", "largest"),
    [
        (bank(107_000, tier3=50_000), "100000.06"),  # 8,000 are free; 8 % of six cents rounds to none
        # The overheads need 10,000 of tier 3, and so 5,000 of the 10,000 of free tier 1.
        (bank(90_000, tier3=30_000, overhead_requirement=100_000), "62500.06"),
    ],
)
def test_headroom_does_not_lend_against_tier_3(books, largest):
    start = Standpoint.of_close(day_of(books))
    proposal = Books(books.entity, OPENING).position("new", "property", 1)
    assert headroom(start, last_event(proposal)).limits[0].largest == Decimal(largest)


def test_a_stressed_loss_lowers_tier_1_and_with_it_the_limit_of_tier_2():
    start = Standpoint.of_close(day_of(bank(60_000, tiers={"tier2": 60_000})))
    (stressed,) = stress(start, [Scenario(name="loss", own_funds_pct=-10)]).scenarios
    # 2 × (60,000 − 12,000) − 95,000 is free, and carries 2,500 of the capped tier 2 as tier 3.
    assert amounts(stressed.result)["market"] == (14_000, 3_500, 10_500)


def test_a_movement_names_overheads_as_its_cause():
    books = bank(200_000, overhead_requirement=100_000)
    books.add("entity", at=f"{TODAY}T10:00:00+01:00", name="B", regime="solvv", overhead_requirement=120_000)
    moved = movement(books.entity, books.parsed(), date("2013-03-01"), date(TODAY))
    assert [(cause.subject, cause.amount) for cause in moved.causes] == [("overheads", moved.surplus_change)]
    assert moved.surplus_change == -20_000
