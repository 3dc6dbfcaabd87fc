import datetime as dt
import re

import pytest

from core.answers.explanation.answers import explain
from core.answers.explanation.models import About, Question
from core.assessment.full import Replay, full_totals
from core.law.solvv.market import funds_outside_the_model
from tests.support.books import DAY, Books, euros, subjects

CURRENCIES, GOODS, OTHER, STRUCTURAL = "6010", "6020", "6090", "6900"


def bank(**options):
    """Own funds of EUR 1,000,000, so 2 % are 20,000. A dollar is worth half a euro, a pound two."""
    books = Books(regime="solvv", **options).without("operating_year").counterparty("c", "corporate")
    return books.rates(USD=2, GBP="0.5", JPY=100, CHF=1).price("XAU", 1000).price("oil", 100)


def derivative(books, id, risk_class, form, **fields):
    terms = {"counterparty": "c", "notional": 0, "market_value": 0, "trade_date": "2026-01-05"}
    terms |= {"maturity_date": "2026-07-01", "product": "derivative", "risk_class": risk_class, "form": form}
    return books.add("trade", id=id, **terms | fields)


def day_of(books):
    date = dt.date.fromisoformat(DAY)
    return Replay(books.entity, books.parsed(), date).close_of(date)


def explained(books, row):
    return explain(day_of(books), Question(about=About.ROW, id=row)).lines


def test_the_currency_position_is_8_per_cent_of_the_larger_side_and_of_gold():
    books = bank().position("y", "other_asset", 5_000_000, currency="JPY")
    books.position("g", "other_asset", 125_000, currency="GBP")
    books.position("u", "liability", 400_000, currency="USD").position("au", "gold", None, quantity=-35)
    assert books.row(CURRENCIES) == (50_000 + 250_000 + 35_000) * euros("0.08")


@pytest.mark.parametrize(("dollars", "charge"), [("40000", 0), ("40000.02", 1600)])
def test_a_position_within_2_per_cent_of_own_funds_is_free(dollars, charge):
    assert bank().position("u", "other_asset", dollars, currency="USD").row(CURRENCIES) == charge


def test_tier_3_raises_the_threshold():
    books = bank().position("u", "other_asset", 44_000, currency="USD")
    assert books.row(CURRENCIES) == 1760
    books.add("own_funds", member_capital=1_000_000, reserves=0, tiers={"tier3": 100_000})
    assert books.row(CURRENCIES) == 0


def test_small_stocks_and_structural_positions_stay_out():
    books = bank().position("notes", "cash", 256_000, currency="USD")
    books.position("stake", "equity", 900_000, currency="USD", structural=True, historical_rate=3)
    rows = (
        books.price("XAG", 26).position("ag", "commodity", None, instrument="XAG", quantity=1000).close().rows
    )
    assert (rows[CURRENCIES], rows[GOODS], rows[STRUCTURAL]) == (0, 0, 300_000)


def test_a_trading_book_position_counts_in_the_currency_position():
    books = bank().position("s", "equity", -200_000, currency="USD", book="trading", instrument="acme")
    assert books.row(CURRENCIES) == 8000


@pytest.mark.parametrize("value", [100_000, -100_000])
def test_an_option_on_goods_counts_at_its_market_value_and_a_currency_option_by_delta(value):
    books = bank().position("u", "other_asset", 400_000, currency="USD")
    terms = {"currency": "USD", "market_value": value, "delta": "0.5"}
    strike = {"receive": {"currency": "USD", "amount": 1_000_000}}
    derivative(books, "oil", "commodity", "written_option", instrument="oil", quantity=-1, **terms, **strike)
    assert books.row(CURRENCIES) == (200_000 - 50_000) * euros("0.08")
    derivative(books, "fx", "fx", "bought_option", pay={"currency": "EUR", "amount": 1}, **terms, **strike)
    assert books.row(CURRENCIES) == (150_000 + 250_000) * euros("0.08")


