"""§§ 299 to 302: the general risk of interest positions."""

import datetime as dt

import pytest

from tests.support.books import euros, subjects
from tests.support.trading_books import GENERAL, SPECIFIC, TradingBooks

# One date in each band of column B.
INSIDE_BANDS = (
    *("2026-03-20", "2026-05-02", "2026-08-02", "2026-12-02", "2027-09-02", "2028-09-02", "2029-09-02"),
    *("2030-09-02", "2032-03-02", "2034-03-02", "2038-03-02", "2043-03-02", "2050-03-02"),
)
WEIGHTS = (0, 20, 40, 70, 125, 175, 225, 275, 325, 375, 450, 525, 600, 800, 1250)  # of 10,000
HIGH_COUPON_ENDS = (
    *("2026-04-02", "2026-06-02", "2026-09-02", "2027-03-02", "2028-03-02", "2029-03-02", "2030-03-02"),
    *("2031-03-02", "2033-03-02", "2036-03-02", "2041-03-02", "2046-03-02"),
)
# 1.9 years are one year and 329 of 366 days, 2.8 years are two years and 292 of 365 days, and so on.
LOW_COUPON_ENDS = (
    *HIGH_COUPON_ENDS[:4],
    *("2028-01-25", "2028-12-19", "2029-10-07", "2030-06-19", "2031-11-13", "2033-06-19", "2035-06-19"),
    *("2036-10-07", "2038-03-02", "2046-03-02"),
)


def test_a_bond_a_bill_a_swap_and_a_future_with_each_leg_as_a_bond():
    """The positions follow the Basel amendment of 1996 from memory; its text was not at hand.

    By hand from § 301(6): 10 % of 500,000 in band 10, 40 % of 200,000 in the short zone, 40 % of 1,125,000
    between the medium and the long zone, 150 % of 1,000,000 between the outer ones, and 3,000,000 open.
    """
    books = TradingBooks().bond("qualifying", "13333333.33", "2034-03-02", 8)
    books.bond("bill", 75_000_000, "2026-05-02", 7)
    books.bond("fixed", -150_000_000, "2034-03-02").bond("floating", 150_000_000, "2026-12-02")
    books.bond("delivery", -50_000_000, "2026-09-02").bond("deliverable", 50_000_000, "2030-03-02")
    close = books.close()
    assert (close.components.market, close.components.credit, books.gaps()) == (5_080_000, 0, set())


def test_the_same_example_with_the_swap_and_the_future_split_into_their_legs():
    books = TradingBooks().bond("qualifying", "13333333.33", "2034-03-02", 8)
    books.bond("bill", 75_000_000, "2026-05-02", 7).swap(
        "swap", 150_000_000, "2034-03-02", "pay", "2026-12-02"
    )
    books.bond("deliverable", 0, "2030-03-02").price("deliverable", 100)
    books.derivative(
        "future",
        "interest_rate",
        "forward",
        50_000_000,
        "2026-09-02",
        instrument="deliverable",
        quantity=500_000,
    )
    assert (books.row(GENERAL), books.gaps()) == (5_080_000, set())
    assert "present_value" in subjects(books.close().warnings)


def test_the_example_in_the_dfsa_rulebook_pib_a5_2_18():
    """Published at https://dfsaen.thomsonreuters.com/rulebook/pib-a5218-guidance."""
    longs = (100, 200, 300, 400, 100, 200, 300, 100, 200, 300, 100, 200, 300)
    shorts = (50, 100, 200, 300, 200, 300, 400, 100, 200, 100, 200, 100, 300)
    books = TradingBooks()
    for date, long, short in zip(INSIDE_BANDS, longs, shorts, strict=True):
        books.bond(f"long {date}", long, date).bond(f"short {date}", -short, date)
    assert books.row(GENERAL) == euros("13.29")


@pytest.mark.parametrize(("coupon", "ends"), [(3, HIGH_COUPON_ENDS), ("2.999", LOW_COUPON_ENDS)])
def test_each_band_of_table_23_includes_its_end(coupon, ends):
    for band, end in enumerate(ends):
        after = str(dt.date.fromisoformat(end) + dt.timedelta(days=1))
        found = [TradingBooks().bond("b", 10_000, date, coupon).row(GENERAL) for date in (end, after)]
        assert found == list(WEIGHTS[band : band + 2]), end


@pytest.mark.parametrize(
    ("long", "short", "expected"),
    [
        (3, 3, 7),  # 10 % of 70
        (3, 2, 16 + 30),  # 40 % of 40, and 30 open
        (5, 4, "87.50"),  # 30 % of 125, and 50 open
        (8, 7, "132.50"),  # 30 % of 275, and 50 open
        (4, 3, 28 + 55),
        (7, 6, 90 + 50),
        (7, 3, 105 + 205),  # 150 % of 70
    ],
)
def test_each_kind_of_match_takes_its_share(long, short, expected):
    books = (
        TradingBooks().bond("long", 10_000, INSIDE_BANDS[long]).bond("short", -10_000, INSIDE_BANDS[short])
    )
    assert books.row(GENERAL) == euros(expected)


def test_neighbouring_zones_are_matched_before_the_outer_ones():
    books = TradingBooks().bond("a", 20_000, INSIDE_BANDS[3]).bond("b", -10_000, INSIDE_BANDS[4])
    books.bond("c", -10_000, INSIDE_BANDS[7])
    assert books.row(GENERAL) == euros("332.50")  # 40 % of 125, 150 % of 15, and 260 open


def test_both_coupon_columns_meet_in_one_band():
    assert TradingBooks().bond("a", 10_000).bond("b", -10_000, "2032-03-02", 0).row(GENERAL) == euros("37.50")


