import datetime as dt
from random import Random

import pytest

from core.answers.explanation.models import LineKind
from core.assessment.full import full_totals
from core.assessment.incremental import carry
from core.basics.errors import Refused
from core.book.book import Book
from core.law.capital import CAPITAL
from core.law.regimes import ruled_day
from tests.core.law.solvv.test_market import CURRENCIES, GOODS, OTHER, bank, derivative, explained, with_power
from tests.support.books import DAY, euros

OPTIONS, EQUITY_GENERAL, EQUITY_SPECIFIC = "6080", "6050", "6060"
OIL = {"instrument": "oil", "quantity": -10}
DOLLARS = {"receive": {"currency": "USD", "amount": 1_000_000}, "pay": {"currency": "EUR", "amount": 500_000}}


def option(books, id, risk_class, form="written", **fields):
    terms = {"at": f"{DAY}T09:00:00+01:00", "gamma": 0, "vega": 0, "volatility_pct": 20}
    return derivative(books, id, risk_class, f"{form}_option", **terms | fields)


def about(findings, subject):
    return [finding.message for finding in findings if finding.subject == subject]


def share(books, name, market, amount=0, **fields):
    terms = {"book": "trading", "instrument": name, "trading_terms": {"market": market}}
    return books.price(name, 50).position(name, "equity", amount, **terms | fields)


def bond(books, **terms):
    fields = {"counterparty": "c", "coupon_pct": 5, "maturity_date": "2034-03-02", "trading_terms": terms}
    return books.price("B", "0.9").position("B", "bond", 0, book="trading", instrument="B", **fields)


def test_a_written_call_on_a_commodity_bears_delta_gamma_and_vega():
    # Delta 500 × 0.721 × 15 % = 54.075; gamma ½ × 0.0034 × (500 × 15 %)² = 9.5625; vega 1.68 × 5 = 8.4.
    books = bank(commodity_method="ladder").price("ore", 500)
    terms = {"instrument": "ore", "quantity": -1000, "delta": "0.721", "gamma": "0.0034", "vega": "1.68"}
    rows = option(books, "call", "commodity", **terms).close().rows
    assert (rows[GOODS], rows[OPTIONS]) == (54_075, euros("9562.50") + 8400)


@pytest.mark.parametrize("gamma", ["0.005789126", "-0.005789126"])
def test_a_written_options_gamma_is_negative_whichever_sign_it_is_given(gamma):
    # ½ × 0.005789126 × 1,000 × (3,319 × 15 %)²
    books = option(bank().price("ore", 3319), "o", "commodity", instrument="ore", quantity=-1000, gamma=gamma)
    assert books.row(OPTIONS) == euros("717430.82")


def test_only_a_negative_net_gamma_counts_and_only_like_underlyings_net():
    books = option(bank().price("tin", 100), "w", "commodity", gamma="0.4", **OIL)
    option(books, "b", "commodity", "bought", gamma="0.1", **OIL)
    option(books, "t", "commodity", "bought", gamma=9, instrument="tin", quantity=10)
    assert books.row(OPTIONS) == euros("0.5") * euros("0.3") * 10 * 15**2


def test_vega_nets_within_a_class_and_counts_with_either_sign():
    books = option(bank().price("tin", 100, currency="USD"), "w", "commodity", vega=3, **OIL)
    option(books, "b", "commodity", "bought", vega=1, volatility_pct=40, **OIL)
    option(books, "t", "commodity", "bought", vega=2, instrument="tin", quantity=10)
    assert books.row(OPTIONS) == abs(-150 + 100) + 100 / 2


def test_calls_and_puts_on_one_pair_of_currencies_net():
    books = option(bank(), "call", "fx", gamma=5, **DOLLARS)
    assert books.row(OPTIONS) == 4000  # ½ × 5 × 1,000,000 × (0.50 × 8 %)²
    option(books, "put", "fx", "bought", gamma=2, receive=DOLLARS["pay"], pay=DOLLARS["receive"])
    assert books.row(OPTIONS) == 2400


def test_gold_and_a_cross_rate_are_priced_in_the_other_leg():
    dollars = {"currency": "USD", "amount": 1}
    gold = option(bank(), "g", "gold", gamma="0.001", receive=dollars, pay={"currency": "XAU", "amount": 100})
    assert gold.row(OPTIONS) == 640  # ½ × 0.001 × 100 × (USD 2,000 × 8 %)² = USD 1,280
    cross = option(bank(), "x", "fx", gamma=1, receive={"currency": "GBP", "amount": 10_000}, pay=dollars)
    assert cross.row(OPTIONS) == 256  # ½ × 10,000 × (USD 4 × 8 %)² = USD 512


