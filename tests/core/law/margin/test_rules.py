"""Expected values are worked out from BCBS-IOSCO 2013."""

import csv
import datetime as dt
from fractions import Fraction

import pytest

from core.assessment.full import Replay
from core.events.margin import Rehypothecation
from core.events.vocabulary import RiskClass
from core.law.margin.calculation import margin
from core.law.margin.schedule import schedule_margin
from tests.support.books import DAY, Books
from tests.support.places import ROOT

M = 10**6
SAMPLE = ROOT.parent / "shared/samples/ore_crif_schedule.csv"
REUSE = {name: True for name, field in Rehypothecation.model_fields.items() if field.annotation is bool}
REUSE["third_party"] = "dealer"


def summer(notional, year=2025):
    return {f"{year}-{end}": notional for end in ("06-30", "07-31", "08-31")}


class Desk(Books):
    def __init__(self, at="2026-01-05T08:00:00+01:00", ours=None, **theirs):
        super().__init__(at=at)
        large = {"kind": "financial", "month_end_notionals": summer(9000 * M)}
        self.add("margin_group", id="us", own=True, **large | (ours or {}))
        self.add("margin_group", id="A", members=["A1", "A2", "A3"], **large | theirs)

    def agreed(self, id="A1", walk_away=False, **terms):
        opinion = {"legal_opinion_date": "2015-01-01", "walk_away": walk_away}
        return self.add("netting_agreement", id=id, counterparty=id, **opinion).add(
            "margin_terms", id=id, **terms
        )

    def swap(self, notional, value=0, under="A1", **fields):
        terms = {"risk_class": "interest_rate", "form": "swap", "trade_date": "2026-01-05"}
        terms |= {"maturity_date": "2027-01-05", "notional": notional, "market_value": value, **fields}
        id = terms.pop("id", f"t{len(self.events)}")
        return self.add("trade", id=id, product="derivative", counterparty=under, netting_set=under, **terms)

    def pledge(self, value, **fields):
        terms = {"direction": "received", "purpose": "initial", "asset": "cash", "segregated": True, **fields}
        return self.add(
            "collateral", id=f"c{len(self.events)}", netting_set="A1", market_value=value, **terms
        )

    def model(self, id, asset_class, amount, approved=True):
        terms = {"asset_class": asset_class, "collect": amount, "post": amount, "approved": approved}
        return self.add("model_margin", id=id, netting_set="A1", **terms)

    def margin(self, date=DAY, currency="EUR"):
        day = dt.date.fromisoformat(date)
        return margin(Replay(self.entity, self.parsed(), day).close_of(day), currency)

    def first(self, *arguments):
        return self.margin(*arguments).netting_sets[0]


def test_a_book_without_netting_sets_has_no_margin_and_no_gaps():
    result = Desk().without("margin_group").margin()
    assert (result.netting_sets, result.groups, result.gaps) == ([], [], [])


@pytest.mark.skipif(not SAMPLE.exists(), reason="the sample is absent")
def test_the_schedule_gives_the_published_result_of_the_ore_sample():
    rows = list(csv.DictReader(SAMPLE.read_text().splitlines()))
    values, notionals = ([Fraction(row["AmountUSD"]) for row in rows[start::2]] for start in (0, 1))
    ends = [dt.date(*map(int, reversed(row["end_date"].split("/")))) for row in rows[::2]]
    classes = [RiskClass.INTEREST_RATE] * 9
    result = schedule_margin(["n"] * 9, classes, notionals, values, ends, dt.date(2020, 12, 28))["n"]
    assert [round(100 * side.amount) for side in (result.collect, result.post)] == [45779, 39586]


@pytest.mark.parametrize(
    ("risk_class", "end", "pct"),
    [
        ("interest_rate", "2028-03-01", 1),
        ("interest_rate", "2028-03-02", 2),
        ("interest_rate", "2031-03-02", 4),
        ("credit", "2027-01-01", 2),
        ("credit", "2031-03-01", 5),
        ("credit", "2031-03-02", 10),
        ("fx", "2040-01-01", 6),
        *((each, "2027-01-01", 15) for each in ("equity", "commodity", "gold", "other")),
    ],
)
def test_annex_a_sets_the_share_of_the_notional(risk_class, end, pct):
    assert Desk().agreed().swap(100, risk_class=risk_class, maturity_date=end).first().collect == pct


def test_each_direction_has_its_own_ratio():
    result = Desk().agreed().swap(5000, 100).swap(5000, -50).first()
    assert (result.collect, result.post, result.variation.due) == (70, 40, 50)


def test_without_recognised_netting_everything_is_gross():
    result = Desk().agreed(walk_away=True).swap(5000, 3 * M).swap(5000, -2 * M).first()
    assert (result.collect, result.post, result.to_receive, result.to_deliver) == (100, 100, 3 * M, 2 * M)


def three_affiliates(**first_terms):
    desk = Desk().agreed("A1", **first_terms).agreed("A2").agreed("A3")
    for id in ("A1", "A2", "A3"):
        desk.swap(10_000 * M, under=id)
    return desk


def test_three_affiliates_share_one_threshold():
    result = three_affiliates().margin()
    assert sum(each.initial_collect.due for each in result.netting_sets) == 250 * M
    assert sum(each.to_deliver for each in result.netting_sets) == 250 * M
    assert (result.groups[0].used, result.groups[0].used_pct, result.gaps) == (50 * M, 100, [])
    assert result.netting_sets[0].call_due_by == dt.date(2026, 3, 3)


