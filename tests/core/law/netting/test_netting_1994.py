import datetime as dt
from decimal import Decimal as D

import pytest

from core.assessment.full import Replay
from core.law.netting import netting
from tests.support.books import DAY, Books, subjects


class Desk(Books):
    def agreement(self, id="A", **fields):
        terms = {"counterparty": "bank", "legal_opinion_date": "2026-01-02"}
        return self.add("netting_agreement", id=id, **terms | fields)

    def deal(self, id, notional, market_value=0, **fields):
        terms = {"product": "derivative", "counterparty": "bank", "risk_class": "fx", "form": "swap"}
        terms |= {"trade_date": "2026-01-05", "maturity_date": "2028-06-30", "netting_set": "A"}
        return self.add("trade", id=id, notional=notional, market_value=market_value, **terms | fields)

    def forward(self, id, receive, pay, **fields):
        legs = {"receive": receive, "pay": pay}
        flows = {leg: {"currency": currency, "amount": amount} for leg, (currency, amount) in legs.items()}
        return self.deal(id, 1000, form="forward", **flows | fields)

    def netting(self):
        date = dt.date.fromisoformat(DAY)
        return netting(Replay(self.entity, self.parsed(), date).close_of(date))


def annex_2(**options):
    desk = Desk(**options)
    for party, notional, values in (("1", 100, (10, -5)), ("2", 50, (8, 2)), ("3", 30, (-3, 1))):
        desk.agreement(party, counterparty=party)
        for value in values:
            desk.deal(f"{party}/{value}", notional, value, counterparty=party, netting_set=party)
    return desk.netting()


def test_annex_2_gives_its_published_ratios():
    result = annex_2()
    figures = [(each.gross_replacement_cost, each.net_replacement_cost, each.ngr) for each in result.sets]
    assert figures == [(10, 5, D("0.5")), (10, 10, 1), (1, 0, 0)]
    assert result.aggregate_ngr == D("0.714286")


@pytest.mark.parametrize(
    ("options", "add_ons", "equivalent"),
    [
        ({}, ["7.50", "5.00", "1.50"], "29.00"),
        ({"netting_weights": "solvv"}, ["7.00", "5.00", "1.20"], "28.20"),
        ({"netting_ratio": "aggregate"}, ["8.57", "4.29", "2.57"], "30.43"),  # 6/7 of each
    ],
)
def test_gross_add_ons_of_10_5_and_3_are_weighted_as_chosen(options, add_ons, equivalent):
    result = annex_2(**options)
    assert [str(each.net_add_on) for each in result.sets] == add_ons
    assert result.credit_equivalent == D(equivalent)


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"legal_opinion_date": None}, "no legal opinion"),
        ({"legal_opinion_date": "2026-03-03"}, "not yet given"),
        ({"legal_opinion_expiry": "2026-03-01"}, "expired on 2026-03-01"),
        ({"walk_away": True}, "walk-away"),
        ({"kind": "payments"}, "payments only"),
        ({"refused_by_supervisor": True}, "refused"),
    ],
)
def test_trades_under_a_faulty_agreement_stay_gross_and_the_result_says_why(fields, why):
    (only,) = Desk().agreement(**fields).deal("a", 100, 10).deal("b", 100, -5).netting().sets
    assert (only.recognised, only.credit_equivalent) == (False, 20)
    assert why in only.reason


def test_an_opinion_counts_on_its_last_day():
    assert Desk().agreement(legal_opinion_expiry=DAY).netting().sets[0].recognised


def test_a_removed_agreement_is_a_gap_and_nets_nothing():
    desk = Desk().agreement().deal("a", 100, 10).deal("b", 100, -5)
    result = desk.add("removal", of="netting_agreement", id="A").netting()
    assert (result.credit_equivalent, subjects(result.gaps)) == (20, ["netting_agreement:A"])


def test_trades_with_another_counterparty_or_no_set_stay_gross():
    desk = Desk().agreement().deal("a", 100, 10).deal("b", 100, -5, counterparty="other")
    result = desk.deal("c", 100, 3, netting_set=None).netting()
    assert (result.sets[0].credit_equivalent, result.outside.credit_equivalent) == (15, 13)
    assert subjects(result.warnings) == ["trade:b"]