@pytest.mark.parametrize(
    ("fund", "book", "amount", "position"),
    [
        ({"foreign_currency_limit_pct": 40}, "banking", 100_000, 100_000 + 40_000),
        ({"foreign_currency_limit_pct": 40}, "trading", 100_000, 100_000 + 80_000),
        ({"foreign_currency_limit_pct": 40}, "trading", -100_000, 100_000 + 80_000),
        (
            {"foreign_currency_limit_pct": 40, "foreign_currency_direction": "long"},
            "trading",
            -100_000,
            100_000,
        ),
        ({"currencies_pct": {"USD": 30}}, "trading", 100_000, 130_000),
        ({"currencies_pct": {"USD": 30}}, "trading", -100_000, 70_000),
    ],
)
def test_a_traded_fund_of_unknown_currencies_counts_at_its_greatest_leverage(fund, book, amount, position):
    books = bank().position("u", "other_asset", 200_000, currency="USD")
    books.add("fund", id="F", max_investment_pct=200, **fund)
    books.position("f", "fund_share", amount, fund="F", book=book, instrument="F")
    assert books.row(CURRENCIES) == position * euros("0.08")


def test_only_funds_of_unknown_currencies_stay_outside_an_own_model():
    books = bank().position("u", "other_asset", 200_000, currency="USD")
    books.add("fund", id="F", foreign_currency_limit_pct=40).position("f", "fund_share", 1000, fund="F")
    day = day_of(books)
    assert [step.cents for step in funds_outside_the_model(day, full_totals(day))] == [32_00]


def oil_forwards(method):
    books = bank(commodity_method=method)
    for number, (barrels, due) in enumerate(
        [(8, "2026-07-01"), (-10, "2026-08-01"), (6, "2027-07-01"), (-6, "2030-01-01")]
    ):
        derivative(
            books, str(number), "commodity", "forward", instrument="oil", quantity=barrels, maturity_date=due
        )
    return books


def test_commodities_bear_15_per_cent_net_and_3_per_cent_gross():
    assert oil_forwards("simplified").row(GOODS) == 30 + 90


def test_the_ladder_charges_matching_carrying_and_what_stays_open():
    # Matched 800, 200 and 400 at 3 %; 200 and 400 carried two bands at 0.6 %; 200 open at 15 %.
    assert oil_forwards("ladder").row(GOODS) == euros("79.20")


def with_power(books):
    for back, price in enumerate(reversed([10, 13, 12, 15, 14, 17, 16, 19, 18, 21, 20])):
        books.price("power", price, date=str(dt.date(2026, 3, 2) - dt.timedelta(days=back)))
    return books.position("p", "other_market", None, instrument="power", portfolio="energy", quantity=100)


def test_other_market_risk_is_7_5_standard_deviations_plus_the_largest_ten_day_change():
    # Changes of +300 and -100 in turn: deviation 200, and 1,000 over the ten days.
    assert with_power(bank(observation_days=10)).row(OTHER) == 2500
    (gap,) = (gap for gap in with_power(bank()).close().gaps if gap.subject == "observation_days")
    assert "§ 312" in gap.message


def test_a_missing_rate_or_price_is_a_gap():
    books = bank().position("k", "other_asset", 1, currency="SEK")
    books.position("t", "commodity", None, instrument="tin", quantity=1)
    assert {"fx_rates:SEK", "price:tin"} <= set(subjects(books.close().gaps))


def test_every_citation_is_the_solvvs():
    books = with_power(oil_forwards("ladder")).add(
        "entity", name="Bank", regime="solvv", commodity_method="ladder", observation_days=10
    )
    books.position("u", "other_asset", 200_000, currency="USD").position("n", "cash", 10, currency="GBP")
    books.position("stake", "equity", 900, currency="USD", structural=True, historical_rate=3)
    books.price("XAG", 26).position("ag", "commodity", None, instrument="XAG", quantity=1)
    lines = [line for row in (CURRENCIES, GOODS, OTHER, STRUCTURAL) for line in explained(books, row)]
    cited = {number for line in lines for number in re.findall(r"§ (\d+)", line.why)}
    assert cited == {"4", "5", "294", "295", "296", "297", "312"}
