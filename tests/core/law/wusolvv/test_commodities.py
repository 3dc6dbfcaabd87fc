"""Oil costs EUR 1, so a quantity is its value."""

import pytest

from tests.support.books import Books, euros, subjects


def books(*goods, method="ladder", **fields):
    made = Books(commodity_method=method).price("oil", "1").counterparty("broker", "corporate")
    for number, (quantity, due) in enumerate(goods):
        made.position(
            f"c{number}", "commodity", None, instrument="oil", quantity=quantity, maturity_date=due, **fields
        )
    return made


BASEL_EXAMPLE = [(800, "2026-07-01"), (-1000, "2026-08-03"), (600, "2027-09-01"), (-600, "2030-01-02")]


def test_the_ladder_example_of_the_basel_market_risk_amendment_gives_79_20():
    # 24 + 2.40 + 6 + 4.80 + 12 + 30
    assert books(*BASEL_EXAMPLE).row("0330") == euros("79.20")


def test_the_simplified_method_takes_15_per_cent_of_the_net_and_3_of_the_gross():
    assert books(*BASEL_EXAMPLE, method="simplified").row("0330") == 30 + 90


def test_positions_due_on_one_date_net_at_no_charge():
    assert books((1000, "2026-07-01"), (-1000, "2026-07-01")).row("0330") == 0
    assert books((1000, None), (-1000, "2026-04-02")).row("0330") == 30
    assert books((1000, None), (-1000, "2026-04-03")).row("0330") == 36


def test_a_remainder_is_not_carried_where_nothing_is_left_to_match():
    assert books((1000, None), (500, "2030-01-02")).row("0330") == 225


@pytest.mark.parametrize(("due", "daily", "charge"), [("10", True, 0), ("11", True, 30), ("10", False, 30)])
def test_with_daily_delivery_positions_within_ten_days_net_at_no_charge(due, daily, charge):
    assert books((1000, "2026-07-01"), (-1000, f"2026-07-{due}"), daily_delivery=daily).row("0330") == charge


def test_a_closed_position_stays_out_with_the_supervisors_consent():
    assert books((1000, None), (-1000, "2027-07-01"), closed_position=True).row("0330") == 0


@pytest.mark.parametrize(("ounces", "charge"), [(1000, "0"), (1001, "4684.68")])
def test_silver_and_platinum_count_in_full_above_26_000_euros(ounces, charge):
    made = books(method="simplified").price("XAG", "26")
    assert made.position("silver", "commodity", None, instrument="XAG", quantity=ounces).row("0330") == euros(
        charge
    )


def test_goods_count_once_whether_bought_and_open_or_delivered():
    made = books((0, None), method="simplified").position("giro", "cash", 5000)
    made.trade("T", product="commodity", instrument="oil", position="c0", account="giro")
    assert (made.row("0330"), made.row("0270")) == (180, 0)
    made.settle("T", "both", quantity=400)
    assert (made.row("0330"), made.row("0270")) == (180, 32)


def test_goods_without_a_price_are_a_gap():
    close = books().position("c", "commodity", None, instrument="gas", quantity=1).close()
    assert (close.status, subjects(close.gaps)) == ("incomplete", ["price:gas"])
