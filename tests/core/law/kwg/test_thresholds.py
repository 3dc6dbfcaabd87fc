"""Each figure is worked by hand from KWG §§ 24(1), 35(2), 51c(5) and 64r(19)."""

import datetime as dt
from decimal import Decimal

import pytest

from alerts.basics.authority import Authority
from alerts.letters.drafts import Draft
from alerts.policy.thresholds import THRESHOLD_ALERTS, Crossings
from core.answers.explanation.answers import explain
from core.answers.explanation.models import About, Question
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.book.book import Book
from core.engine.result import Finding
from core.law.kwg.measure import THRESHOLDS
from core.law.kwg.models import Name
from core.law.regimes import ruled_day
from tests.support.books import DAY, Books

YEAR = {"savings_deposits": [0] * 4, "savings_interest": 0, "bank_liabilities": [1] * 4, "bank_interest": 0}


def books(losses=(), options=(), **funds):
    """EUR 20 million before any loss, and at the start of each year."""
    stated = Books(**dict(options)).add("own_funds", **{"member_capital": 0, "reserves": 20_000_000} | funds)
    for year, loss in dict(losses).items():
        stated.add("operating_year", year=year, net_loss=loss, opening_own_funds=20_000_000, **YEAR)
    return stated


def day_of(stated, date=DAY):
    book = Book()
    book.apply(stated.parsed())
    return ruled_day(stated.entity, book, dt.date.fromisoformat(date))


def result(stated, date=DAY):
    return THRESHOLDS.of(day_of(stated, date))


def state(name, stated, date=DAY):
    return result(stated, date).named(Name(name)).state


def announced(*results):
    standing, kinds = Crossings(), []
    for each in results:
        standing, news = THRESHOLD_ALERTS.news(each, Crossings.model_validate_json(standing.stored()))
        kinds.append([one.kind for one in news])
    return kinds


@pytest.mark.parametrize(
    ("name", "funds", "expected"),
    [
        ("loss", {}, "clear"),
        ("loss", {"interim_loss": "999999.99"}, "clear"),
        ("loss", {"interim_loss": "1000000"}, "crossed"),
        ("loss", {"interim_loss": "400000", "balance_sheet_loss": "600000"}, "crossed"),
        # 5 % of 20,000,000.10 is 1,000,000.005.
        ("loss", {"interim_loss": "1000000", "member_capital": "0.10"}, "clear"),
        # 20,000,000 + 45 % of 2,000,000 - 900,000 - 2,000,000 = 18,000,000.
        *(
            (
                "loss",
                {"taxable_reserves": 2_000_000, "intangibles": 900_000, "departing_members": 2_000_000}
                | {"balance_sheet_loss": loss},
                expected,
            )
            for loss, expected in (("899999.99", "clear"), ("900000", "crossed"))
        ),
        ("loss", {"reserves": 0}, "clear"),
        ("loss", {"reserves": 0, "interim_loss": "0.01"}, "crossed"),
        ("half_lost", {"balance_sheet_loss": "9999999.99"}, "clear"),
        ("half_lost", {"balance_sheet_loss": "10000000"}, "crossed"),
        ("initial_capital", {"reserves": "5000000"}, "clear"),
        ("initial_capital", {"reserves": "5000000", "interim_loss": "0.01"}, "crossed"),
    ],
)
def test_each_threshold_turns_at_its_cent(name, funds, expected):
    assert state(name, books(**funds)) == expected


@pytest.mark.parametrize(
    ("floor", "capital", "expected"),
    [
        ("3000000", "3000000", "clear"),
        ("3000000", "2999999.99", "crossed"),
        ("9000000", "5000000", "clear"),
        ("9000000", "4999999.99", "crossed"),
    ],
)
def test_the_amount_of_2013_only_lowers_the_minimum(floor, capital, expected):
    assert (
        state("initial_capital", books(options={"initial_capital_floor": floor}, reserves=capital))
        == expected
    )


def test_a_deducted_securitisation_lowers_the_initial_capital():
    stated = books(reserves=5_001_000).position("abs", "securitisation", "1250", deduct=True)
    found = result(stated).named(Name.INITIAL_CAPITAL)
    assert (found.state, found.amount) == ("crossed", 4_999_750)


def test_last_years_loss_counts_although_the_reserves_have_covered_it():
    assert state("loss", books({2025: "1000000"}, reserves=19_000_000)) == "crossed"
    assert state("loss", books({2025: "999999.99", 2024: "1000000"})) == "clear"


ABOVE, AT = "2000000.01", "2000000"


