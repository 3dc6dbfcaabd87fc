"""The close is Monday 2 March 2026, so the previous business day is Friday 27 February."""

import datetime as dt

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.compaction import compact
from core.assessment.full import Replay, assess
from core.basics.errors import Refused
from tests.support.books import DAY, Books, euros, subjects
from tests.support.monitors import date

CLOSED = {"2026-01-01", "2025-12-26", "2025-12-25", "2025-05-01", "2025-04-21", "2025-04-18"}  # TARGET
BEFORE = [date(DAY) - dt.timedelta(days=back) for back in range(1, 400)]
BACK = [DAY, *(str(day) for day in BEFORE if day.weekday() < 5 and str(day) not in CLOSED)]
"""BACK[n] lies n business days before the close."""
FRIDAYS = [str(day) for day in BEFORE if day.weekday() == 4]


def figure(books, measure, day, amount, **fields):
    return books.add("model_figure", id=measure, date=day, amount=amount, **{"revision": 1} | fields)


def backtested(books, day, hypothetical=0, actual=0, **fields):
    changes = {"one_day_var": 300, "hypothetical_change": hypothetical, "actual_change": actual}
    return books.add("model_backtest", date=day, **changes | {"revision": 1} | fields)


def modelled(*covers, **model):
    """VaR 1,000 each day and stressed VaR 2,000 each week, with no exception: 3 × 3,000 to hold."""
    books = Books(regime="solvv", risk_model={"covers": covers or ["currency"], **model})
    for day in BACK[1:61]:
        figure(books, "var", day, 1000, revision=0)
    for day in BACK[1:251]:
        backtested(books, day, revision=0)
    for day in FRIDAYS[:13]:
        figure(books, "stressed_var", day, 2000, revision=0)
    return books


def about_the_model(findings):
    return {each.subject: each.message for each in findings if "model" in each.subject}


def explained(books, row):
    day = Replay(books.entity, books.parsed(), date(DAY)).close_of(date(DAY))
    return list(answer(day, Question.of(row=row)))


def test_both_averages_are_multiplied_and_added():
    result = modelled().close()
    assert result.rows["6100"] == result.components.market == 9000
    assert about_the_model([*result.gaps, *result.warnings]) == {}
    assert modelled(multiplier="3.25").row("6100") == 9750


def test_the_previous_days_var_counts_where_it_is_greater_and_todays_does_not_yet():
    books = figure(figure(modelled(), "var", BACK[1], 4000), "var", DAY, 99_000)
    assert books.row("6100") == 4000 + 6000  # 3 × 63,000 / 60 is only 3,150


@pytest.mark.parametrize(("back", "held"), [(60, "9000.05"), (61, "9000")])
def test_the_average_takes_sixty_business_days(back, held):
    assert figure(modelled(), "var", BACK[back], 1001).row("6100") == euros(held)


def test_the_latest_stressed_var_may_be_of_the_day_itself():
    assert figure(modelled(), "stressed_var", DAY, 6001).row("6100") == 3000 + 6001


TABLE_25 = {4: "0", 5: "0.40", 6: "0.50", 7: "0.65", 8: "0.75", 9: "0.85", 10: "1", 12: "1"}


@pytest.mark.parametrize(("count", "add_on"), TABLE_25.items())
def test_table_25_raises_the_factor_of_both_averages(count, add_on):
    books = modelled()
    for day in BACK[1 : count + 1]:
        backtested(books, day, actual="-300.01")
    assert books.row("6100") == 3000 * (3 + euros(add_on))


def test_the_greater_count_of_250_days_applies_less_what_is_excused():
    books = modelled()
    for day in BACK[246:252]:  # five within the 250 days
        backtested(books, day, hypothetical=-301)
    for day in BACK[1:5]:
        backtested(books, day, actual=-301)
    backtested(books, BACK[9], hypothetical=-300, actual=9999)
    assert books.row("6100") == 3000 * euros("3.4")
    books.add("excused_exception", date=BACK[250], only="actual")
    assert books.row("6100") == 3000 * euros("3.4")
    books.add("excused_exception", date=BACK[246])
    assert books.row("6100") == 9000
    books.add("removal", of="excused_exception", date=BACK[246], revision=1)
    assert books.row("6100") == 3000 * euros("3.4")


