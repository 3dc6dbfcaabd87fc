"""What docs/bank/paragraphs.md marks as not built from § 225 on never gives a lower figure silently.

A relief leaves the figure without it. A duty is calculated, refused or a finding. A disclosure is named as
missing. The books, and the figures that they give unchanged, are those of the tests that they come from.
"""

import pytest

from core.basics.errors import Refused
from core.law.solvv.form import Row
from tests.core.law.solvv import test_market as market
from tests.core.law.solvv import test_mitigation as lending
from tests.core.law.solvv import test_operational as operational
from tests.core.law.solvv import test_risk_model as models
from tests.core.law.solvv import test_securitisation as deals
from tests.core.law.solvv.test_securitisation import capital, deal, hold, irb_deal, originated
from tests.core.law.solvv.test_trading_specific import securitised, tranche
from tests.solvwatch.reports.test_bank_workbook import whole
from tests.support.books import Books, euros
from tests.support.not_built import without_a_case
from tests.support.trading_books import FUNDS, SPECIFIC, TradingBooks, rated

COMPANY = {"kind": "bond", "sector": "corporate", "country": "DE", "amount": 100_000}


def codes(findings, subject):
    return {each.code for each in findings if each.subject == subject}


def refused(books, field):
    with pytest.raises(Refused, match=field):
        books.parsed()


def with_options(books, **options):
    books.events[0] |= options
    return books


def test_every_paragraph_marked_as_not_built_has_a_case():
    assert without_a_case(globals(), range(225, 341)) == []


def test_228_ancillary_business_stays_in_the_portfolio():
    assert capital(hold(deal(pool=[*deals.POOL, COMPANY]), "A")) == euros("87.50")  # (75 + 100) / 2


@pytest.mark.parametrize("fields", [{"asset": {"kind": "gold"}}, {"provider": "state"}])
@pytest.mark.parametrize(("transaction", "unprotected"), [(deal, 100), (irb_deal, "19.08")])
def test_238_241_251_254_a_protection_event_gives_a_warning_and_no_relief(transaction, unprotected, fields):
    books = hold(transaction(**deals.rated("B", 3)), "B").counterparty("state", "central_government")
    lending.protect(with_options(books, collateral_method="comprehensive"), 1250, position="B", **fields)
    assert capital(books) == euros(unprotected)  # 100 %, or 18 % × 1.06
    assert "securitisation_term_ignored" in codes(books.close(deals.DAY).warnings, "position:B")


def test_241_254_a_guarantee_without_its_weight_is_refused():
    refused(hold(deal(), "B", terms={"guaranteed": 1250}), "guarantor_weight_pct")


@pytest.mark.parametrize(
    ("transaction", "method", "warns"),
    [(deal, "simple", True), (deal, "comprehensive", False), (irb_deal, "simple", False)],
)
def test_241_collateral_at_no_weight_is_a_warning_under_the_simple_method(transaction, method, warns):
    books = hold(with_options(transaction(), collateral_method=method), "B", terms={"collateral": 1250})
    assert ("collateral_at_nil" in codes(books.close(deals.DAY).warnings, "position:B")) is warns


def test_243_255_unrated_paper_takes_neither_the_weight_of_its_facility_nor_a_standardised_one():
    facility = {"id": "line", "terms": {"eligible_facility": True}}
    assert capital(hold(hold(deal(abcp=True), "B", **facility), "B")) == euros("37.50") + 375
    assert capital(hold(deal(abcp=True, irb_approach=True), "B")) == 1250


def test_247_without_an_excess_spread_the_investors_interest_counts_in_full():
    clause = {"investors_interest": 50_000}
    assert capital(originated(early_amortisation=clause)) == 3000  # 75 % × 8 %
    refused(originated(early_amortisation=clause | {"trapping_point_pct": 4}), "trapping_point_pct")


def test_248_a_clause_without_the_investors_interest_is_refused():
    refused(originated(early_amortisation={"controlled": True}), "investors_interest")