@pytest.mark.parametrize(
    ("losses", "expected"),
    [
        ({2023: ABOVE, 2024: ABOVE, 2025: ABOVE}, "crossed"),
        ({2023: ABOVE, 2024: AT, 2025: ABOVE}, "clear"),
        ({2022: ABOVE, 2023: ABOVE, 2024: ABOVE}, "crossed"),
        ({2022: ABOVE, 2023: ABOVE, 2024: ABOVE, 2025: 0}, "clear"),
        ({2023: ABOVE, 2025: ABOVE}, "not_known"),
        ({2024: ABOVE, 2025: ABOVE, 2026: ABOVE}, "not_known"),
        ({2022: 0}, "not_known"),
        ({2024: 0}, "clear"),
    ],
)
def test_three_ended_years_must_each_lose_more_than_a_tenth(losses, expected):
    found = result(books(losses))
    assert found.named(Name.THREE_YEARS).state == expected
    assert [gap.code for gap in found.gaps] == ["net_loss_missing"] * (expected == "not_known")


def test_a_loss_needs_the_capital_that_it_is_measured_against():
    with pytest.raises(Refused, match="opening_own_funds"):
        Books().add("operating_year", year=2025, net_loss=1, **YEAR).parsed()


def test_missing_stale_or_rejected_inputs_never_read_as_clear():
    assert {each.state for each in result(Books().without("own_funds")).thresholds} == {"not_known"}
    small, rejected = books(reserves=1), [Finding(subject="rejects", message=Phrase.of("rejected"))]
    for found in (result(small, "2028-03-01"), THRESHOLDS.with_gaps(result(small), rejected)):
        assert [each.state for each in found.thresholds] == ["not_known", "crossed", "not_known", "not_known"]


@pytest.mark.parametrize(
    ("options", "is_on"),
    [
        ({}, False),
        ({"liquidity": True}, True),
        ({"kwg_thresholds": True}, True),
        ({"initial_capital_floor": 1}, True),
        ({"liquidity": True, "kwg_thresholds": False}, False),
        ({"kwg_thresholds": True, "regime": "solvv"}, False),
    ],
)
def test_only_a_cooperative_that_chose_it_is_watched(options, is_on):
    assert THRESHOLDS.is_on(day_of(Books(**options))) is is_on


def test_a_crossing_alerts_once_and_again_when_it_is_crossed_anew():
    crossed, unknown = result(books(interim_loss=1_000_000)), result(Books().without("own_funds"))
    worse = result(books(interim_loss=16_000_000))
    assert announced(crossed, unknown, crossed, result(books()), crossed, worse) == [
        ["kwg_loss"],
        [],
        [],
        [],
        ["kwg_loss"],
        ["kwg_initial_capital", "kwg_licence"],
    ]


def test_the_same_loss_told_twice_is_one_crossing_and_the_next_years_is_another():
    carried, last_year = {"balance_sheet_loss": 1_000_000}, {2025: 1_000_000}
    again = books(last_year, **carried, interim_loss=1_000_000)
    steps = (books(**carried), books(last_year, **carried), again, again)
    assert announced(*map(result, steps)) == [["kwg_loss"], [], ["kwg_loss"], []]


def test_the_draft_states_the_figures_and_the_floors_paragraph():
    found = result(
        books(options={"initial_capital_floor": 3_000_000}, reserves=3_200_000, interim_loss=240_000)
    )
    loss, capital = (
        " ".join(Draft.of(found, name).text(Authority.BAFIN).split())
        for name in (Name.LOSS, Name.INITIAL_CAPITAL)
    )
    for words in ("Entwurf", "§ 24 Abs. 1 Nr. 4 KWG", "Davon 5 % 160.000,00 EUR", "Eigenkapital 7,50 %"):
        assert words in loss
    for words in ("Entwurf", "§ 24 Abs. 1 Nr. 9 KWG", "§ 64r Abs. 19 KWG", "Unterschreitung 40.000,00 EUR"):
        assert words in capital


@pytest.mark.parametrize(("name", "cause"), [("initial_capital", "no crossing"), ("half_lost", "no notice")])
def test_there_is_no_draft_where_no_notice_is_owed(name, cause):
    with pytest.raises(Refused, match=cause):
        Draft.of(result(books(interim_loss=10_000_000)), Name(name))


def test_a_sealed_figure_is_explained():
    question = Question(about=About.ROW, id="loss:limit", measure="thresholds")
    found = explain(day_of(books(interim_loss=5)), question)
    assert (found.value, len(found.lines)) == (Decimal("1000000.00"), 1)
