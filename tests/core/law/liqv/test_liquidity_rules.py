"""The rules that the cases do not reach. Each figure is worked by hand from the LiqV."""

import datetime as dt
from calendar import monthrange
from decimal import Decimal
from itertools import pairwise
from random import Random

import numpy as np
import pytest

from core.answers.explanation.answers import explain
from core.answers.explanation.models import About, Question
from core.assessment.compaction import compact
from core.basics.errors import Refused
from core.law.liqv.bands import payments
from core.law.liqv.measure import LIQUIDITY
from tests.support.liquid_books import MONTH_END, LiquidBooks, day_of

BAND_2, BAND_3, BAND_4 = "2026-06-30", "2026-07-01", "2027-03-31"
MONTHLY = {"amount": 10, "every_months": 1, "next_date": "2026-01-31"}
QUOTED = {"listed": True, "market_value": 950}


def alone(kind, amount=1000, **fields):
    return LiquidBooks().position("p", kind, amount, **{"counterparty": "bank"} | fields)


@pytest.mark.parametrize(
    ("kind", "fields", "cells"),
    [
        ("deposit", {}, {"090.1": 1000}),
        ("deposit", {"amount": -1000}, {"221.1": 400}),
        ("receivable", {"amount": -1000}, {"340.1": 1000}),
        ("loan", {"on_demand": True, "maturity_date": BAND_3}, {"090.3": 1000}),
        ("loan", {"on_demand": True, "provisions": 1}, {"090.1": 1000}),
        ("loan", {"on_demand": True, "provisions": 1, "past_due_since": "2026-03-30"}, {}),
        ("loan", {"maturity_date": "2026-03-19", "provisions": 1}, {}),
        ("loan", {"maturity_date": "2026-03-20", "provisions": 1}, {"090.1": 1000}),
        ("loan", {"maturity_date": "2027-04-01", "central_bank_value": 700}, {"174.1": 700}),
        ("other_asset", {"central_bank_value": 700}, {"174.1": 700}),
        ("receivable", {"paper": "bill", "maturity_date": BAND_2}, {"110.2": 1000}),
        ("bond", {"paper": "equalisation_claim", "maturity_date": BAND_4}, {"160.4": 1000}),
        ("bond", {"paper": "treasury_bill", "maturity_date": BAND_2}, {"122.2": 1000}),
        ("bond", {"paper": "money_market", "maturity_date": BAND_2}, {"123.2": 1000}),
        ("bond", {"paper": "treasury_bill", "central_bank_value": 900}, {"172.1": 900}),
        ("bond", {"paper": "money_market", "central_bank_value": 900}, {"173.1": 900}),
        ("bond", {"paper": "money_market", **QUOTED}, {"054.1": 950}),
        ("bond", {"paper": "money_market", "listed": True}, {"058.1": 900}),
        ("bond", {"pledged": True, **QUOTED}, {}),
        ("bond", {"pledged": True, "pledged_to_central_bank": True, **QUOTED}, {"052.1": 950}),
        ("bond", {"own_issue": True, **QUOTED}, {}),
        ("covered_bond", {"own_issue": True}, {"062.1": 900}),
        ("equity", QUOTED, {"053.1": 950}),
        ("equity", {"participation": True, **QUOTED}, {}),
        ("fund_share", {"listed": True}, {"057.1": 800}),
        ("fund_share", {"daily_redeemable": True, **QUOTED}, {"070.1": 855}),
    ],
)
def test_each_means_has_its_row_and_weight(kind, fields, cells):
    assert alone(kind, **fields).cells() == cells


@pytest.mark.parametrize(
    ("kind", "fields", "cells"),
    [
        ("liability", {"owed_as": "customer", "on_demand": True}, {"222.1": 100}),
        ("liability", {"owed_as": "bank", "notice_days": 1}, {"230.1": 1000}),
        ("liability", {"owed_as": "bank", "notice_days": 31, "instalment": MONTHLY}, {"230.2": 1000}),
        (
            "liability",
            {"owed_as": "securitised", "maturity_date": BAND_2, "repayment_amount": 1100},
            {"310.2": 1100},
        ),
        ("commitment", {"revocable": True}, {}),
        ("commitment", {"contingent": "securitisation_facility", "maturity_date": BAND_3}, {"380.3": 200}),
        (
            "commitment",
            {"expected_drawdown": 600},
            {"350.1": 80, "361.1": 72, "362.2": 96, "363.3": 144, "364.4": 288},
        ),
        ("guarantee", {"contingent": "endorsed_bill"}, {"371.1": 50}),
        ("guarantee", {"contingent": "collateral_for_others"}, {"373.1": 50}),
        ("documentary_credit", {}, {}),
    ],
)
def test_each_obligation_has_its_row_and_weight(kind, fields, cells):
    assert alone(kind, **fields).cells() == cells


