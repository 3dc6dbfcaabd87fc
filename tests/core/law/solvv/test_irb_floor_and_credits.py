"""§§ 101(2) no. 2a and 338(2)."""

import datetime as dt

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import Replay, full_result
from core.law.solvv.disclosure import disclose
from tests.support.books import Books, euros
from tests.support.running_totals import assert_running_totals_hold

DATE = "2012-06-29"
# Formulas 1 and 2 at PD 1 %, correlation 0.15 and LGD 10 %, × 1.06 × 8 %, on 100 million
AT_THE_FLOOR = euros("1062806.42")


def bank():
    books = Books(regime="solvv", at="2012-06-28T08:00:00+02:00").counterparty("c", "natural_person")
    return books.counterparty("state", "central_government").rates(DATE, USD="2")


def homes(*lgds):
    books = bank()
    for number, lgd in enumerate(lgds):
        irb = {"class": "residential_mortgage", "pd": "0.01", "lgd": lgd}
        books.position(f"L{number}", "loan", 100_000_000 // len(lgds), counterparty="c", irb=irb)
    return books


@pytest.mark.parametrize("lgds", [["0.05"], ["0"], ["0.02", "0.12"], ["0.05", "0.15"]])
def test_the_average_lgd_of_homes_is_at_least_10_per_cent(lgds):
    result = homes(*lgds).close(DATE)
    assert (result.rows["3030"], result.rows["3510"]) == (AT_THE_FLOOR, 100_000)
    assert ("lgd_floor" in [each.code for each in result.warnings]) == (lgds != ["0.05", "0.15"])


def test_the_floor_ends_with_2012():
    assert homes("0.05").row("3030", "2012-12-31") == AT_THE_FLOOR
    assert homes("0.05").row("3030", "2013-01-02") == AT_THE_FLOOR / 2


def test_what_a_state_guarantees_stays_out_of_the_average():
    books = homes("0.05", "0.15").add(
        "protection", id="P", kind="guarantee", provider="state", position="L1", amount=1
    )
    assert books.row("3510", DATE) == 50_000 + 75_000
    assert_running_totals_hold(books, DATE)


def test_the_average_goes_by_exposure_values_in_euros():
    irb = {"class": "residential_mortgage", "pd": "0.01", "lgd": "0.2", "conversion_factor": "0.5"}
    books = homes("0.05").position("K", "commitment", 100_000_000, counterparty="c", currency="USD", irb=irb)
    # (100 × 5 % + 25 × 20 %) / 125 is 8 %.
    assert books.row("3510", DATE) == 125_000


def test_the_explanation_names_the_floor_and_adds_up():
    books, date = homes("0.02", "0.12"), dt.date.fromisoformat(DATE)
    lines = list(answer(Replay(books.entity, books.parsed(), date).close_of(date), Question.of(row="3030")))
    assert sum(line.contribution or 0 for line in lines) == AT_THE_FLOOR
    assert "§ 338(2)" in [line.paragraph for line in lines]


@pytest.mark.parametrize(
    ("fields", "irb", "factor_pct"),
    [
        ({"start_date": "2012-06-01", "maturity_date": "2013-06-01"}, {}, 20),
        ({"start_date": "2012-06-01", "maturity_date": "2013-06-02"}, {}, 50),
        ({}, {"short_term": True}, 20),
        ({}, {}, 50),
    ],
)
def test_a_short_documentary_credit_is_converted_at_20_per_cent(fields, irb, factor_pct):
    irb = {"class": "corporate", "pd": "0.01"} | irb
    books = bank().position("D", "documentary_credit", 1_000_000, counterparty="c", irb=irb, **fields)
    assert books.row("3510", DATE) == 45 * factor_pct


def test_the_disclosure_shows_the_floor_as_an_entry_of_its_own():
    books, date = homes("0.05"), dt.date.fromisoformat(DATE)
    day = Replay(books.entity, books.parsed(), date).close_of(date)
    entries = [each for _, table in disclose(day, full_result(day)).tables for each in table.entries]
    floors = [each.cells[-1] for each in entries if each.label.startswith("Untergrenze der LGD")]
    assert floors == [AT_THE_FLOOR / 2] * 2
    assert "Rundungsdifferenz" not in [each.label for each in entries]
