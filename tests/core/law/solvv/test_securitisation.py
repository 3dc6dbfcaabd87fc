"""EUR 100,000 in tranches of 80, 15 and 5 %. EUR 1,250 held show their weight as capital."""

from math import exp

import pytest
from scipy import integrate, stats

from core.basics.errors import Refused
from core.law.solvv.form import Row
from tests.support.books import Books, euros, subjects

POOL = [{"kind": "loan", "sector": "natural_person", "country": "DE", "pool": True, "amount": "100000"}]
FIGURES = {"amount": "100000", "k_irb": "0.05", "effective_number": "100", "lgd": "0.45"}
DAY = "2012-03-01"


def tranches(*nominals):
    return [{"id": "ABCD"[rank], "nominal": each, "rank": rank} for rank, each in enumerate(nominals)]


def bank():
    return Books(regime="solvv", at="2012-01-05T08:00:00+01:00")


def deal(**fields):
    terms = {"pool": POOL, "tranches": tranches(80000, 15000, 5000)}
    return bank().add("securitisation", id="t", **terms | fields)


def irb_deal(figures=FIGURES, **fields):
    return deal(pool=None, irb_approach=True, pool_figures=figures, **fields)


def originated(**fields):
    books = deal(**{"role": "originator", "pool": None, "effective_transfer": True} | fields)
    books.counterparty("members", "natural_person", pool=True)
    return books.position("loans", "loan", "100000", counterparty="members", securitised_in="t")


def hold(books, tranche, amount=1250, id=None, terms=None, **fields):
    fields |= {"transaction": "t", "tranche": tranche, "tranche_terms": terms}
    return books.position(id or tranche, "securitisation", amount, **fields)


def rated(tranche, *steps, **fields):
    return {"tranche_ratings": [{"tranche": tranche, "steps": steps, **fields}]}


def capital(books, *rows):
    found = books.close(DAY).rows
    return (
        tuple(found[row] for row in rows)
        if rows
        else found[Row.SECURITISATIONS] + found[Row.IRB_SECURITISATIONS]
    )


def is_gap(books):
    return "securitisation:t" in subjects(books.close(DAY).gaps)


def formula_pct(cushion, thickness, k=0.05, n=100, lgd=0.45, retail=False):
    """Formula 13, by integrating the slope of S instead of using its closed form."""
    h, v = (0, 0) if retail else ((1 - k / lgd) ** n, ((lgd - k) * k + 0.25 * (1 - lgd) * k) / n)
    c = k / (1 - h)
    g = (1 - c) * c / ((v + k * k) / (1 - h) - c * c + ((1 - k) * k - v) / ((1 - h) * 1000)) - 1
    beyond = stats.beta(g * c, g * (1 - c)).sf
    d = 1 - (1 - h) * beyond(k)
    area, _ = integrate.quad(
        lambda x: (1 - h) * beyond(x) + d * exp(20 * (k - x) / k), cushion, cushion + thickness
    )
    return 1250 * area / thickness


def about(amount):
    return pytest.approx(euros(amount), abs=euros("0.0051"))


@pytest.mark.parametrize(
    ("step", "plain", "again"), [(1, 20, 40), (2, 50, 100), (3, 100, 225), (4, 350, 650), (5, 1250, 1250)]
)
def test_a_rated_tranche_weighs_by_table_11(step, plain, again):
    assert capital(hold(deal(**rated("B", step)), "B")) == plain
    assert capital(hold(deal(resecuritisation=True, **rated("B", step)), "B")) == again


def test_of_several_ratings_the_worse_of_the_best_two_counts():
    assert capital(hold(deal(**rated("B", 4, 1, 2)), "B")) == 50


def test_the_fourth_step_is_for_long_term_ratings_only():
    assert capital(hold(deal(**rated("B", 4, short_term=True)), "B")) == 1250


def test_an_unrated_tranche_is_looked_through_but_not_below_a_rated_senior():
    assert [capital(hold(deal(), name)) for name in "ABC"] == [75, 375, 1250]
    assert capital(hold(deal(resecuritisation=True, **rated("A", 4)), "B")) == 650
    assert capital(bank().position("alone", "securitisation", 1250)) == 1250


