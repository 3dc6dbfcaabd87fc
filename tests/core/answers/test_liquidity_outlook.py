"""Liquidity in what-if, forecast, stress and explain. The day is Monday, 2 March 2026."""

import datetime as dt
import json
from decimal import Decimal

import solvwatch
from core.answers.explanation.answers import explain
from core.answers.explanation.models import Question
from core.answers.outlook.forecast import forecast
from core.answers.outlook.stress import stress
from core.answers.outlook.what_if import Standpoint
from core.assessment.live import LiveAssessment
from tests.support.books import DAY, Books
from tests.support.service import solvwatch as command

NOON = dt.datetime(2026, 3, 2, 12, tzinfo=dt.UTC)


def saver(giro, liquidity=True):
    """A tenth of the savings, EUR 100,000, is owed in band 1."""
    books = Books(at=f"{DAY}T08:00:00+01:00", liquidity=liquidity).counterparty("bank", "institution")
    books.position("savings", "liability", 1_000_000, owed_as="savings_deposit")
    return books.position("giro", "deposit", giro, counterparty="bank")


def standpoint(books):
    live = LiveAssessment(books.entity, NOON)
    live.add(books.parsed())
    return Standpoint.of_live(live)


def yearly(amount, next_date):
    instalment = {"amount": amount, "every_months": 12, "next_date": next_date}
    return {"instalment": instalment, "maturity_date": "2036-01-01"}


def first(shortfall):
    return shortfall and (str(shortfall.date), shortfall.shortfall)


def test_the_forecast_names_the_day_on_which_a_debt_enters_band_1_even_a_sunday():
    books = saver(150_000).position(
        "bond", "liability", 80_000, owed_as="customer", maturity_date="2026-04-15"
    )
    found = forecast(standpoint(books))
    assert first(found.liquidity.first_breach) == ("2026-03-15", 30_000)
    assert found.liquidity.first_breach_if_paid == found.liquidity.first_breach
    assert found.measures == {"liquidity": dt.date(2026, 3, 15)}


def test_an_instalment_that_passes_gives_no_false_all_clear():
    books = saver(150_000).position(
        "loan", "liability", 900_000, owed_as="bank", **yearly(40_000, "2026-03-05")
    )
    books.position("bond", "liability", 30_000, owed_as="customer", maturity_date="2026-04-10")
    found = forecast(standpoint(books)).liquidity
    assert (found.first_breach, first(found.first_breach_if_paid)) == (None, ("2026-03-10", 20_000))
    assert "If those are paid: EUR 20,000.00 short on 2026-03-10" in found.verdict


def test_an_instalment_owed_to_us_that_passes_gives_no_unexplained_alarm():
    books = saver(90_000).position(
        "lent", "loan", 500_000, counterparty="bank", **yearly(40_000, "2026-03-05")
    )
    found = forecast(standpoint(books)).liquidity
    assert (first(found.first_breach), found.first_breach_if_paid) == (("2026-03-05", 10_000), None)
    assert "If those are paid: no shortfall" in found.verdict


def test_a_rent_that_is_paid_meanwhile_covers_a_debt():
    books = saver(100_000).add("rent", id="flats", amount=20_000, next_date="2026-03-04")
    books.position("bond", "liability", 30_000, owed_as="customer", maturity_date="2026-04-10")
    found = forecast(standpoint(books)).liquidity
    assert (first(found.first_breach), found.first_breach_if_paid) == (("2026-03-10", 10_000), None)


def test_a_forecast_with_a_gap_says_that_it_is_provisional():
    found = forecast(standpoint(saver(150_000).position("unclear", "liability", 1))).liquidity
    assert "provisional" in found.verdict
    assert [gap.code for gap in found.gaps] == ["owed_as_missing"]


def test_without_the_switch_no_answer_has_it():
    start = standpoint(saver(1, liquidity=False))
    for answer in (forecast(start), stress(start), start.what_if([])):
        assert "liquidity" not in answer.model_dump_json()


def test_a_weaker_dollar_lowers_the_ratio():
    books = (
        saver(50_000).rates(USD="1").position("usd", "deposit", 100_000, counterparty="bank", currency="USD")
    )
    found = stress(standpoint(books))
    ratios = {each.name: each.liquidity.ratio for each in found.scenarios}
    assert (found.liquidity.ratio, ratios["currencies_down"]) == (Decimal("1.50"), Decimal("1.35"))


def test_a_cell_is_explained_by_positions_rents_and_paragraphs():
    day = standpoint(saver(150_000).add("rent", id="flats", amount=20_000, next_date="2026-03-04")).day
    (savings,), (rent,) = (
        explain(day, Question.of(row=row, measure="liquidity")).lines for row in ("290", "100.2")
    )
    assert (savings.subject, savings.contribution, savings.charge_pct) == ("savings", 100_000, 10)
    assert "§ 4(1)" in savings.paragraph
    assert (rent.subject, rent.contribution) == ("flats", 40_000)


def test_commands_and_python_answer_from_files(tmp_path):
    book, proposal = tmp_path / "book.jsonl", tmp_path / "proposal.jsonl"
    book.write_bytes(saver(150_000).news())
    deposit = {"type": "position", "kind": "deposit", "counterparty": "bank"}
    term = deposit | {"id": "term", "amount": 60_000, "maturity_date": "2026-12-01"}
    proposal.write_text("\n".join(map(json.dumps, [deposit | {"id": "giro", "amount": 90_000}, term])))
    found = solvwatch.liquidity(book, date=NOON.date())
    shown = command("liquidity", book, "--date", DAY, "--json")
    assert (found.status, found.ratio) == ("compliant", Decimal("1.50"))
    assert (shown.returncode, json.loads(shown.stdout)) == (0, found.model_dump(mode="json"))
    asked = command("what-if", proposal, book, "--date", DAY)
    assert asked.returncode == 3
    assert "liquidity surplus in band 1: EUR -60,000.00" in asked.stdout