def test_253_268_provisions_on_the_portfolio_do_not_lower_a_position():
    def first_loss(**fields):
        books = originated(irb_approach=True, significant_transfer=True, pool_figures=deals.FIGURES)
        books.events[-1] |= {"provisions": 500, "irb": {"class": "other_retail", "pd": "0.01", "lgd": "0.45"}}
        return hold(books, "C", **fields)

    assert capital(first_loss()) == 1250
    assert capital(first_loss(deduct=True), Row.DEDUCTED_SECURITISATIONS) == (1250,)


def test_258_without_an_effective_number_there_is_a_gap_and_no_formula():
    books = hold(irb_deal(deals.FIGURES | {"effective_number": None}), "A")
    assert (capital(books), deals.is_gap(books)) == (1250, True)


def test_269_the_overheads_approach_without_its_amount_is_refused():
    refused(operational.bank(approach="overheads"), "overheads_amount")


def test_295_a_forward_counts_at_its_nominal_amount_and_a_basket_as_one_currency():
    sides = {"receive": {"currency": "XDR", "amount": 100_000}, "pay": {"currency": "EUR", "amount": 100_000}}
    books = market.derivative(market.bank().rates(XDR=1, USD=2), "f", "fx", "forward", **sides)
    books.position("owed", "liability", 200_000, currency="USD")
    assert books.row(market.CURRENCIES) == 8000


def test_295_accrued_interest_counts_as_stated_and_is_not_extrapolated():
    books = market.bank().position("u", "other_asset", 190_000, currency="USD")
    books.position("interest", "receivable", 10_000, currency="USD", counterparty="c")
    assert {books.row(market.CURRENCIES, day) for day in ("2026-03-02", "2026-03-06")} == {8000}


def test_298_a_traded_tranche_counts_beside_the_one_that_it_overlaps():
    books = tranche(securitised(), "B", 10_000, overlap="o")
    books.position("line", "securitisation", 10_000, transaction="t", tranche="B", overlap="o")
    rows = books.close().rows
    assert (rows[SPECIFIC], rows[Row.SECURITISATIONS]) == (800, 800)


def on_a_basket(protection, **basket):
    books = TradingBooks().add("basket", id="b", nth=1, names=[COMPANY] * 2, **basket)
    terms = {"basket": "b", "trading_terms": {"protection": protection}, "market_value": -900}
    return books.derivative("cds", "credit", "swap", 10_000, "2030-03-02", **terms)


def test_299_every_name_counts_at_the_whole_nominal_amount_and_relieves_no_bond():
    assert on_a_basket("sold").row(SPECIFIC) == 1600
    assert on_a_basket("bought").bond("a", 10_000, counterparty="firm").row(SPECIFIC) == 1600 + 800


@pytest.mark.parametrize(("step", "amount"), [(1, 160), (4, 2800), (5, 10_000)])
def test_299_rated_protection_on_a_basket_takes_the_weight_of_a_securitisation(step, amount):
    assert on_a_basket("sold", quality_step=step).row(SPECIFIC) == amount


@pytest.mark.parametrize("quality", [{"issue_ratings": rated(5)}, {"trading_terms": {"internal_step": 5}}])
@pytest.mark.parametrize(("guarantor", "amount"), [(None, 800), ("bank", 800), ("firm", 1200)])
def test_303_a_companys_guarantee_makes_step_5_poor(quality, guarantor, amount):
    terms = quality.get("trading_terms", {}) | {"guarantor": guarantor}
    books = TradingBooks().counterparty("bank", "institution")
    books.bond("a", 10_000, counterparty="bank", **quality | {"trading_terms": terms})
    assert books.row(SPECIFIC) == amount


def test_303_a_traded_tranche_across_k_irb_is_not_split():
    figures = deals.FIGURES | {"k_irb": "0.1"}
    traded = {"book": "trading", "instrument": "abs", "coupon_pct": 4, "maturity_date": "2015-01-01"}
    close = hold(irb_deal(figures), "B", deduct=True, **traded).close(deals.DAY)
    # A third of it lies below K_IRB, at 1,250 %.
    expected = 1250 / 3 + deals.formula_pct(0.1, 0.1, k=0.1) * 2 / 3
    assert (close.rows[SPECIFIC], close.rows[Row.DEDUCTED_SECURITISATIONS]) == (deals.about(expected), 0)
    assert "securitisation_term_ignored" in codes(close.warnings, "position:B")