def test_the_bundesbank_is_a_central_bank_if_it_says_so():
    books = LiquidBooks().counterparty("bbk", "central_government", central_bank=True)
    for id, amount, term in (("giro", 50, None), ("overnight", 70, 1), ("overdrawn", -20, None)):
        books.position(id, "deposit", amount, counterparty="bbk", notice_days=term)
    assert books.cells() == {"020.1": 50, "080.1": 70, "210.1": 20}


@pytest.mark.parametrize(
    ("repo", "fields", "cells"),
    [
        ("given", {}, {"140.2": 950}),
        ("given", {"listed": False}, {"140.4": 950}),
        ("given", {"repo_form": "loan"}, {"130.2": 950}),
        ("received", {}, {"052.1": 950, "270.2": 950}),
        ("received", {"pledged": True}, {"270.2": 950}),
        ("received", {"repo_form": "loan", "listed": False}, {"121.4": 950, "260.4": 950}),
        ("given", {"repo_form": "optional", "repayment_amount": 950}, {}),
        ("given", {"repo_form": "optional", "repayment_amount": 980}, {"052.2": 950, "280.2": 980}),
        ("received", {"repo_form": "optional", "repayment_amount": 950}, {"052.1": 950}),
        ("received", {"repo_form": "optional", "repayment_amount": 980}, {"150.2": 980}),
    ],
)
def test_repos_and_loans_move_the_securities_and_leave_a_duty_to_return_them(repo, fields, cells):
    terms = {"maturity_date": BAND_4, "repo": repo, "repo_end_date": BAND_2, **QUOTED}
    assert alone("bond", **terms | fields).cells() == cells


def test_the_money_of_a_genuine_repo_is_shown_twice_and_counts_once():
    terms = {"repo_cash": True, "maturity_date": BAND_2}
    books = alone("loan", repayment_amount=1010, **terms).debt("taken", "customer", 500, **terms)
    assert books.cells() == {"090.2": 1010, "091.2": 1010, "250.2": 500, "251.2": 500}
    assert (books.liquidity().means[1], books.liquidity().obligations[1]) == (1010, 500)


def test_instalments_are_counted_from_their_first_date_across_short_months():
    """On 28 February the next dates are 31 March, 30 April, 31 May; the bands end on the 28th."""
    books = LiquidBooks("2026-02-20T08:00:00Z")
    books.debt("loan", "bank", 9, instalment=MONTHLY, maturity_date="2026-10-30", final_amount=500)
    assert books.cells("2026-02-28") == {"230.2": 20, "230.3": 30, "230.4": 520}
    assert books.cells("2026-02-27") == {"230.1": 10, "230.2": 20, "230.3": 30, "230.4": 520}
    assert books.cells("2026-11-02") == {"230.1": 500}