def weekly(books, measure, amount):
    for day in FRIDAYS[:12]:
        figure(books, measure, day, amount, revision=0)
    return books


def test_the_incremental_charge_is_the_latest_or_the_twelve_week_average():
    books = weekly(modelled("interest_specific"), "incremental_charge", 500)
    figure(books, "incremental_charge", FRIDAYS[12], 1_000_000)
    assert figure(books, "incremental_charge", FRIDAYS[11], 1700).row("6100") == 9000 + 600
    assert figure(books, "incremental_charge", FRIDAYS[0], 900).row("6100") == 9000 + 900


def correlated(amount, **model):
    books = weekly(modelled("interest_specific", "correlation_trading", **model), "incremental_charge", 0)
    return weekly(books, "correlation_charge", amount)


def test_the_correlation_charge_is_at_least_what_was_ordered():
    assert correlated(700, ordered_correlation_charge=600).row("6100") == 9700
    assert correlated(700, ordered_correlation_charge=800).row("6100") == 9800


def traded(books, id, kind, amount, **fields):
    terms = {"book": "trading", "instrument": id, "coupon_pct": 4, "maturity_date": "2031-03-03"}
    return books.position(id, kind, amount, **terms | fields)


def with_debts(books):
    """Specific risk: an unrated company at 8 %, and unrated securitisations at 8 % of 1,250 %."""
    traded(books.counterparty("mill", "corporate"), "plain", "bond", 1000, counterparty="mill")
    traded(books, "tranche", "securitisation", 300)
    return traded(books, "index", "securitisation", 10_000, trading_terms={"correlation_portfolio": True})


def test_securitisations_stay_under_a_model_of_specific_risk():
    assert with_debts(modelled("interest_general")).row("6040") == 80 + 300 + 10_000
    assert with_debts(modelled("interest_specific")).row("6040") == 300 + 10_000


@pytest.mark.parametrize(("charge", "held"), [(799, 800), (801, 801)])
def test_the_correlation_charge_is_at_least_8_pct_of_the_standard_amount(charge, held):
    rows = with_debts(correlated(charge)).close().rows
    assert (rows["6040"], rows["6100"]) == (300, 9000 + held)


def test_covered_rows_give_way_and_the_rest_stay():
    def holding(books):
        books.rates(USD="1").price("oil", "100").position(
            "oil", "commodity", 0, instrument="oil", quantity=1000
        )
        return books.position("dollars", "other_asset", 5_000_000, currency="USD")

    standard = holding(Books(regime="solvv")).close().rows
    assert (standard["6010"], standard["6020"]) == (400_000, 18_000)
    books = holding(modelled("currency"))
    rows = books.close().rows
    assert (rows["6010"], rows["6020"], rows["6000"]) == (0, 18_000, 27_000)
    (gone,) = (line for line in explained(books, "6010") if "gives way to the own model" in line.reason)
    assert gone.contribution == -400_000
    lines = explained(books, "6100")
    assert sum(line.contribution for line in lines) == 9000
    assert any("stays with the standard methods, in row 6020" in line.reason for line in lines)


def test_a_fund_of_unknown_currencies_stays_outside_the_model():
    books = modelled("currency").add("fund", id="F", foreign_currency_limit_pct=40)
    assert books.position("f", "fund_share", 1000, fund="F").row("6010") == 32  # 8 % of 40 %


