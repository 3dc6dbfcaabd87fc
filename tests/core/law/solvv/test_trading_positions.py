"""§§ 298, 299(1): what forms a position, and the trading book in the monitor's other answers."""

import datetime as dt
import random
import re

import pytest

from core.answers.explanation.answers import explain
from core.answers.explanation.models import About, Question
from core.answers.outlook.forecast import forecast
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import Replay, assess, full_totals
from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from tests.support.books import DAY, Books
from tests.support.trading_books import EQUITY_GENERAL, GENERAL, TradingBooks, rated

DATE = dt.date.fromisoformat(DAY)
NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


@pytest.mark.parametrize(
    ("date", "pct"),
    [
        ("03-03", 0),
        ("03-02", 0),
        ("02-27", 10),
        ("02-26", 25),
        ("02-25", 25),
        ("02-24", 50),
        ("02-23", 75),
        ("02-20", 100),
    ],
)
def test_an_underwriting_counts_by_table_21_less_what_others_took_over(date, pct):
    terms = {"underwritten_date": f"2026-{date}", "underwritten_by_others": 750}
    assert TradingBooks().share("a", 2000, trading_terms=terms).row(EQUITY_GENERAL) == pct


@pytest.mark.parametrize(("repo", "expected"), [("given", 375), ("received", 0)])
def test_a_security_under_a_repo_stays_with_the_one_who_gave_it(repo, expected):
    assert TradingBooks().bond("bond", 10_000, repo=repo).row(GENERAL) == expected


def test_an_open_sale_counts_at_market_value_until_its_delivery_moves_the_position():
    books = TradingBooks().bond("bond", 10_000).price("bond", 2)
    books.trade("sale", side="sell", position="bond", price=2, settlement_date="2026-03-04")
    assert books.row(GENERAL) == 300
    assert books.settle("sale", "both", quantity=400).row(GENERAL) == 300
    assert books.trade("banking", settlement_date="2026-03-04").row(GENERAL) == 300


def test_a_trade_needs_a_price_and_a_position_that_describes_its_security():
    books = TradingBooks().trade("buy", book="trading", settlement_date="2026-03-04")
    assert books.gaps() == {"instrument:bond", "price:bond"}
    assert (books.bond("bond", 0).price("bond", 10).row(GENERAL), books.gaps()) == (375, set())


def test_a_traded_claim_does_not_count_towards_the_retail_limit():
    books = TradingBooks().counterparty("small", "sme").position("loan", "loan", 1000, counterparty="small")
    assert books.bond("a", 2_000_000, counterparty="small").close().components.credit == 60


def test_a_traded_derivative_keeps_its_counterparty_risk():
    books = TradingBooks().swap("a", 10_000, "2034-03-02", "pay", "2026-12-02", counterparty="firm")
    assert books.close().components.credit == 12  # 8 % of an add-on of 1.5 %


def test_a_cooperative_has_no_trading_book():
    books = Books().counterparty("firm", "corporate")
    books.position("a", "equity", 1000, book="trading", instrument="a")
    assert books.close().requirement == 80


@pytest.mark.parametrize(
    ("books", "message"),
    [
        (TradingBooks().bond("a", 1, coupon=None), "coupon_pct: required"),
        (TradingBooks().bond("a", 1, maturity=None), "maturity_date: required"),
        (TradingBooks().share("a", 1, instrument=None), "instrument: required"),
        (TradingBooks().held("a", "property", 1), "the trading book holds only"),
        (TradingBooks().bond("a", 1, trading_terms={"market": "DE"}), "market: only for kind equity"),
        (TradingBooks().bond("a", 1, trading_terms={"modified_duration": 1}), "yield_pct: required"),
        (TradingBooks().share("a", 1, book="banking", trading_terms={}), "only for book trading"),
        (TradingBooks().share("a", 1, trading_terms={"constituents": []}), "must add up to 100"),
        (TradingBooks().swap("a", 1, DAY, "pay", None), "fixed_until: required"),
    ],
)
def test_what_is_missing_or_has_no_effect_is_refused_by_name(books, message):
    with pytest.raises(Refused, match=re.escape(message)):
        books.parsed()