def test_options_on_shares_net_by_national_market():
    books = share(share(share(bank(), "a", "DE"), "b", "DE"), "f", "FR")
    for name, form, gamma in (("a", "written", "0.3"), ("b", "bought", "0.1"), ("f", "bought", 1)):
        option(books, name, "equity", form, book="trading", instrument=name, quantity=1000, gamma=gamma)
    assert books.row(OPTIONS) == 1600  # ½ × 0.2 × 1,000 × (50 × 8 %)²


@pytest.mark.parametrize(("method", "charge"), [("maturity", "5695.31"), ("duration", "6160.05")])
def test_an_option_on_a_bond_takes_the_weight_of_its_band(method, charge):
    # ½ × 10 × 1,000,000 × (0.90 × w)², with w = 3.75 % for eight years, or 6 × 0.65 %.
    books = bond(bank(interest_rate_method=method), yield_pct=5, modified_duration=6)
    option(books, "o", "interest_rate", book="trading", instrument="B", quantity=1_000_000, gamma=10)
    assert books.row(OPTIONS) == euros(charge)


def swaption(books, id="s", end="2031-07-01", **fields):
    leg = {"coupon_pct": 4, "yield_pct": 4, "modified_duration": "4.5"}
    terms = {"book": "trading", "notional": 1_000_000, "term_date": end, "receive_leg": leg}
    return option(books, id, "interest_rate", **terms | fields)


def test_an_option_on_a_rate_takes_the_change_in_yield_of_table_24():
    # ½ × 10 × 1,000,000 × (4.5 × 0.70 %)², and 0.002 × 1,000,000 × 5 points.
    assert swaption(bank(), gamma=10, vega="0.002").row(OPTIONS) == euros("4961.25") + 10_000
    gaps = swaption(bank(), receive_leg={"coupon_pct": 4}).close().gaps
    assert "yield_pct" in about(gaps, "trade:s")[0]


def test_an_option_on_another_market_risk_takes_15_per_cent_and_needs_its_delta_as_a_position():
    books = option(bank(observation_days=10), "o", "other", instrument="power", quantity=100, gamma=1)
    assert "delta equivalent" in about(books.price("power", 20).close().warnings, "instrument:power")[0]
    result = with_power(books).close()
    assert (result.rows[OPTIONS], about(result.warnings, "instrument:power")) == (450, [])


def test_a_valuation_replaces_the_sensitivities_that_it_states():
    books = option(bank(), "o", "commodity", gamma="0.4", vega=3, **OIL)
    books.add("valuation", id="o", at=f"{DAY}T10:00:00+01:00", market_value=0, gamma="0.8", volatility_pct=10)
    assert books.row(OPTIONS) == 900 + 75
    assert not about(books.close("2026-03-09").warnings, "trade:o")
    assert "5 business days old" in about(books.close("2026-03-10").warnings, "trade:o")[0]


@pytest.mark.parametrize("field", ["gamma", "vega", "volatility_pct", "quantity"])
def test_a_missing_figure_is_a_gap_that_names_it(field):
    gaps = option(bank(), "o", "commodity", **OIL | {field: None}).close().gaps
    assert any(field in message and "§ 3" in message for message in about(gaps, "trade:o"))


def test_an_institution_without_a_trading_book_counts_delta_alone():
    books = option(
        bank(trading_book_institution=False), "o", "fx", gamma=None, vega=9, delta="0.5", **DOLLARS
    )
    result = books.close()
    assert (result.rows[CURRENCIES], result.rows[OPTIONS], about(result.gaps, "trade:o")) == (20_000, 0, [])
    assert about(share(books, "a", "DE").close().gaps, "trading_book_institution")


def test_a_banking_book_option_on_rates_needs_no_sensitivities():
    assert not about(option(bank(), "o", "interest_rate", gamma=None).close().gaps, "trade:o")


def test_an_own_model_spares_only_the_options_of_its_risks():
    books = option(bank(risk_model={"covers": ["currency"]}), "x", "fx", gamma=None, vega=1, **DOLLARS)
    result = option(books, "o", "commodity", gamma=None, vega=3, **OIL).close()
    assert (result.rows[OPTIONS], about(result.gaps, "trade:x")) == (150, [])
    assert about(result.gaps, "trade:o")


