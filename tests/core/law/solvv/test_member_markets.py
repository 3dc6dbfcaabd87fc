"""KWG § 10a. The group has own funds of EUR 1,000,000, and a dollar is worth a euro."""

import datetime as dt
import random

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import full_totals
from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from core.book.groups.membership import with_members
from streams.store.totals import exposures, labelled
from tests.core.law.solvv.test_market import derivative
from tests.core.law.solvv.test_options import option
from tests.support.books import DAY, Books
from tests.support.groups import CONDITIONS, GROUP, Group, member

LATER = "2026-02-02T10:00:00+01:00"
TRADED = {"book": "trading", "instrument": "X", "counterparty": "mill"}


def currency(books, sign):
    books.position("usd", "other_asset" if sign > 0 else "liability", 1_000_000, currency="USD")


def bond(books, sign):
    books.position("bond", "bond", sign * 1_000_000, **TRADED, coupon_pct=5, maturity_date="2034-03-02")


def swap(books, sign):
    fixed, floating = {"coupon_pct": 5}, {"coupon_pct": 2, "fixed_until": "2026-03-20", "reference_rate": "E"}
    legs = dict(zip(("receive_leg", "pay_leg")[::sign], (fixed, floating), strict=True))
    terms = {"notional": 1_000_000, "maturity_date": "2034-03-02", "counterparty": "mill", "book": "trading"}
    derivative(books, "swap", "interest_rate", "swap", **terms, **legs)


def share(books, sign):
    books.position("share", "equity", sign * 1_000_000, **TRADED | {"instrument": "S"})


def fund(books, sign):
    books.position("fund", "fund_share", sign * 1_000_000, book="trading", instrument="F")


def oil(books, sign):
    derivative(
        books, "oil", "commodity", "forward", counterparty="mill", instrument="oil", quantity=sign * 10_000
    )


def oil_option(books, sign):
    terms = {"counterparty": "mill", "instrument": "oil", "quantity": sign * 10, "gamma": "0.4", "vega": 3}
    option(books, "call", "commodity", "bought" if sign > 0 else "written", **terms)


def opposite(*kinds, **options):
    group = Group(**options)
    group.own.rates(USD=1).price("oil", 100).price("XAG", 20)
    for kind in kinds:
        kind(group.bank, 1)
        kind(group.leasing, -1)
    return group


def codes(findings):
    return {finding.code for finding in findings}


BY_KIND = [
    (currency, "6010", 2 * 80_000, 0),
    (oil, "6020", 2 * (150_000 + 30_000), 60_000),  # 3 % of the gross position stay
    (bond, "6030", 2 * 37_500, 0),
    (swap, "6030", 2 * 37_500, 0),
    (bond, "6040", 2 * 80_000, 0),
    (share, "6050", 2 * 80_000, 0),
    (share, "6060", 2 * 80_000, 0),
    (fund, "6070", 2 * 320_000, 0),
    (oil_option, "6080", 450 + 2 * 150, 0),  # the writer's ½ × 0.4 × 10 × 15², and 3 × 10 × 5 for each
]


@pytest.mark.parametrize(("kind", "row", "apart", "netted"), BY_KIND)
def test_members_positions_net_only_where_the_conditions_are_stated(kind, row, apart, netted):
    assert opposite(kind).close().rows[row] == apart
    assert opposite(kind, market_netting=CONDITIONS).close().rows[row] == netted


@pytest.mark.parametrize(
    "options",
    [
        *({"market_netting": CONDITIONS | {name: False}} for name in CONDITIONS),
        {"market_netting": CONDITIONS | {"members": ["bank"]}},
        {"market_netting": CONDITIONS, "proportional_members": ["leasing"]},
    ],
)
def test_each_condition_must_hold_for_both_members(options):
    assert opposite(currency, **options).close().rows["6010"] == 160_000


def test_two_members_net_while_a_third_stands_apart():
    netting = CONDITIONS | {"members": ["bank", "leasing"]}
    group = opposite(currency, members=["bank", "bank-ny", "leasing"], market_netting=netting)
    group.books.append(member("bank-ny").position("usd", "liability", 500_000, currency="USD"))
    assert group.close().rows["6010"] == 40_000


def test_a_members_own_positions_still_net():
    group = opposite()
    group.bank.position("a", "cash", 3_000_000, currency="USD")
    group.bank.position("b", "liability", 2_000_000, currency="USD")
    assert group.close().rows["6010"] == 80_000


