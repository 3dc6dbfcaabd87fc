import pytest

from tests.support.books import Books, euros, subjects


@pytest.mark.parametrize(
    ("own_funds", "status", "shortfall"),
    [
        ("84000.00", "compliant", "0"),
        ("83999.99", "warning", "0"),
        ("80000.00", "warning", "0"),
        ("79999.99", "breach", "0.01"),
    ],
)
def test_the_status_turns_at_exactly_8_4_and_8_per_cent(own_funds, status, shortfall):
    books = (
        Books()
        .position("houses", "property", "1000000")
        .add("own_funds", member_capital=own_funds, reserves=0)
    )
    assert (books.close().status, books.close().shortfall) == (status, euros(shortfall))


def test_own_funds_take_45_per_cent_of_taxable_reserves_less_the_deductions():
    parts = {"member_capital": 1000, "reserves": 2000, "taxable_reserves": "100.10", "allocated_profit": 400}
    parts |= {"departing_members": 1, "balance_sheet_loss": 2, "intangibles": 4, "correction": 8}
    rows = (
        Books()
        .add("own_funds", interim_profit=50, interim_loss=16, third_party_capital=7, **parts)
        .close()
        .rows
    )
    assert (rows["0030"], rows["0020"], rows["0120"]) == (euros("45.05"), euros("2045.05"), euros("3464.05"))


@pytest.mark.parametrize(("ordered", "requirement"), [("70000", 80_000), ("125000", 125_000)])
def test_an_order_can_only_raise_the_requirement(ordered, requirement):
    close = Books(ordered_requirement=ordered).position("houses", "property", "1000000").close()
    assert (close.requirement, close.surplus) == (requirement, 1_000_000 - requirement)


def test_operational_risk_averages_the_positive_indicators_of_the_latest_three_years():
    books = Books()
    for year, interest in ((2022, 0), (2023, 1000), (2024, 9000), (2025, 3000)):
        books.add(
            "operating_year",
            year=year,
            savings_deposits=[50_000, 100_000, 100_000, 150_000],
            savings_interest=interest,
            bank_liabilities=[0] * 4,
            bank_interest=0,
            funding_rate_pct=4,
        )
    assert books.row("0300") == 300  # 15 % of (3,000 + 1,000) / 2


def test_a_row_is_rounded_half_up_once_and_not_for_each_position():
    books = Books()
    for number in range(25):
        books.position(f"p{number}", "items_in_collection", "0.05")
    assert books.row("0270") == euros("0.02")


def test_missing_own_funds_are_unknown_and_never_a_breach():
    close = Books().without("own_funds").position("houses", "property", "1000").close()
    assert (close.status, close.own_funds, close.surplus, close.ratio_pct) == ("incomplete", None, None, None)
    assert (close.requirement, subjects(close.gaps)) == (80, ["own_funds"])


def test_a_breach_stays_a_breach_when_inputs_are_missing():
    close = Books().without("operating_year").without("entity").position("a", "property", "20000000").close()
    assert (close.status, close.rows["0300"]) == ("breach", None)
    assert subjects(close.gaps) == ["entity", "operating_year"]


def test_fewer_than_three_operating_years_are_a_warning():
    close = Books().add("removal", of="operating_year", year=2023).close()
    assert (close.status, close.ratio_pct, sorted(each.code for each in close.warnings)) == (
        "compliant",
        None,
        ["few_operating_years", "stale_operating_years"],
    )