def test_a_liquidity_facility_is_halved_only_if_unrated_and_standardised():
    facility = {"eligible_facility": True}
    assert capital(hold(deal(), "B", terms=facility)) == euros("37.50")
    assert capital(hold(deal(**rated("B", 2)), "B", terms=facility)) == 50
    assert capital(hold(deal(), "B", terms=facility | {"cancellable": True})) == 0
    assert capital(hold(deal(irb_approach=True), "B", terms=facility | {"fallback_approved": True})) == 75


def test_an_abcp_second_loss_weighs_100_unless_we_hold_the_first():
    books = hold(deal(abcp=True), "B", second_loss=True)
    assert capital(books) == 100
    assert capital(hold(books, "C")) == 375 + 1250


def test_an_overlap_counts_once():
    assert capital(hold(hold(deal(), "A", 2500, overlap="o"), "B", overlap="o")) == 375 + 75


def test_protecting_the_senior_half_raises_the_concentration_of_the_rest():
    terms = {"guaranteed": 1250, "guarantor_weight_pct": 20}
    assert capital(hold(deal(), "B", 2500, terms=terms)) == 375 + 20
    # 75 % × 100 / (5 + 7.5)
    assert capital(hold(deal(), "B", 2500, terms=terms | {"covers_senior_part": True})) == 600 + 20


@pytest.mark.parametrize(
    ("tranche", "step", "number", "fields", "pct"),
    [
        ("A", 1, 6, {}, 7),
        ("B", 1, 6, {}, 12),
        ("A", 1, "5.99", {}, 20),
        ("B", 5, 6, {}, 35),
        ("A", 5, 5, {}, 35),
        ("A", 11, 6, {}, 650),
        ("A", 4, 6, {"resecuritisation": True}, 40),
        ("A", 4, 6, {"resecuritisation": True, "holds_resecuritisations": True}, 65),
    ],
)
def test_the_ratings_based_approach_scales_table_18(tranche, step, number, fields, pct):
    books = irb_deal({"effective_number": number}, **rated(tranche, step), **fields)
    assert capital(hold(books, tranche)) == pct * euros("1.06")


def test_short_term_steps_have_their_own_rows_and_1250_is_not_scaled():
    assert capital(hold(irb_deal(**rated("A", 3, short_term=True)), "A")) == euros("63.60")
    assert capital(hold(irb_deal(**rated("A", 12)), "A")) == 1250


def test_a_rating_is_inferred_from_a_junior_tranche_that_lasts_as_long():
    assert capital(hold(irb_deal(None), "A")) == 1250
    assert capital(hold(irb_deal(**rated("B", 6, 7, outlasts_seniors=True)), "A")) == euros("37.10")


def test_an_internal_assessment_serves_as_a_rating_in_an_abcp_programme():
    assert capital(hold(irb_deal(abcp=True), "B", terms={"internal_step": 4})) == euros("21.20")


@pytest.mark.parametrize(
    ("figures", "expected"),
    [
        ({}, {}),
        ({"effective_number": 3}, {"n": 3}),
        ({"retail": True}, {"retail": True}),
        ({"effective_number": None, "lgd": None, "largest_share": "0.025"}, {"n": 40, "lgd": 0.5}),
    ],
)
def test_the_supervisory_formula_agrees_with_its_integral(figures, expected):
    assert capital(hold(irb_deal(FIGURES | figures), "B")) == about(formula_pct(0.05, 0.15, **expected))


def test_the_formula_lies_between_its_floor_and_1250():
    assert [capital(hold(irb_deal(), name)) for name in "AC"] == [7, 1250]


def test_the_formula_reads_its_inputs_from_the_ledger():
    books = deal(pool=None, irb_approach=True, role="originator", effective_transfer=True)
    plain, irb = bank(), {"class": "corporate", "pd": "0.01", "lgd": "0.45", "maturity_years": "2.5"}
    for number in "0123":
        for each, fields in ((books, {"securitised_in": "t"}), (plain, {})):
            each.counterparty(number, "corporate")
            each.position(number, "loan", 25000, counterparty=number, irb=irb, **fields)
    k = float(capital(plain, Row.IRB_CORPORATES)[0]) / 100000 + 0.01 * 0.45
    expected = 1250 * (k - 0.05) / 0.15 + formula_pct(k, 0.2 - k, k, n=4) * (0.2 - k) / 0.15
    assert capital(hold(books, "B"), Row.IRB_SECURITISATIONS, Row.IRB_CORPORATES) == (about(expected), 0)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [(None, "1.60"), ({"collateral": 80}, "0.32"), ({"guaranteed": 80, "guarantor_weight_pct": 10}, "0.96")],
)
def test_annex_5_proportional_cover(terms, expected):
    # The annex assumes a weight of 20 %, which is the formula's floor for a re-securitisation.
    books = irb_deal(resecuritisation=True, role="originator", effective_transfer=True)
    assert capital(hold(books, "A", 100, terms=terms)) == euros(expected)