def test_explain_shows_a_positions_band_and_the_steps_of_the_row():
    books = TradingBooks().bond("a", 10_000).bond("b", -10_000, "2026-12-02", 1)
    day = Replay(books.entity, books.parsed(), DATE).close_of(DATE)
    reasons = [line.reason for line in explain(day, Question(about=About.POSITION, id="a")).lines]
    assert (
        "a, position: EUR band 10 (over 7 years up to 10 years, coupon of 3 % or more), weight 3.75 %"
        in reasons
    )
    lines = explain(day, Question(about=About.ROW, id=GENERAL)).lines
    steps = [(line.paragraph, line.base, line.contribution) for line in lines if line.kind == "step"]
    assert steps == [("§ 301(6) no. 7", 70, 105), ("§ 301(6) no. 8", 305, 305)]


def test_what_if_and_forecast_follow_the_ladder():
    books = TradingBooks().bond("a", 10_000, "2036-03-04")
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    standpoint = Standpoint.of_live(live)
    hedge = books.bond("b", -10_000, "2040-03-04").parsed()[-1:]
    assert standpoint.result_with(hedge).components.market == 45
    assert [day.requirement for day in forecast(standpoint).days[:2]] == [450, 375]


def random_event(books, chance):
    pick, amount = chance.choice, chance.randint(-9, 9) * 1000
    id, name, party = f"x{chance.randrange(8)}", pick("abc"), pick(["firm", "bund", "other"])
    date, currency = (
        pick(["2026-06-02", "2026-06-05", "2029-03-02", "2034-03-02"]),
        pick(["EUR", "EUR", "USD"]),
    )
    terms = pick([None, {"guarantor": "other"}, {"yield_pct": 3, "interest_rate_method": "duration"}])
    held = {"instrument": name, "currency": currency, "counterparty": party}
    on_security = {"instrument": name, "quantity": amount, "delta": "0.3"}
    tranches = [{"id": "A", "nominal": 1, "rank": 0}]
    ratings = [{"tranche": "A", "steps": [chance.randint(1, 5)]}]
    pick(
        [
            lambda: books.bond(id, amount, date, trading_terms=terms, **held),
            lambda: books.bond(id, amount, date, book=pick(["banking", "trading"]), **held),
            lambda: books.bond(id, amount, date, kind="securitisation", transaction="t", tranche="A", **held),
            lambda: books.held(id, pick(["equity", "fund_share"]), amount, **held),
            lambda: books.add("securitisation", id="t", tranches=tranches, tranche_ratings=ratings),
            lambda: books.counterparty(
                party, pick(["sme", "corporate"]), ratings=rated(chance.randint(1, 6))
            ),
            lambda: books.counterparty(party, "central_government", pick(["DE", "US"])),
            lambda: books.country("US", chance.randrange(3)),
            lambda: books.price(name, chance.randint(1, 9), currency=currency),
            lambda: books.rates(USD=chance.randint(1, 3)),
            lambda: books.trade(
                id, instrument=name, book=pick(["banking", "trading"]), position=pick(["x1", None])
            ),
            lambda: books.settle(id, "both", quantity=100, id=name),
            lambda: books.swap(id, 1000, date, pick(["pay", "receive"]), "2026-06-02"),
            lambda: books.derivative(
                id, pick(["equity", "interest_rate"]), "forward", 1000, date, **on_security
            ),
            lambda: books.default_swap(id, 1000, date, name, pick(["bought", "sold"]), hedges=pick("abc")),
            lambda: books.add("removal", of=pick(["position", "trade"]), id=id),
        ]
    )()


@pytest.mark.parametrize("seed", range(2))
def test_running_totals_equal_the_full_recompute_in_any_order(seed):
    books, chance = TradingBooks(), random.Random(seed)
    before = len(books.events)
    for _ in range(70):
        random_event(books, chance)
    events, live = books.parsed(), LiveAssessment(books.entity, NOON)
    live.add(events[:before])
    for event in events[before:]:
        live.add([event])
        assert live.totals.sums == full_totals(live.day).sums, event
    chance.shuffle(events)
    assert live.result() == assess(events, books.entity, DATE)
    assert live.result().components.market > 0