def grid(changes, vega=0, **fields):
    shifts = {"volatility_down": -vega, "volatility_unchanged": 0, "volatility_up": vega}
    return {name: [each + shift for each in changes] for name, shift in shifts.items()} | fields


SHORT_CALL, LINEAR = [50, 40, 25, 0, -35, -80, -130], [-90, -60, -30, 0, 30, 60, 90]


def in_matrix(books, id, risk_class, name="K", **fields):
    scenario = grid(SHORT_CALL, vega=-7, option_class=name)
    return option(books, id, risk_class, **{"gamma": None, "scenario": scenario} | fields)


def test_the_matrix_charges_the_largest_loss_of_each_class_in_place_of_delta_gamma_and_vega():
    books = in_matrix(
        in_matrix(bank(), "o", "commodity", **OIL), "x", "fx", "dollar", currency="USD", **DOLLARS
    )
    result = books.close()
    assert [result.rows[row] for row in (OPTIONS, GOODS, CURRENCIES)] == [137 + euros("68.50"), 0, 0]
    assert not about(result.gaps, "trade:o")
    books.position(
        "stock", "commodity", None, instrument="oil", quantity=6, scenario=grid(LINEAR, option_class="K")
    )
    assert (books.row(OPTIONS), books.row(GOODS)) == (47 + euros("68.50"), 0)
    books.add("valuation", id="o", at=f"{DAY}T10:00:00+01:00", market_value=0, scenario=grid([0] * 7))
    assert books.row(OPTIONS) == 90 + euros("68.50")


def test_a_hedged_share_leaves_general_risk_and_keeps_its_specific_and_currency_risk():
    books = share(bank(), "a", "US", 200_000, currency="USD", scenario=grid(LINEAR, option_class="K"))
    rows = (
        in_matrix(books, "o", "equity", book="trading", instrument="a", quantity=-1000, delta="0.5")
        .close()
        .rows
    )
    assert [rows[row] for row in (EQUITY_GENERAL, EQUITY_SPECIFIC, CURRENCIES, OPTIONS)] == [
        0,
        6000,
        8000,
        92,
    ]


def test_a_hedged_position_leaves_its_portfolio():
    books = in_matrix(with_power(bank(observation_days=10)), "o", "other", instrument="power", quantity=-1)
    terms = {"instrument": "power", "portfolio": "energy", "quantity": 100}
    books.position("p", "other_market", None, scenario=grid(LINEAR, option_class="K"), **terms)
    assert (books.row(OTHER), books.row(OPTIONS)) == (0, 47)


def test_a_class_on_interest_rates_may_join_three_bands():
    books = bank()
    for year in (2028, 2029, 2030, 2031):
        assert not about(books.close().gaps, "option_class:K")
        swaption(books, str(year), f"{year}-01-01", scenario=grid(SHORT_CALL, option_class="K"))
    assert "joins 4 time bands" in about(books.close().gaps, "option_class:K")[0]


@pytest.mark.parametrize(
    ("risk_class", "fields", "subject", "fault", "charge"),
    [
        ("commodity", {"instrument": "tin", "quantity": 1}, "option_class:K", "oil and tin", 274),
        ("fx", DOLLARS, "option_class:K", "commodity, currency", 274),
        ("commodity", OIL | {"scenario": {"option_class": "K"}}, "trade:p", "revaluations", 137),
        (
            "commodity",
            OIL | {"scenario": grid([0, 0, 0, 0, 0, -999, 0, 0, 7], option_class="K")},
            "option_class:K",
            "different numbers of prices",
            130,
        ),
    ],
)
def test_a_faulty_class_is_a_gap(risk_class, fields, subject, fault, charge):
    result = in_matrix(in_matrix(bank(), "o", "commodity", **OIL), "p", risk_class, **fields).close()
    assert fault in about(result.gaps, subject)[0]
    assert result.rows[OPTIONS] == charge


def test_a_hedge_that_outlives_its_option_is_a_gap():
    books = in_matrix(bank(), "o", "fx", maturity_date=DAY, **DOLLARS)
    derivative(books, "f", "fx", "forward", scenario=grid(LINEAR, option_class="K"), **DOLLARS)
    assert (books.row(CURRENCIES), about(books.close().gaps, "option_class:K")) == (0, [])
    assert "no running option" in about(books.close("2026-03-03").gaps, "option_class:K")[0]