def annex_5(**fields):
    transfer = {"role": "originator", "effective_transfer": True, "significant_transfer": True}
    books = irb_deal(FIGURES | {"amount": 1000}, tranches=tranches(935, 45, 20), **transfer)
    return hold(books, "B", 45, **fields)


@pytest.mark.parametrize(
    ("terms", "expected"),
    [({"collateral": 25}, "20"), ({"guaranteed": 25, "guarantor_weight_pct": 20}, "20.40")],
)
def test_annex_5_cover_of_the_senior_part(terms, expected):
    assert capital(annex_5(terms=terms | {"covers_senior_part": True})) == euros(expected)


def test_annex_5_a_tranche_across_k_irb_splits_into_30_and_15():
    # The annex assumes 820 % for the upper 15 and gives no inputs for it.
    upper = 15 * formula_pct(0.05, 0.015) / 1250
    assert capital(annex_5()) == about(30 + upper)
    split = capital(annex_5(deduct=True), Row.DEDUCTED_SECURITISATIONS, Row.IRB_SECURITISATIONS)
    assert split == (30, about(upper))


def test_annex_5_totals_39_84_with_the_820_per_cent_of_its_upper_slice_given():
    # A guarantor's weight is the one way to state a weight for a senior slice.
    terms = {"guaranteed": 15, "guarantor_weight_pct": 820, "covers_senior_part": True}
    assert capital(annex_5(terms=terms)) == euros("39.84")
    split = capital(annex_5(terms=terms, deduct=True), Row.DEDUCTED_SECURITISATIONS, Row.IRB_SECURITISATIONS)
    assert split == (30, euros("9.84"))


def hedge(books, tranche, **fields):
    """EUR 750 of market value and an add-on of 500."""
    terms = {
        "product": "derivative",
        "counterparty": "vehicle",
        "risk_class": "interest_rate",
        "form": "swap",
    }
    terms |= {"notional": 100_000, "market_value": 750, "trade_date": DAY, "maturity_date": "2015-01-01"}
    return books.add("trade", id="swap", transaction="t", tranche=tranche, **terms | fields)


def test_a_derivative_with_the_vehicle_weighs_like_its_tranche():
    assert capital(hedge(deal(**rated("B", 4)), "B")) == 350
    assert capital(hedge(deal(), "A")) == 75
    assert capital(hedge(irb_deal(**rated("B", 8)), "B")) == 106
    for books in (hedge(deal(), "Z"), hedge(bank(), "A")):
        assert (capital(books), is_gap(books)) == (1250, True)
    with pytest.raises(Refused, match="netting_set: only for a derivative without transaction"):
        hedge(deal(), "A", netting_set="N").parsed()


def test_the_ratings_of_a_listed_pool_count():
    junk = {"kind": "loan", "sector": "corporate", "country": "DE", "amount": "100000"}
    assert capital(hold(deal(pool=[junk | {"ratings": [{"agency": "a", "step": 6}]}]), "A")) == 150


def test_a_tranche_in_the_trading_book_bears_no_weight_but_is_not_passed_on():
    traded = {"book": "trading", "instrument": "abs", "coupon_pct": 4, "maturity_date": "2015-01-01"}
    assert capital(hold(deal(), "B", **traded)) == 0
    assert capital(hold(originated(), "B", "7500.01", **traded), Row.RETAIL) == (6000,)


def test_provisions_lower_an_internally_rated_position_to_no_less_than_zero():
    assert capital(hold(irb_deal(**rated("B", 8)), "B", 1200, provisions=50)) == 106 - 50
    assert capital(hold(irb_deal(**rated("B", 8)), "B", 1000, provisions=250)) == 0
    assert capital(hold(irb_deal(), "C", 1200, provisions=50, deduct=True), Row.DEDUCTED_SECURITISATIONS) == (
        1200,
    )