@pytest.mark.parametrize(
    ("stated", "options", "gap", "warning"),
    [
        (True, {}, True, False),
        (True, {"risk_model": {"covers": ["interest_general", "interest_specific"]}}, True, False),
        (None, {}, False, True),
        (None, {"trading_book_institution": False}, False, False),
        (False, {}, False, False),
    ],
)
def test_303_314_implicit_support_for_a_traded_portfolio_is_a_gap(stated, options, gap, warning):
    books = with_options(deal(role="sponsor", implicit_support=True, from_trading_book=stated), **options)
    close, code = books.close(deals.DAY), "supported_trading_portfolio"
    assert close.rows[Row.RETAIL] == 6000
    found = [code in codes(each, "securitisation:t") for each in (close.gaps, close.warnings)]
    assert found == [gap, warning]


def test_303_only_support_makes_the_portfolios_book_matter():
    close = originated(from_trading_book=True).close(deals.DAY)
    assert not codes([*close.gaps, *close.warnings], "securitisation:t")
    refused(deal(from_trading_book=True), "from_trading_book")


def test_307_a_fund_takes_32_per_cent_and_its_currency_risk_on_top():
    books = TradingBooks().add("fund", id="F", foreign_currency_limit_pct=100, max_investment_pct=200)
    rows = books.held("f", "fund_share", 1000, fund="F").close().rows
    assert (rows[FUNDS], rows[market.CURRENCIES]) == (320, 160)  # 48 %, where the cap would give 40


def test_308_a_spot_trade_in_the_matrix_is_refused():
    refused(TradingBooks().trade("t", book="trading", scenario={"option_class": "K"}), "scenario")


def test_312_a_portfolio_takes_its_own_period():
    def observed(**periods):
        books = market.with_power(market.bank(observation_days=2, observation_days_by_portfolio=periods))
        return books.position("q", "other_market", None, instrument="power", portfolio="grid", quantity=100)

    # A deviation of 200 either way; only the longer period holds the change of 1,000 over ten days.
    assert observed().row(market.OTHER) == 1500 + 1500
    assert observed(energy=10).row(market.OTHER) == 2500 + 1500
    assert codes(observed(energy=11).close().gaps, "portfolio:energy") == {"too_few_prices"}
    refused(market.bank(observation_days_by_portfolio={"energy": 10}), "observation_days")


def test_313_a_model_for_some_desks_keeps_the_standard_amount_and_is_a_gap():
    books = models.modelled("currency", only_in_part=["currency"]).rates(USD=1)
    close = books.position("dollars", "other_asset", 5_000_000, currency="USD").close()
    assert (close.rows["6010"], close.rows["6100"]) == (400_000, 9000)
    assert codes(close.gaps, "risk_model:currency") == {"model_in_part"}
    unfit = {"covers": ["currency"], "only_in_part": ["funds"]}
    refused(Books(regime="solvv", risk_model=unfit), "only_in_part")


def test_314_so_does_a_model_for_a_part_of_the_correlation_portfolio():
    close = models.with_debts(models.correlated(900, only_in_part=["correlation_trading"])).close()
    assert (close.rows[SPECIFIC], close.rows["6100"]) == (300 + 10_000, 9900)
    assert codes(close.gaps, "risk_model:correlation_trading") == {"model_in_part"}


@pytest.mark.parametrize(("amount", "warns"), [(300, True), ("300.01", False)])
def test_315_a_var_that_is_not_above_the_one_day_var_is_a_warning(amount, warns):
    books = models.figure(models.modelled(), "var", models.BACK[2], amount)
    assert ("var_not_scaled" in codes(books.close().warnings, "model_figure:var")) is warns


def test_318e_what_is_ordered_after_the_stress_scenarios_counts():
    assert models.correlated(700, ordered_correlation_charge=5000).row("6100") == 9000 + 5000


