"""A price stress on the trading book of a bank with own funds of 200,000."""

from fractions import Fraction

import pytest

from core.answers.outlook.stress import Scenario, stress
from core.answers.outlook.what_if import Standpoint, with_events
from core.assessment.full import Replay, full_result
from core.basics.errors import Refused
from core.engine.revaluation import Shock
from core.law.solvv.revaluation import revalue
from tests.support.banks import TODAY, bank
from tests.support.groups import Group
from tests.support.monitors import date
from tests.support.random_dealers import RandomDealers

LATER = f"{TODAY}T10:00:00+01:00"
SENSITIVE = {"delta": "0.5", "gamma": "0.02", "vega": 0, "volatility_pct": 20}


def dealer(shares=0, **options):
    books = (
        bank(200_000, **options).counterparty("mill", "corporate").counterparty("state", "central_government")
    )
    return books.position("shares", "equity", shares, counterparty="mill", book="trading", instrument="mill")


def derivative(books, form, quantity, market_value, **terms):
    """On shares at 50, with a debtor who weighs nothing."""
    fields = {"product": "derivative", "book": "trading", "counterparty": "state", "risk_class": "equity"}
    fields |= {"instrument": "mill", "quantity": quantity, "notional": 50_000, "market_value": market_value}
    fields |= {"trade_date": "2013-03-01", "maturity_date": "2013-12-01"}
    return books.price("mill", 50, TODAY).add("trade", id="d", form=form, **fields | terms)


def day_of(books, day=TODAY):
    return Replay(books.entity, books.parsed(), date(day)).close_of(date(day))


def shocked(books, prices, **others):
    found = stress(Standpoint.of_close(day_of(books)), [Scenario(name="s", prices_pct=prices, **others)])
    return found.scenarios[0], [each.message for each in found.warnings]


@pytest.mark.parametrize(
    ("held", "pct", "charge", "gain", "own_funds"),
    [
        (100_000, -25, 6_000, -25_000, 175_000),
        (100_000, 25, 10_000, 25_000, 200_000),
        (-100_000, 25, 10_000, -25_000, 175_000),
    ],
)
def test_shares_move_and_a_loss_lowers_own_funds_but_a_gain_adds_nothing(held, pct, charge, gain, own_funds):
    for name in ("mill", "*"):
        after, warnings = shocked(dealer(held), {name: pct})
        assert (after.result.rows["6050"], after.result.rows["6060"]) == (charge, charge)
        assert (after.trading_gain, after.result.own_funds, warnings) == (gain, own_funds, [])


def test_the_loss_is_converted_at_the_shocked_rate_and_adds_to_the_stated_one():
    terms = {"counterparty": "state", "book": "trading", "coupon_pct": 4, "maturity_date": "2014-03-04"}
    books = dealer().position("b", "bond", 125_000, instrument="bond", currency="USD", **terms)
    books.position("owed-too", "liability", 10_000, instrument="note", **terms)
    after, _ = shocked(books, {"*": -10}, currencies_pct={"USD": 20}, own_funds_pct=-5)
    assert (after.trading_gain, after.result.own_funds) == (-12_000 + 1_000, 200_000 - 11_000 - 10_000)
    assert after.result.rows["6030"] == 756 + 63  # 0.70 % of 108,000 and of 9,000


def test_settled_and_open_purchases_move_too_and_the_banking_book_does_not():
    books = dealer(10_000).price("mill", 50, TODAY)
    books.position("stake", "equity", 7_000, counterparty="mill", instrument="mill")
    dates = {"trade_date": TODAY, "settlement_date": "2013-03-06"}
    books.trade("t", counterparty="state", instrument="mill", price=50, position="shares", **dates)
    books.settle("t", "both", at=LATER, quantity=400)
    after, _ = shocked(books, {"mill": -10})
    assert (after.trading_gain, after.result.rows["6050"]) == (-6_000, 4_320)  # 8 % of 90 % of 60,000


@pytest.mark.parametrize(
    ("form", "quantity", "value", "pct", "gain", "charge"),
    [
        ("written_option", -1000, -4000, 20, -6_000, 3_360),  # 10 × 0.5 + ½ × 0.02 × 10²; 0.7 × 60
        ("bought_option", -1000, 4000, -20, 6_000, 2_240),  # a put; 0.7 × 40
        ("written_option", -1000, -4000, 100, -43_750, 8_000),  # 25 × 0.75, then 25 × 1
        ("bought_option", 1000, 4000, -60, -4_000, 0),  # all that it was worth
    ],
)
def test_an_option_moves_by_delta_and_gamma(form, quantity, value, pct, gain, charge):
    after, warnings = shocked(derivative(dealer(), form, quantity, value, **SENSITIVE), {"mill": pct})
    assert (after.trading_gain, after.result.rows["6050"], warnings) == (gain, charge, [])