def test_only_a_position_at_1250_is_deducted():
    books = hold(hold(deal(), "C", deduct=True), "B", deduct=True)
    assert capital(books, Row.DEDUCTED_SECURITISATIONS, Row.SECURITISATIONS) == (1250, 375)
    assert "position:B" in subjects(books.close(DAY).warnings)


def test_an_originator_may_keep_half_of_the_mezzanine_and_no_cent_more():
    assert capital(hold(originated(), "B", 7500), Row.RETAIL, Row.SECURITISATIONS) == (0, 2250)
    assert capital(hold(originated(), "B", "7500.01"), Row.RETAIL, Row.SECURITISATIONS) == (6000, 0)


@pytest.mark.parametrize(
    ("amount", "shown", "pool"), [(1000, True, 0), ("1000.01", True, 6000), (1000, False, 6000)]
)
def test_without_a_mezzanine_an_originator_may_keep_a_fifth_of_the_first_loss(amount, shown, pool):
    books = originated(first_loss_exceeds_expected_loss=shown, **rated("B", 1))
    assert capital(hold(hold(books, "A"), "C", amount), Row.RETAIL) == (pool,)


def test_implicit_support_brings_the_portfolio_in():
    books = hold(deal(role="sponsor", implicit_support=True), "B")
    assert capital(books, Row.RETAIL, Row.SECURITISATIONS) == (6000, 0)


def test_a_protection_that_ends_early_moves_weights_to_the_portfolios():
    # t = 2 and T = 5 years: 7/19 of the guarantor's 18 % and 12/19 of 75 % are 54 %.
    books = originated(synthetic={"protection_ends": "2014-03-01", "portfolio_ends": "2030-01-01"})
    hold(books, "A", 80000, terms={"guaranteed": 80000, "guarantor_weight_pct": 18})
    assert is_gap(books)
    hold(books, "B", 15000, terms={"guaranteed": 15000, "guarantor_weight_pct": 18})
    hold(books, "C", 1000)
    assert capital(books) == 95000 * euros("0.54") * euros("0.08") + 1000


@pytest.mark.parametrize(
    ("clause", "pct"),
    [
        ({}, 100),
        ({"controlled": True}, 90),
        ({"controlled": True, "triggered": True}, 100),
        ({"excess_spread_pct": "6", "trigger_spread_pct": 0}, 0),
        ({"excess_spread_pct": "4.5", "trigger_spread_pct": 0}, 5),
        ({"excess_spread_pct": "2.99", "trapping_point_pct": 4}, 50),
        ({"excess_spread_pct": "-1", "trapping_point_pct": 4, "controlled": True}, 40),
    ],
)
def test_the_investors_interest_counts_by_table_28(clause, pct):
    assert capital(originated(early_amortisation={"investors_interest": 50000, **clause})) == 30 * pct


def test_with_early_amortisation_the_greater_of_positions_and_interest_is_the_cap():
    clause = {"early_amortisation": {"investors_interest": 50000}}
    assert [capital(hold(originated(**clause), "C", amount)) for amount in (1000, 4000)] == [3000, 4000]


def test_the_portfolio_caps_a_sponsor_and_under_irb_also_an_investor():
    def both(books, **fields):
        return capital(hold(hold(books, "B", 15000), "C", 5000, **fields))

    assert [both(deal()), both(deal(role="sponsor")), both(irb_deal())] == [9500, 6000, 5000]
    assert both(deal(role="sponsor"), deduct=True) == 1000


def test_what_a_weight_needs_and_lacks_is_a_gap():
    assert not is_gap(hold(irb_deal(), "B"))
    assert is_gap(hold(bank(), "A"))
    assert is_gap(hold(irb_deal(None, **rated("A", 1)), "A"))
    assert is_gap(hold(irb_deal(FIGURES | {"lgd": None}), "B"))
    assert is_gap(originated(irb_approach=True))


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        (rated("Z", 1), "tranche_ratings"),
        (rated("A", 7), "tranche_ratings"),
        ({"pool_figures": FIGURES}, "pool_figures"),
        ({"early_amortisation": {"investors_interest": 1}}, "early_amortisation"),
    ],
)
def test_terms_that_cannot_apply_are_refused_by_name(fields, named):
    with pytest.raises(Refused, match=named):
        deal(**fields).parsed()
