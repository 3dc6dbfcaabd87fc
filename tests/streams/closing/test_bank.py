"""A bank on the paths that it shares with a cooperative."""

import json

import pytest

from alerts.letters import Authority, letter_text
from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import Replay
from solvwatch.files.proposals import read_proposal
from tests.support import banks
from tests.support.books import DAY, Books, subjects
from tests.support.monitors import date, eventually

WEIGHT_PCT = 92.32 * 1.06  # Basel II annex 3: a company with PD 1 %, LGD 45 % and 2.5 years


def bank():
    books = Books(regime="solvv", collateral_method="comprehensive").counterparty("mill", "corporate")
    books.position("rated", "loan", 1_000_000, counterparty="mill", irb={"class": "corporate", "pd": "0.01"})
    return books.position("plain", "loan", 15_000_000, counterparty="mill")


def day_of(books):
    return Replay(books.entity, books.parsed(), date(DAY)).close_of(date(DAY))


def test_a_rated_loan_is_explained_with_its_own_weight():
    lines = answer(day_of(bank()), Question.of(position="rated"))
    (weighted,) = (line for line in lines if line.row == "3060")
    assert float(weighted.weight_pct) == pytest.approx(WEIGHT_PCT, abs=0.006)


def test_the_lines_add_up_to_each_row():
    day = day_of(bank())
    for row, figure in bank().close().rows.items():
        if figure is not None:
            assert sum(line.contribution or 0 for line in answer(day, Question.of(row=row))) == figure, row


def test_a_what_if_sees_proposed_collateral():
    start = Standpoint.of_close(day_of(bank()))
    cash = {"type": "protection", "id": "P", "position": "plain", "amount": 5_000_000, "kind": "financial"}
    proposal = json.dumps(cash | {"asset": {"kind": "cash"}, "revaluation_days": 1}).encode()
    found = start.what_if(read_proposal(proposal, start.day.entity, start.now))
    assert found.before.components.credit - found.after.components.credit == 400_000


def test_a_protection_of_an_unknown_position_and_thin_coverage_are_named():
    result = (
        bank().add("protection", id="P", kind="guarantee", position="typo", provider="mill", amount=1).close()
    )
    assert {"protection:P", "irb_coverage", "regime"} <= {*subjects(result.gaps), *subjects(result.warnings)}


async def test_the_served_close_equals_the_assessment(site):
    books = bank()
    async with site.monitor(close_grace=0) as monitor:
        await monitor.submit(books.news())
        site.set_time("2026-03-03T00:00:01+01:00")
        (close,) = await eventually(lambda: monitor.closes(books.entity))
        assert (close.regime, close.status, close.rows) == ("solvv", "breach", books.close().rows)


async def test_a_restatement_that_moves_the_shortfall_between_tests_is_corrected(site):
    books = banks.bank(90_000, at=f"{DAY}T08:00:00+01:00")
    async with site.monitor(close_grace=0) as monitor:
        await monitor.submit(books.news())
        site.set_time("2026-03-03T00:00:01+01:00")
        await eventually(lambda: monitor.notices(books.entity))
        books.add("own_funds", member_capital=92_000, reserves=0)
        books.position("more", "liability", 31_250, currency="USD")
        await monitor.submit(books.news())
        await monitor.seal(books.entity, date(DAY))
        first, second = (each.message for each in await monitor.notices(books.entity))
    assert (second.kind, second.shortfall) == ("correction", first.shortfall)
    letter = " ".join(letter_text(second, Authority.BAFIN).split())
    assert "Unterschreitung nach § 2 Absatz 2 SolvV in EUR von 5.000,00 auf 3.000,00" in letter