def test_only_the_same_security_nets():
    assert TradingBooks().bond("a", 30_000).bond("b", -20_000, instrument="a").row(GENERAL) == 375
    assert TradingBooks().bond("a", 30_000).bond("b", -20_000, coupon=6, instrument="a").row(GENERAL) == 450


def test_each_currency_has_its_own_ladder():
    books = TradingBooks().rates(USD=2).bond("a", 10_000).bond("b", -20_000, currency="USD")
    assert books.row(GENERAL) == 750


def test_a_floating_bond_goes_by_its_next_fixing_but_its_specific_risk_by_maturity():
    terms = {"fixed_until": "2026-06-02", "qualifying": True}
    close = TradingBooks().bond("a", 10_000, counterparty="firm", trading_terms=terms).close()
    assert (close.rows[GENERAL], close.rows[SPECIFIC]) == (20, 160)


def test_a_bond_past_its_maturity_is_a_warning():
    assert "position:a" in subjects(TradingBooks().bond("a", 1, "2026-03-01").close().warnings)


def test_a_forward_rate_agreement_is_long_to_the_end_of_its_term_and_short_to_its_start():
    terms = {"term_date": "2026-12-02", "receive_leg": {"coupon_pct": 2}}
    books = TradingBooks().derivative("fra", "interest_rate", "forward", 10_000, "2026-06-02", **terms)
    assert books.row(GENERAL) == 8 + 50


def test_an_option_counts_at_its_latest_delta():
    terms = {"term_date": "2026-12-02", "pay_leg": {"coupon_pct": 2}, "delta": "0.9"}
    books = TradingBooks().derivative("cap", "interest_rate", "bought_option", 10_000, "2026-06-02", **terms)
    assert books.add("valuation", id="cap", market_value=0, delta="0.5").row(GENERAL) == 29


def test_a_currency_forward_is_a_zero_bond_in_each_currency():
    legs = {"receive": {"currency": "USD", "amount": 20_000}, "pay": {"currency": "EUR", "amount": 11_000}}
    legs["pay_leg"] = {"coupon_pct": 0, "present_value": 10_000}
    books = TradingBooks().rates(USD=2).derivative("fx", "fx", "forward", 11_000, "2028-03-02", **legs)
    assert books.row(GENERAL) == 175 + 175


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({}, 0),
        ({"coupon": "5.15", "maturity": "2034-04-01", "fixing": "2026-12-09"}, 0),
        ({"coupon": "5.16"}, "37.50"),
        ({"maturity": "2034-04-02"}, "37.50"),
        ({"fixing": "2026-12-10"}, 7),
        ({"notional": 20_000}, "454.50"),  # 7 + 37.50 in the bands, 150 % of 70, and 305 open
    ],
)
def test_legs_that_largely_correspond_offset(other, expected):
    terms = {"notional": 10_000, "maturity": "2034-03-02", "fixing": "2026-12-02"}
    books = TradingBooks().swap("a", fixed="pay", **terms).swap("b", fixed="receive", **terms | other)
    assert books.row(GENERAL) == euros(expected)


def test_one_leg_offsets_only_one_other():
    terms = {"notional": 10_000, "maturity": "2034-03-02", "fixing": "2026-03-20"}
    books = TradingBooks().swap("a", fixed="pay", **terms).swap("b", fixed="pay", **terms)
    assert books.swap("c", fixed="receive", **terms).row(GENERAL) == 375


@pytest.mark.parametrize(
    ("risk_class", "form", "fields"),
    [
        ("interest_rate", "swap", {}),
        ("interest_rate", "swap", {"pay_leg": {"coupon_pct": 1}}),
        ("interest_rate", "forward", {}),
        ("interest_rate", "forward", {"pay_leg": {"coupon_pct": 1}}),
        (
            "interest_rate",
            "written_option",
            {"underlying": {"kind": "bond", "counterparty": "firm", "amount": 1}},
        ),
        ("equity", "forward", {}),
        ("fx", "forward", {}),
        ("credit", "swap", {}),
    ],
)
def test_a_derivative_that_cannot_be_split_is_a_gap(risk_class, form, fields):
    assert TradingBooks().derivative("d", risk_class, form, 1, "2027-01-04", **fields).gaps() == {"trade:d"}


def test_the_duration_method_weighs_by_modified_duration():
    """Two years at 10 % and par: a duration of 21/11, beyond 1.9, and a modified duration of 210/121."""
    books = TradingBooks(interest_rate_method="duration")
    assert books.bond("a", 121_000, "2028-03-02", 10, trading_terms={"yield_pct": 10}).row(GENERAL) == 1680


def test_the_duration_method_takes_5_per_cent_of_what_matches_in_a_band():
    books = TradingBooks(interest_rate_method="duration")
    books.bond("zero", 10_000, "2031-03-02", 0, trading_terms={"yield_pct": 0})
    books.bond("stated", -10_000, trading_terms={"yield_pct": 10, "modified_duration": 4})
    assert books.row(GENERAL) == 14 + 70  # 350 against 280, both at 0.7 %


def test_a_part_of_the_book_under_the_other_method_has_its_own_ladder():
    terms = {"yield_pct": 0, "interest_rate_method": "duration"}
    books = TradingBooks().bond("a", 10_000, "2031-03-02", 0, trading_terms=terms)
    assert books.bond("b", -10_000, "2031-03-02", 0).row(GENERAL) == 350 + 325


def test_a_missing_yield_is_a_gap_and_the_maturity_method_stands_in():
    books = TradingBooks(interest_rate_method="duration").bond("a", 10_000)
    assert (books.row(GENERAL), books.gaps()) == (375, {"position:a"})
