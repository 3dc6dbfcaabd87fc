"""No English reaches the German result of a bank, its explanation, its netting or its margin."""

import datetime as dt
import re
from importlib.resources import files

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.assessment.full import Replay, assess
from core.basics.language import Language, speaking
from core.events.parsing import parse_event
from core.law.margin.calculation import margin
from core.law.netting import netting
from tests.support import margined
from tests.support.random_banks import RandomBanks
from tests.support.random_dealers import RandomDealers

DATE = dt.date(2026, 3, 2)
SENTENCES = {"message", "reason", "scope_reason", "why", "why_factor", "note", "paragraph", "requirement"}
# Not within a field's name such as `trading_terms.market`.
ENGLISH = re.compile(
    r"(?<![\w.-])(the|of|and|or|is|are|not|no|has|its|it|for|with|to|by|at|on|from|less|over|under|step|years?"
    r"|months?|short|long|net|debt|shares|corporate|institution|guaranteed|received|posted|annex|sentence)"
    r"(?![\w-])",
    re.IGNORECASE,
)


def sentences(dumped):
    if isinstance(dumped, dict):
        for field, value in dumped.items():
            yield from [value] if field in SENTENCES and isinstance(value, str) else sentences(value)
    elif isinstance(dumped, list):
        for each in dumped:
            yield from sentences(each)


def in_german(*values):
    with speaking(Language.GERMAN):
        return set(sentences([value.model_dump(mode="json") for value in values]))


def check_bank(events, entity, date):
    result, day = assess(events, entity, date), Replay(entity, events, date).close_of(date)
    rows = [row for row, figure in result.rows.items() if figure]
    lines = [line for row in rows for line in answer(day, Question.of(row=row))]
    said = in_german(result, netting(day), *lines)
    assert len(said) > 20
    assert [each for each in said if ENGLISH.search(each)] == []
    assert [each for each in (*result.gaps, *result.warnings) if not each.code] == []


def parsed(lines):
    return [parse_event(line) for line in lines.splitlines()]


def test_the_example_bank():
    events = parsed((files("solvwatch.demo") / "bank.jsonl").read_bytes())
    check_bank(events, events[0].entity, dt.date(2013, 3, 20))


@pytest.mark.parametrize(("kind", "seed"), [(RandomBanks, 1), (RandomDealers, 1), (RandomDealers, 2)])
def test_random_banks(kind, seed):
    books = kind(seed)
    for _ in range(60):
        books.random_event()
    check_bank(books.parsed(), books.entity, DATE)


def test_margin_with_its_numbers():
    bond = {"id": "bond", "asset": "government_bond", "maturity_date": "2026-09-01"}
    bond |= {"issuer": "DE", "high_quality": True}
    unsegregated = {"id": "pooled", "purpose": "initial", "segregated": False}
    held = [margined.cash("1000") | each for each in ({}, bond, unsegregated)]
    events = parsed(margined.lines("nord", *margined.PARTIES, margined.swap(), *held))
    result = margin(Replay("nord", events, DATE).close_of(DATE))
    said = in_german(result)
    assert [each for each in said if ENGLISH.search(each)] == []
    assert "Staatsanleihe, unter 1 Jahr: Abschlag 0,5 % (erhalten)" in said
    assert [warning.code for warning in result.warnings] == ["collateral_ineligible"]