def test_324_326_327_330_332_333_334_335_the_workbook_names_what_it_lacks():
    omitted = {row[1]: row[0] for row in whole()["Nicht erstellt"].values if row[1] and row[2]}
    for paragraph, title in (
        (324, "Kapital mit Tilgungsanreiz"),
        (326, "Wiederbeschaffungswerte nach Sicherheiten"),
        (326, "Kreditderivate nach Zweck, Art und Seite"),
        (327, "Durchschnittsbeträge der Forderungen"),
        (327, "Pauschalwertberichtigungen"),
        (327, "Aufwand und Entwicklung der Risikovorsorge"),
        (330, "Krisen-Risikobetrag für einen Tag"),
        (330, "Unter-Portfolien und Umschichtungshorizonte"),
        (332, "Zeitwerte und Neubewertung der Beteiligungen"),
        (332, "Realisierte Gewinne und Verluste"),
        (333, "Wirkung eines Zinsschocks"),
        (334, "Gliederung nach Art der verbrieften Forderungen"),
        (334, "Zur Verbriefung vorgesehene Vermögensgegenstände"),
        (334, "Revolvierende Verbriefungen nach Anteilen"),
        (334, "Absicherung von Wiederverbriefungen"),
        (334, "Aktivitäten, Ausfälle und Verluste der Periode"),
        (335, "Tatsächliche und geschätzte Verluste"),
    ):
        assert omitted[title].startswith(f"§ {paragraph}")


def test_338_real_estate_keeps_the_lgd_of_35_per_cent_and_default_comes_after_90_days():
    secured = lending.protect(lending.bank("simple", irb=lending.IRB), 1_400_000, kind="real_estate")
    assert secured.row(Row.EXPECTED_LOSS, lending.DATE) == 3500  # 1 % × 35 %
    late = Books(regime="solvv", at="2011-01-03T08:00:00+01:00").counterparty("c", "corporate", "IT")
    late.position("l", "loan", 1000, counterparty="c", past_due_since="2011-03-01")
    assert late.row(Row.PAST_DUE, "2011-06-30") == 120


def test_338_equity_held_before_2008_is_exempt_only_where_it_is_sent_without_irb():
    def shares(**fields):
        books = lending.lend(lending.bank(irb=lending.IRB), "S", "equity", 1000, **fields)
        return books.close(lending.DATE).components.credit - others

    others = lending.bank(irb=lending.IRB).close(lending.DATE).components.credit
    assert (shares(), shares(irb={"class": "equity"})) == (80, 296)  # 100 % by § 37, 370 % by § 98


def test_339_other_collateral_does_not_secure_an_overdue_loan():
    books = Books(regime="solvv", at="2010-01-04T08:00:00+01:00").counterparty("c", "corporate")
    books.position("L", "loan", 1000, counterparty="c", past_due_since="2010-01-04")
    assert lending.protect(books, 2000, kind="physical").row(Row.PAST_DUE, "2010-06-30") == 120


def test_339_a_funds_foreign_tenth_stays_in_the_currency_position():
    books = Books(regime="solvv", at="2011-01-03T08:00:00+01:00").rates("2011-01-03", USD=2)
    books.add("fund", id="F", currencies_pct={"EUR": 90, "USD": 10})
    books.position("f", "fund_share", 1_000_000, fund="F")
    assert books.row(market.CURRENCIES, "2011-01-03") == 8000


def test_339_an_old_securitisation_is_classed_by_its_portfolio_like_any_other():
    assert not deals.is_gap(hold(originated(), "A"))
    assert deals.is_gap(hold(originated(irb_approach=True), "A"))


def test_339_a_lease_and_its_residual_value_count_in_full_and_traded_tranches_on_both_sides():
    books = deals.bank().counterparty("c", "corporate").position("lease", "lease", 1000, counterparty="c")
    books.position("rest", "lease_residual", 1000, maturity_date="2022-03-01")
    assert capital(books, Row.CORPORATES, Row.OTHER_POSITIONS) == (80, 80)
    traded = {"book": "trading", "coupon_pct": 4, "maturity_date": "2015-01-01"}
    books = hold(hold(deal(), "A", instrument="a", **traded), "B", -1250, instrument="b", **traded)
    assert capital(books, SPECIFIC) == (75 + 375,)