def test_the_count_of_payments_equals_walking_through_the_calendar():
    def later(date, months):
        year, month = divmod(date.year * 12 + date.month - 1 + months, 12)
        return dt.date(year, month + 1, min(date.day, monthrange(year, month + 1)[1]))

    random = Random(7)
    ends = [
        dt.date(2023 + n // 12, n % 12 + 1, 1) - dt.timedelta(back) for n in range(30) for back in range(5)
    ]
    for date in random.sample(ends, 40):
        plans = [(random.choice(ends), random.choice((1, 2, 3, 12)), random.choice(ends)) for _ in range(20)]
        limits = [later(date, months) for months in (0, 1, 3, 6, 12)]
        due = [[later(first, k * every) for k in range(45)] for first, every, _ in plans]
        expected = [
            [
                sum(low < each <= min(high, plan[2]) for each in dates)
                for dates, plan in zip(due, plans, strict=True)
            ]
            for low, high in pairwise(limits)
        ]
        columns = np.array([(first.toordinal(), every, end.toordinal()) for first, every, end in plans]).T
        assert payments(date, date, *columns).tolist() == expected


def test_rents_count_monthly_until_they_end_or_are_removed_also_in_a_compacted_book():
    books = LiquidBooks().add("rent", id="flats", amount=100, next_date="2026-03-31", end_date="2026-10-31")
    books.add("rent", id="shop", amount=7, next_date="2026-04-01").add("removal", of="rent", id="shop")
    assert books.cells() == {"100.1": 100, "100.2": 200, "100.3": 300, "100.4": 100}
    kept = compact(books.parsed(), dt.date(2026, 3, 30)).kept
    assert (
        LIQUIDITY.of(day_of([e for e in books.parsed() if e.event_id in kept], MONTH_END))
        == books.liquidity()
    )
    unpaid = LIQUIDITY.unpaid_since(dt.date(2026, 3, 30)).of(books.day())
    assert unpaid.means[0] == 200


def test_a_contra_position_lowers_the_cell_of_what_it_corrects():
    books = LiquidBooks().debt("savers", "savings_deposit", 9000)
    books.debt("short", "bank", 500, maturity_date=BAND_2).debt("long", "bank", 800, maturity_date=BAND_4)
    books.debt("repaid", "bank", -100, maturity_date=BAND_2, contra=True).debt(
        "other", "bank", -30, contra=True
    )
    books.position("rents", "receivable", 70, counterparty="tenant", maturity_date=BAND_3)
    books.position("allowance", "receivable", -20, counterparty="tenant", contra=True)
    assert books.cells() == {"290.1": 900, "230.2": 400, "230.4": 770, "100.3": 50}
    notes = {
        id: explain(books.day(), Question(About.POSITION, id, "liquidity")).lines[0].note
        for id in ("savers", "short")
    }
    assert notes["savers"] is None
    assert "lowered by contra positions: 100.00" in notes["short"]
    assert books.gaps() == []


def test_a_list_counts_in_place_of_its_account_which_needs_no_term():
    books = LiquidBooks().debt("4100", "bank", 900).debt("loan", "bank", 900, notice_days=5, details="4100")
    assert (books.cells(), books.gaps()) == ({"230.1": 900}, [])


@pytest.mark.parametrize(("listed", "gaps"), [(1000, []), (891, []), (890, ["debts_unlisted"])])
def test_a_list_that_leaves_out_debts_is_no_evidence(listed, gaps):
    books = (
        LiquidBooks().debt("4100", "bank", 900).debt("loan", "bank", listed, notice_days=5, details="4100")
    )
    assert (books.cells(), books.gaps()) == ({"230.1": listed}, gaps)


@pytest.mark.parametrize(
    ("method", "cells"),
    [("band_1", {"100.1": 800, "100.3": 3000}), ("all_bands", {"100.1": 950, "100.3": 2850})],
)
def test_allowances_come_off_in_proportion_to_the_assets_that_count(method, cells):
    """4,000 of 10,000 count, and so do 200 of the 500."""
    books = LiquidBooks(allowances={"amount": 500, "assets": 10_000, "method": method})
    assert books.gaps() == ["allowances_unassigned"]
    for amount, due in ((1000, MONTH_END), (3000, BAND_3), (6000, "2030-01-01")):
        books.position(due, "loan", amount, counterparty="tenant", maturity_date=due, before_allowances=True)
    assert (books.cells(), books.gaps()) == (cells, [])


def test_a_cell_is_converted_and_rounded_once():
    """10 % of 0.04 + 0.03 / 3 is half a cent."""
    books = LiquidBooks().rates(MONTH_END, USD=3).debt("euros", "savings_deposit", "0.04")
    assert books.debt("dollars", "savings_deposit", "0.03", currency="USD").cells() == {
        "290.1": Decimal("0.01")
    }


@pytest.mark.parametrize(
    ("cash", "options", "status", "shortfall"),
    [
        ("999.99", {}, "breach", "0.01"),
        ("1000", {}, "compliant", "0.00"),
        ("1199.99", {"liquidity_warning": "1.2"}, "warning", "0.00"),
        ("1200", {"liquidity_warning": "1.2"}, "compliant", "0.00"),
        ("1200", {"ordered_liquidity_ratio": "1.25"}, "breach", "50.00"),
    ],
)
def test_the_status_turns_on_the_unrounded_ratio(cash, options, status, shortfall):
    found = (
        LiquidBooks(**options).position("till", "cash", cash).debt("s", "savings_deposit", 10_000).liquidity()
    )
    assert (found.status, str(found.shortfall)) == (status, shortfall)


def test_a_surplus_moves_on_by_one_band_only():
    books = LiquidBooks().position("till", "cash", 1000)
    found = (
        books.debt("a", "other", 400, maturity_date=BAND_2)
        .debt("b", "other", 1, maturity_date=BAND_3)
        .liquidity()
    )
    assert (found.ratio, found.observation_ratios) == (None, [Decimal("2.50"), 0, None])


@pytest.mark.parametrize(
    ("kind", "fields", "code"),
    [
        ("liability", {}, "owed_as_missing"),
        ("liability", {"owed_as": "bank"}, "term_missing"),
        ("loan", {}, "term_missing"),
        ("deposit", {"on_demand": False}, "term_missing"),
        ("bond", {}, "term_missing"),
        ("bond", {"repo": "received", **QUOTED}, "term_missing"),
        ("bond", {"repo": "given", "repo_end_date": BAND_2}, "market_value_missing"),
        ("fund_share", {"daily_redeemable": True}, "market_value_missing"),
        ("cash", {"amount": -5}, "negative_asset"),
        ("cash", {"currency": "USD"}, "no_rate"),
    ],
)
def test_a_missing_input_is_a_gap_and_its_position_is_left_out(kind, fields, code):
    books = alone(kind, **fields)
    assert (books.gaps(), books.cells(), books.liquidity().status) == ([code], {}, "incomplete")


def test_liquidity_needs_a_ledger_but_no_own_funds():
    books = LiquidBooks().without("own_funds").without("operating_year")
    assert books.gaps() == []
    assert books.gaps("2027-01-01") == ["stale_ledger"]
    assert sorted(books.without("position").gaps()) == ["no_assets", "no_liabilities"]


def test_a_sale_moves_the_account_and_casts_doubt_on_the_stated_market_value():
    books = alone("bond", **QUOTED).position("giro", "deposit", 5, counterparty="bank")
    books.trade("t", side="sell", quantity=400, position="p", account="giro", counterparty="bank")
    books.settle("t", "both", at="2026-03-25T10:00:00Z")
    assert books.cells() == {"052.1": 950, "090.1": 405}
    assert [each.code for each in books.liquidity().warnings] == ["stale_market_value"]


def test_a_credit_line_received_needs_no_capital_and_is_no_asset():
    books = LiquidBooks().without("position").rates(MONTH_END, USD=2)
    books.position("line", "credit_line_received", 9_000_000, currency="USD")
    close = books.close_as_stated(MONTH_END)
    assert (close.requirement, [gap.code for gap in close.gaps]) == (0, ["no_assets"])
    assert books.cells() == {"040.1": 4_500_000}


@pytest.mark.parametrize(
    ("kind", "fields", "message"),
    [
        ("loan", {"owed_as": "bank"}, "owed_as: only for kind liability"),
        ("cash", {"listed": True}, "listed: only for kind bond"),
        ("loan", {"instalment": MONTHLY, "final_amount": 1}, "maturity_date: required for final_amount"),
        ("loan", {"instalment": MONTHLY | {"every_months": 0}}, "instalment.every_months"),
        ("loan", {"paper": "money_market"}, "paper: only for kind bond"),
        ("bond", {"repo_end_date": BAND_2}, "repo: required for repo_end_date"),
        ("bond", {"repo": "given", "repo_form": "optional"}, "repayment_amount: required"),
        ("liability", {"owed_as": "bank", "repayment_amount": 1}, "repayment_amount: only for"),
        ("commitment", {"revocable": True, "expected_drawdown": 1}, "not together with revocable"),
    ],
)
def test_fields_that_make_no_sense_together_are_refused_by_name(kind, fields, message):
    with pytest.raises(Refused, match=message):
        alone(kind, **fields).parsed()


def test_an_own_model_is_refused_as_not_built():
    with pytest.raises(Refused, match=r"liquidity_method: .*LiqV § 10.* is not built"):
        LiquidBooks(liquidity_method="own_model").parsed()