def test_a_deal_between_members_keeps_its_market_risk_but_not_its_credit_risk():
    def lending(**options):
        group = opposite(**options)
        group.bank.position("lent", "loan", 1_000_000, currency="USD", counterparty="sub")
        group.bank.position("stake", "equity", 7_000_000, currency="USD", counterparty="sub")
        group.leasing.counterparty("parent", "institution", entity_id="bank")
        group.leasing.position("owed", "liability", 1_000_000, currency="USD", counterparty="parent")
        return group

    apart = lending().close().components
    assert (apart.credit, apart.market) == (720_000, 160_000)
    assert lending(market_netting=CONDITIONS).close().components.market == 0
    passed_on = lending()
    currency(passed_on.bank, -1)
    currency(passed_on.leasing, 1)
    assert passed_on.close().components.market == 0


@pytest.mark.parametrize(("each", "charge"), [(10_000, 0), (15_000, 2_400)])
def test_the_threshold_of_2_pct_holds_once_for_all_members(each, charge):
    group = opposite()
    group.bank.position("usd", "other_asset", each, currency="USD")
    group.leasing.position("usd", "liability", each, currency="USD")
    assert group.close().rows["6010"] == charge


def test_the_gross_limit_holds_once_for_all_members():
    group = opposite()
    for books in (group.bank, group.leasing):
        books.position("a", "other_asset", 600_000, currency="USD")
        books.position("b", "liability", 599_000, currency="USD")
    assert group.close().rows["6010"] == 160


@pytest.mark.parametrize(("times", "charges"), [(1, (0, 0)), (2, (16_000, 7_200))])
def test_small_stocks_are_those_of_all_members_together(times, charges):
    group = opposite()
    for books in (group.bank, group.leasing):
        books.position("notes", "cash", times * 50_000, currency="USD")
        books.position("silver", "commodity", None, instrument="XAG", quantity=times * 500)
    rows = group.close().rows
    assert (rows["6010"], rows["6020"]) == charges


def test_explain_names_the_member_of_each_step():
    lines = list(answer(opposite(currency).day(), Question.of(row="6010")))
    assert [(line.reason, line.contribution) for line in lines[:2]] == [
        ("member bank: net long position in USD", 80_000),
        ("member leasing: net short position in USD", 80_000),
    ]
    assert [line.reason[:12] for line in lines[2:]] == ["asset in USD", "liability in"]


def test_an_own_model_replaces_every_members_amount_and_is_a_warning():
    result = opposite(currency, risk_model={"covers": ["currency"]}).close()
    assert (result.rows["6010"], "model_across_members" in codes(result.warnings)) == (0, True)


@pytest.mark.parametrize("seed", range(2))
def test_the_running_totals_equal_the_close_in_any_order(seed):
    group = opposite(currency, oil, bond, swap, share, fund, oil_option)
    group.bank.position("lent", "loan", 300_000, currency="USD", counterparty="sub")
    group.bank.counterparty("mill", "corporate", entity_id="leasing", at=LATER)
    group.leasing.counterparty("mill", "corporate", zero_weight="protection_scheme", at=LATER)
    events = list(with_members(GROUP, group.parsed()))
    random.Random(seed).shuffle(events)
    live = LiveAssessment(GROUP, dt.datetime.fromisoformat(f"{DAY}T23:00:00+01:00"))
    for event in events:
        live.add([event])
        assert live.totals.sums == full_totals(live.day).sums
    assert live.result() == group.close()
    assert len(labelled(exposures(live.totals))) == len(exposures(live.totals))
    group.state(group.own, LATER, members=["bank", "leasing"], market_netting=CONDITIONS)
    live.add(group.own.parsed()[-1:])
    assert live.result() == group.close()


def test_capital_held_in_a_member_is_a_warning_until_its_deduction_is_confirmed():
    assert "consolidation_unconfirmed" in codes(Group().close().warnings)
    assert "consolidation_unconfirmed" not in codes(Group(consolidated_by="aggregation").close().warnings)


def test_a_proportional_member_and_the_claims_on_it_count_in_full():
    result = Group(proportional_members=["leasing"]).close()
    assert (result.components.credit, "member_in_full" in codes(result.warnings)) == (960_000, True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"market_netting": CONDITIONS}, "market_netting: only for a group"),
        ({"members": ["a"], "market_netting": {"own_funds_distributed": True}}, "central_risk_management"),
        ({"members": ["a"], "market_netting": CONDITIONS | {"members": ["b"]}}, "not among the members"),
        ({"members": ["a"], "proportional_members": ["b"]}, "not among the members"),
    ],
)
def test_conditions_that_are_incomplete_or_misplaced_are_refused(options, cause):
    with pytest.raises(Refused, match=cause):
        Books(regime="solvv", **options).parsed()