@pytest.mark.parametrize(("covered", "held"), [("currency", 1125), ("commodity", 0)])
def test_an_option_gives_way_only_with_the_risk_of_its_underlying(covered, held):
    """Gamma: ½ × 0.01 × 1,000 units × (15 % of 100)²."""
    terms = {
        "product": "derivative",
        "risk_class": "commodity",
        "form": "written_option",
        "counterparty": "c",
    }
    terms |= {
        "notional": 100_000,
        "market_value": 0,
        "trade_date": "2026-01-05",
        "maturity_date": "2026-09-01",
    }
    terms |= {"instrument": "oil", "quantity": -1000, "gamma": "0.01", "vega": 0, "volatility_pct": 20}
    books = modelled(covered).price("oil", 100).counterparty("c", "corporate").add("trade", id="o", **terms)
    assert books.row("6080") == held


def test_a_missing_day_is_a_gap_and_no_zero_in_the_average():
    result = modelled().add("removal", of="model_figure", id="var", date=BACK[1], revision=1).close()
    assert result.rows["6100"] == 9000
    assert "missing for 2026-02-27" in about_the_model(result.gaps)["model_figure:var"]


def test_a_missing_week_is_a_warning_and_a_missing_measure_a_gap():
    books = modelled("interest_specific")
    result = books.add("removal", of="model_figure", id="stressed_var", date=FRIDAYS[0], revision=1).close()
    assert "2026-02-23" in about_the_model(result.warnings)["model_figure:stressed_var"]
    assert list(about_the_model(result.gaps)) == ["model_figure:incremental_charge"]


def test_untested_days_are_a_gap_once_they_could_raise_the_add_on():
    books = modelled()
    for day in BACK[1:5]:
        books.add("removal", of="model_backtest", date=day, revision=1)
    assert "model_backtest" in subjects(books.close().warnings)
    assert "model_backtest" in subjects(backtested(books, BACK[9], actual=-301).close().gaps)


def test_a_model_without_figures_has_no_amount():
    result = Books(regime="solvv", risk_model={"covers": ["currency"]}).close()
    assert (result.status, result.rows["6100"]) == ("incomplete", None)


def test_no_day_before_the_models_start_is_missed():
    books = Books(regime="solvv", risk_model={"covers": ["currency"], "since": BACK[1]})
    result = backtested(
        figure(figure(books, "var", BACK[1], 10), "stressed_var", BACK[1], 20), BACK[1]
    ).close()
    assert (result.rows["6100"], about_the_model([*result.gaps, *result.warnings])) == (90, {})


def test_a_weekend_repeats_friday():
    books = backtested(figure(modelled(), "var", BACK[61], 1000), BACK[251])
    figure(books, "var", BACK[1], 50_000)
    assert {books.row("6100", day) for day in (BACK[1], "2026-02-28", "2026-03-01")} == {9000}


def test_figures_that_nothing_uses_are_named():
    assert "risk_model" in subjects(figure(Books(regime="solvv"), "var", DAY, 1).close().warnings)
    unused = figure(modelled(), "incremental_charge", DAY, 1).close()
    assert list(about_the_model(unused.warnings)) == ["model_figure:incremental_charge"]


def test_a_checkpoint_keeps_the_250_days_and_the_removals():
    books = modelled().add("removal", of="model_figure", id="var", date=BACK[30], revision=1)
    for day in BACK[244:251]:
        backtested(books, day, actual=-301)
    events = books.add("excused_exception", date=BACK[250]).parsed()
    kept = compact(events, date(DAY)).kept
    result = assess([event for event in events if event.event_id in kept], books.entity, date(DAY))
    assert len(kept) == len(events) - 8
    assert (result, result.rows["6100"]) == (books.close(), 10_500)


@pytest.mark.parametrize(
    ("model", "message"),
    [
        ({"covers": ["currency"], "multiplier": "2.99"}, "multiplier: 2.99 is below 3"),
        ({"covers": []}, "at least one risk"),
        ({"covers": ["correlation_trading"]}, "only with interest_specific"),
        ({"covers": ["currency"], "ordered_correlation_charge": 1}, "only for a model that covers"),
    ],
)
def test_an_approval_that_the_law_does_not_allow_is_refused(model, message):
    with pytest.raises(Refused, match=message):
        Books(regime="solvv", risk_model=model).parsed()
