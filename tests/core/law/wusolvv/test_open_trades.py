"""The trade is 1,000 units at EUR 1, due on Wednesday 7 January 2026."""

import pytest

from tests.support.books import Books, euros, subjects


def books(sector="corporate", price="1.25", **trade):
    made = Books().counterparty("broker", sector).counterparty("state", "central_government")
    made.position("giro", "cash", "5000").position("depot", "bond", "5000", counterparty="state")
    if price:
        made.price("bond", price, date="2026-01-05")
    return made.trade("T", **{"position": "depot", "account": "giro"} | trade)


@pytest.mark.parametrize(
    ("date", "pct"),
    [
        ("2026-01-13", 0),
        ("2026-01-14", 8),
        ("2026-01-28", 8),
        ("2026-01-29", 50),
        ("2026-02-18", 50),
        ("2026-02-19", 75),
        ("2026-03-11", 75),
        ("2026-03-12", 100),
    ],
)
def test_settlement_risk_steps_up_on_business_days_5_16_31_and_46(date, pct):
    assert books().row("0290", date) == euros(250) * pct / 100


def test_only_a_difference_in_our_favour_bears_settlement_risk():
    assert books(side="sell").row("0290") == 0
    assert books(side="sell", price="0.60").row("0290") == 300


def test_a_free_delivery_is_a_claim_until_the_fifth_business_day_and_then_counts_in_full():
    paid = books(price="0.90").settle("T", "cash")
    assert (paid.row("0220", "2026-01-13"), paid.row("0220", "2026-01-14")) == (72, 1000)
    delivered = books(side="sell").settle("T", "asset")
    assert (delivered.row("0220", "2026-01-13"), delivered.row("0220", "2026-01-14")) == (80, 1250)


def test_a_part_payment_splits_the_trade_between_both_risks():
    rows = books().settle("T", "cash", quantity="400").close("2026-01-14").rows
    assert (rows["0220"], rows["0290"]) == (500, 12)


def test_across_a_border_a_free_delivery_counts_from_the_second_business_day():
    paid = books(cross_border=True).settle("T", "cash", at="2026-01-09T23:59:59+01:00")
    assert (paid.row("0220", "2026-01-12"), paid.row("0220", "2026-01-13")) == (0, 100)


def test_a_holiday_of_the_entitys_calendar_is_no_business_day():
    def charge(calendar):
        made = books(settlement_date="2026-01-05")
        return made.add("entity", name="Test eG", calendar=calendar).row("0290", "2026-01-12")

    assert (charge("TARGET"), charge("DE-BY")) == (20, 0)


def test_a_central_counterparty_bears_no_free_delivery_but_settlement_risk():
    rows = books("central_counterparty").settle("T", "cash", quantity="400").close("2026-01-14").rows
    assert (rows["0200"], rows["0290"]) == (0, 12)


def test_without_a_price_a_free_delivery_counts_at_its_agreed_value_and_is_a_gap():
    close = books(price=None).settle("T", "cash").close("2026-01-08")
    assert (close.rows["0220"], close.status, subjects(close.gaps)) == (80, "incomplete", ["price:bond"])


def test_a_price_older_than_five_business_days_is_a_warning():
    paid = books().settle("T", "cash")
    assert subjects(paid.close("2026-01-12").warnings) == []
    assert subjects(paid.close("2026-01-13").warnings) == ["price:bond"]


def test_a_settled_leg_moves_the_balance_until_a_newer_ledger_figure_supersedes_it():
    sold = books(side="sell", book_price="0.5", position="land").position("land", "inventory", "2000")
    assert sold.settle("T", "both").row("0270") == 120
    assert sold.position("land", "inventory", "1000", at="2026-01-07T10:00:00+01:00").row("0270") == 80


def test_removing_a_trade_cancels_its_settlements():
    close = books().settle("T", "cash").add("removal", of="trade", id="T", at="2026-01-06T00:00:00Z").close()
    assert (close.requirement, close.gaps) == (0, [])


@pytest.mark.parametrize(
    ("made", "gap"),
    [
        (Books().settle("T", "cash"), "trade:T"),
        (books().settle("T", "both").settle("T", "cash", quantity="1"), "trade:T"),
        (books(account="nowhere").settle("T", "both"), "position:nowhere"),
    ],
)
def test_a_settlement_that_does_not_fit_is_a_gap(made, gap):
    assert subjects(made.close().gaps) == [gap]


def test_a_settled_leg_that_names_no_position_is_a_warning():
    close = books(account=None).settle("T", "both").close()
    assert (close.status, subjects(close.warnings)) == ("compliant", ["trade:T"])