@pytest.mark.parametrize(
    ("fields", "pct"),
    [
        ({"maturity_date": "2027-03-01"}, "1"),
        ({"maturity_date": "2027-03-02"}, "5"),
        ({"maturity_date": "2031-03-01"}, "5"),
        ({"maturity_date": "2031-03-02"}, "7.5"),
        ({"risk_class": "commodity", "maturity_date": DAY}, "12"),
        ({"risk_class": "commodity", "principal_exchanges": 4}, "48"),
        ({"risk_class": "equity", "reset_date": "2026-06-30"}, "6"),
        ({"risk_class": "equity", "reset_date": "2026-02-27"}, "8"),
        ({"reset_date": "2026-06-30"}, "5"),
        ({"form": "written_option"}, "0"),
    ],
)
def test_the_factor_is_that_of_annex_3(fields, pct):
    (line,) = Desk().agreement().deal("a", 100, **fields).netting().sets[0].trades
    assert line.factor_pct == line.add_on == D(pct)


@pytest.mark.parametrize(
    ("method", "add_on"),
    [
        ("mark_to_market", "20"),  # 5 % of USD 500 at 1.25
        ("original_exposure_net_flows", "32"),  # 8 % of the same
        ("original_exposure", "120"),  # 6 % of both notionals
    ],
)
def test_forwards_net_per_currency_but_never_at_the_reduced_factors(method, add_on):
    desk = Desk(netting_method=method).rates(USD="1.25").agreement()
    desk.forward("a", ("USD", 1250), ("EUR", 1000)).forward("b", ("EUR", 600), ("USD", 750))
    assert desk.netting().sets[0].gross_add_on == D(add_on)


def test_forwards_of_different_value_dates_do_not_net():
    desk = Desk().rates(USD="1.25").agreement().forward("a", ("USD", 1250), ("EUR", 1000))
    desk.forward("b", ("EUR", 1000), ("USD", 1250), maturity_date="2028-07-03")
    assert desk.netting().sets[0].gross_add_on == 100


@pytest.mark.parametrize(
    ("end", "netted", "gross"), [("2027-03-01", 35, 50), ("2027-03-02", 75, 100), ("2028-03-02", 150, 200)]
)
def test_original_exposure_is_reduced_only_under_an_agreement(end, netted, gross):
    terms = {"risk_class": "interest_rate", "maturity_date": end}
    desk = Desk(netting_method="original_exposure").agreement().deal("a", 10_000, 99, **terms)
    result = desk.deal("b", 10_000, 99, netting_set=None, **terms).netting()
    assert (result.sets[0].credit_equivalent, result.outside.credit_equivalent) == (netted, gross)


def test_an_equity_derivative_rules_out_original_exposure():
    result = (
        Desk(netting_method="original_exposure").agreement().deal("a", 100, 1, risk_class="equity").netting()
    )
    assert (result.method, result.credit_equivalent) == ("mark_to_market", 9)
    assert subjects(result.warnings) == ["entity"]


def test_a_missing_rate_gives_no_figure_rather_than_zero():
    result = Desk().agreement().deal("a", 100, 10).deal("b", 100, -5, currency="USD").netting()
    assert result.sets[0].net_replacement_cost is result.aggregate_ngr is result.credit_equivalent is None
    assert subjects(result.gaps) == ["fx_rates:USD"]


def test_neither_an_agreement_nor_collateral_lowers_a_wusolvv_requirement():
    desk = Desk(netting_weights="solvv").counterparty("bank", "corporate").agreement()
    desk.deal("a", 100_000, 10_000, risk_class="interest_rate")
    desk.deal("b", 100_000, -10_000, risk_class="interest_rate")
    cash = {"direction": "received", "purpose": "variation", "asset": "cash", "market_value": 50_000}
    desk.add("collateral", id="c", netting_set="A", **cash)
    assert desk.netting().credit_equivalent == 400  # 0.4 × (500 + 500)
    assert desk.close().requirement == 880  # 8 % of 10,000 + 2 × 500


def test_a_book_without_derivatives_has_no_ratio_and_no_exposure():
    result = Desk().netting()
    assert (result.sets, result.aggregate_ngr, result.credit_equivalent) == ([], None, 0)