def test_a_forward_moves_from_its_latest_valuation_and_keeps_its_money_leg():
    books = derivative(dealer(), "forward", 1000, 0, counterparty="mill")
    books.add("valuation", id="d", at=LATER, market_value=2_000)
    before, (after, _) = full_result(day_of(books)), shocked(books, {"mill": 20})
    # 8 % of the gain of 10,000, and of the add-on of 6 % on as much more notional
    assert after.result.components.credit - before.components.credit == 848
    assert (after.result.rows["6030"], after.result.rows["6050"]) == (350, 4_800)


def test_a_sale_of_gold_hedges_the_gold_that_is_held():
    books = dealer().price("XAU", 1_000, TODAY).position("bars", "gold", 0, quantity=30, book="trading")
    flows = {"pay": {"currency": "XAU", "amount": 20}, "receive": {"currency": "EUR", "amount": 20_000}}
    derivative(books, "forward", None, 0, risk_class="gold", instrument=None, **flows)
    assert shocked(books, {"XAU": -10})[0].trading_gain == -1_000


def test_what_cannot_be_revalued_is_named_where_the_shock_would_reach_it():
    legs = {"pay_leg": {"coupon_pct": 3}, "receive_leg": {"coupon_pct": 1, "fixed_until": "2013-06-01"}}
    swap = derivative(dealer(), "swap", None, 0, risk_class="interest_rate", instrument=None, **legs)
    assert shocked(swap, {"*": 5})[1] == [
        "Without instrument and quantity, these derivatives and their legs are not revalued: d."
    ]
    assert shocked(swap, {"mill": 5})[1] == []
    after, warnings = shocked(derivative(dealer(), "written_option", -1000, -1, delta="0.5"), {"*": 10})
    assert (after.trading_gain, warnings) == (
        -2_500,
        ["Without gamma, these options are revalued by their delta alone: d."],
    )
    (modelled,) = shocked(dealer(1, risk_model={"covers": ["equity_general"]}), {"*": 5})[1]
    assert modelled.endswith("stay as they are stated: equity_general.")


def test_an_unknown_instrument_and_an_amount_out_of_bounds_are_refused():
    with pytest.raises(Refused, match="no price is known for mll"):
        shocked(dealer(), {"mll": 5})
    with pytest.raises(Refused, match="15 digits"):
        shocked(dealer(10**14), {"mill": 10_000})


def test_a_stress_equals_the_full_recompute_and_leaves_the_book_as_it_was():
    books = RandomDealers(2)
    for _ in range(150):
        books.random_event()
    day = day_of(books, "2026-03-02")
    start, before = Standpoint.of_close(day), full_result(day)
    shock = Shock(dict.fromkeys(("bond", "note", "share"), Fraction(7, 10)), {}, Fraction(7, 10))
    amendments = revalue(day, shock).amendments
    with with_events(day, [], amendments) as (amended, _):
        recomputed = full_result(amended)
    assert start.what_if([], amendments).after == recomputed != before
    stress(start)
    assert full_result(day.with_book(day.book)) == before


def test_a_group_revalues_what_its_members_hold_outside_it():
    group = Group()
    for books, held in ((group.bank, 100_000), (group.leasing, -40_000)):
        books.position("traded", "equity", held, counterparty="mill", book="trading", instrument="mill")
    group.bank.position("inside", "equity", 9_000, counterparty="sub", book="trading", instrument="sub")
    (after,) = stress(Standpoint.of_close(group.day()), [Scenario(name="s", prices_pct={"*": -50})]).scenarios
    assert (after.trading_gain, after.result.own_funds) == (-30_000, 970_000)
    assert after.result.rows["6050"] == 4_000 + 1_600  # the members' positions do not net


def test_collateral_and_stated_exposures_are_named_as_not_stressed():
    books = dealer(exposure_method="internal_model").position("L", "loan", 1000, counterparty="mill")
    for id, kind in (("bars", "gold"), ("money", "cash")):
        books.add("protection", id=id, kind="financial", amount=100, position="L", asset={"kind": kind})
    books.add("netting_agreement", id="N", counterparty="mill", legal_opinion_date="2012-06-01")
    held = [{"asset": {"kind": "gold"}, "amount": 100}]
    books.add("netting_terms", id="N", covers="derivatives", received_collateral=held)
    books.add("model_exposure", id="N", date=TODAY, effective_epe=1000)
    derivative(books, "forward", 1000, 0, effective_epe=500)
    assert sorted(shocked(books, {"*": -25})[1]) == [
        "Risk positions and modelled exposures stay as they are stated: N, d.",
        "Securities and gold held as collateral keep their stated value: N, bars.",
    ]
    assert shocked(books, {}, own_funds_pct=-10)[1] == []