@pytest.mark.parametrize(
    ("risk_class", "fields", "message"),
    [
        ("fx", {"gamma": 1}, "gamma: only for an option"),
        ("equity", {"scenario": {"option_class": "K"}}, "scenario: only for book trading"),
        ("fx", {"scenario": grid([0] * 6, option_class="K")}, "at least 7 items"),
        ("fx", {"scenario": grid([1] * 7, option_class="K")}, "the middle one is 0"),
        ("fx", {"scenario": grid(LINEAR, option_class="K", volatility_up=[0] * 9)}, "the same length"),
        ("fx", {"scenario": grid(LINEAR, option_class="K", volatility_up=None)}, "volatility_up: required"),
    ],
)
def test_bad_figures_are_refused_by_name(risk_class, fields, message):
    with pytest.raises(Refused, match=message):
        derivative(bank(), "d", risk_class, "forward", **fields).parsed()


def test_explain_shows_each_options_figures_and_the_steps():
    books = in_matrix(option(bank(), "o", "fx", gamma=5, vega="0.001", **DOLLARS), "m", "commodity", **OIL)
    lines = explained(books, OPTIONS)
    steps = {line.paragraph: line for line in lines if line.kind is LineKind.STEP}
    assert {key: line.contribution for key, line in steps.items()} == {
        "§ 309(5), (6)": 4000,
        "§ 310": 5000,
        "§ 311(2)": 137,
    }
    assert "price moves by +15 % with volatility up 25 %" in steps["§ 311(2)"].reason
    inputs = [(line.subject, line.paragraph, line.base_eur) for line in lines if line.kind is LineKind.INPUT]
    assert {("o", "§ 309(1)", -4000), ("o", "§ 310", -5000), ("m", "§ 311(2)", -137)} <= set(inputs)


def random_event(books, random):
    def pick(*choices):
        return random.choice(choices)

    id, gamma = pick(*"opqr"), pick(None, "0.013", 7)
    books.at = at = f"{pick('2026-02-02', '2026-02-27', DAY)}T09:00:00+01:00"
    changes = grid(pick(SHORT_CALL, LINEAR, [-1] * 8), vega=pick(0, 3))
    scenario = pick(None, None, changes | {"option_class": pick("K", "L")})
    terms = {"at": at, "gamma": gamma, "vega": "0.7", "scenario": scenario, "currency": pick("EUR", "USD")}
    terms |= {"market_value": pick(0, 900), "book": "trading"}
    legs = {side: {"currency": pick("XAU", "USD", "GBP", "EUR"), "amount": 70} for side in ("receive", "pay")}
    risk_class, instrument = pick(
        ("commodity", "oil"), ("other", "oil"), ("equity", "a"), ("interest_rate", "B")
    )
    pick(
        lambda: option(books, id, "fx", pick("written", "bought"), **terms, **legs),
        *[lambda: option(books, id, risk_class, instrument=instrument, quantity=-30, **terms)] * 2,
        lambda: swaption(books, id, **terms),
        lambda: books.add("valuation", id=id, market_value=5, gamma=gamma, scenario=pick(None, changes)),
        lambda: books.rates(**{pick("USD", "GBP"): pick("0.7", "1.3")}),
        lambda: books.price(
            pick("oil", "XAU", "a", "B"), pick("0.9", 77), currency=pick("EUR", "GBP", "SEK")
        ),
        lambda: share(books, "a", pick("DE", "FR", None), 500, counterparty="c", scenario=scenario),
        lambda: books.counterparty("c", "corporate", pick("DE", "US")),
        lambda: bond(books, fixed_until=pick(None, "2027-01-01")),
        lambda: books.add(
            "removal", **pick({"of": "trade", "id": id}, {"of": "position", "id": pick("a", "B")})
        ),
    )()


@pytest.mark.parametrize("seed", range(3))
def test_running_totals_equal_the_full_recompute(seed):
    books, book, random, date = bank(), Book(), Random(seed), dt.date.fromisoformat(DAY)
    book.apply(books.parsed())
    totals = full_totals(ruled_day(books.entity, book, date))
    for _ in range(45):
        books.events.clear()
        random_event(books, random)
        change = book.apply(books.parsed())
        carry({CAPITAL: totals}, ruled_day(books.entity, book, date), change)
        assert totals.sums == full_totals(ruled_day(books.entity, book, date)).sums