def test_agreed_shares_come_first_and_may_not_exceed_the_threshold():
    desk = three_affiliates(threshold_collect=30 * M)
    assert [each.initial_collect.due for each in desk.margin().netting_sets] == [70 * M, 90 * M, 90 * M]
    result = desk.add("margin_terms", id="A2", threshold_collect=30 * M).margin()
    assert (result.netting_sets[0].call, result.gaps[0].subject) == (None, "margin_group:A")


def test_the_threshold_counts_what_our_affiliates_use():
    result = Desk(threshold_used_elsewhere_post=5 * M).agreed().swap(4000 * M).margin()
    assert (result.groups[0].used_collect, result.groups[0].used_pct) == (40 * M, 90)


@pytest.mark.parametrize(("value", "call"), [(500_000, 0), (500_001, 500_001), (-500_001, -500_001)])
def test_a_transfer_moves_in_full_once_it_exceeds_the_minimum(value, call):
    assert Desk().agreed().swap(100, value).first().call == call


@pytest.mark.parametrize(
    ("theirs", "scope", "initial", "variation"),
    [
        ({"kind": "sovereign"}, "exempt", 0, 0),
        ({"month_end_notionals": summer(8000 * M)}, "variation_only", 0, 7),
        ({"month_end_notionals": summer(8000 * M + 1)}, "variation_and_initial", 50 * M, 7),
        ({"month_end_notionals": summer(9000 * M, 2024)}, "unknown", None, 7),
    ],
)
def test_kind_and_size_of_the_group_decide_the_scope(theirs, scope, initial, variation):
    result = Desk(**theirs).agreed().swap(10_000 * M, 7).first()
    assert (result.scope, result.initial_collect.due, result.variation.due) == (scope, initial, variation)


def test_the_phase_in_leaves_out_contracts_of_a_period_below_the_limit():
    size = {"month_end_notionals": summer(2500 * 10**9, 2015) | summer(2500 * 10**9, 2016)}
    desk = Desk("2016-01-05T08:00:00Z", size, threshold=0, **size).agreed()
    desk.swap(100, trade_date="2016-11-30").swap(1000, trade_date="2016-12-01")
    assert desk.first("2016-11-30").scope == "variation_only"
    assert desk.first("2016-12-01").initial_collect.due == 40


def test_cleared_intra_group_and_physical_fx_trades_are_left_out_but_not_cross_currency_swaps():
    desk = Desk().agreed(cross_currency_swaps=["x"]).swap(M, 1, cleared=True).swap(M, 2, intra_group=True)
    fx = {"risk_class": "fx", "physically_settled": True}
    result = desk.swap(M, 4, **fx).swap(100, 8, id="x", **fx).first()
    assert (result.collect, result.variation.due) == (1, 8)


def test_missing_terms_groups_and_rates_are_gaps_and_nulls():
    desk = Desk().without("margin_group").swap(100)
    result = desk.margin()
    assert [gap.subject for gap in result.gaps] == ["margin_group:A1", "margin_group:own", "margin_terms:A1"]
    only = result.netting_sets[0]
    assert (only.collect, only.call, only.variation.due) == (1, None, None)
    assert desk.swap(200, currency="USD").first().collect is None
    assert desk.rates(USD="2").first(DAY, "USD").collect == 4


def test_approved_models_replace_the_schedule_for_their_classes_and_add_up():
    desk = (
        Desk(threshold=0).agreed().swap(1000).swap(1000, risk_class="credit").swap(100, risk_class="equity")
    )
    desk.model("r", "rates_fx", 3).model("c", "credit", 4).model("e", "equity", 1, approved=False)
    assert (desk.first().collect, desk.first().initial_collect.due) == (45, 3 + 4 + 15)


def bond(asset, maturity_date, issuer="x"):
    return {"asset": asset, "maturity_date": maturity_date, "issuer": issuer, "high_quality": True}


@pytest.mark.parametrize(
    ("holding", "credit"),
    [
        ({}, 1000),
        ({"currency": "USD"}, 460),
        ({"asset": "gold"}, 850),
        ({"asset": "other"}, 0),
        ({"asset": "equity", "issuer": "x", "main_index": True, "currency": "USD"}, 385),
        ({"asset": "equity", "issuer": "x", "main_index": False}, 0),
        (bond("government_bond", "2027-03-01"), 995),
        (bond("government_bond", "2027-03-02"), 980),
        (bond("covered_bond", "2031-03-02"), 960),
        (bond("corporate_bond", "2031-03-03"), 920),
        (bond("corporate_bond", "2031-03-03", issuer="A2"), 0),
        ({"segregated": False}, 0),
        ({"rehypothecation": REUSE}, 1000),
        ({"rehypothecation": REUSE | {"times": 2}}, 0),
        ({"rehypothecation": REUSE | {"written_consent": False}}, 0),
        ({"rehypothecation": REUSE | {"third_party": "A3"}}, 0),
    ],
)
def test_collateral_counts_after_its_haircut_if_it_is_eligible_and_protected(holding, credit):
    assert Desk().agreed().rates(USD="2").pledge(1000, **holding).first().initial_collect.held == credit


def test_collateral_is_returned_when_the_trades_have_matured():
    desk = Desk().agreed().swap(100, M, maturity_date="2026-02-02").pledge(M, purpose="variation")
    assert (desk.first("2026-02-02").call, desk.first().call) == (0, -M)


def test_collateral_does_not_lower_the_capital_requirement():
    desk = Desk().counterparty("A1", "corporate").agreed().swap(M, M)
    before = desk.close().components.credit
    assert desk.pledge(M, purpose="variation").pledge(M).close().components.credit == before > 0
