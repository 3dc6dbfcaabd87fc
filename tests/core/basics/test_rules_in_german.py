"""What the rules and the events' checks say, read in German."""

import datetime as dt
import json
import re

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.answers.outlook.stress import EXAMPLES
from core.assessment.full import Replay
from core.basics.errors import Refused
from core.basics.language import Language, speaking
from core.events import parse_event
from core.law.regimes import regime_of
from tests.support.cases import NAMES, case_lines, expected_closes

SAID = ("reason", "why", "why_factor", "note", "paragraph", "message")
ENGLISH = re.compile(
    r"\b(the|of|is|are|not|no|an?|and|or|for|to|with|by|as|at|on|its|has|than|should|must|be|use|years?|"
    r"sentence|table|required|unknown|long|short|asset|liability|held|stock|equity|corporate|retail|"
    r"institution|church|underlying|inventory|derivative|securitisation|balance|expecting)\b"
    r"|\d\.\d{1,2}\b(?!\.)|\d,\d{3}[,.]\d|\b1,250\b|\d{4}-\d\d-\d\d|\d\(\d"
)
LITERAL = re.compile(r"„[^“]*“|'[^']*'|\S*[_-][a-z]\S*|^[\w.]+: |; [\w.]+: |\ban (?=(de[mnr]|eine[mnr])\b)")
"""Quoted input, ids, field names, and the German "an"."""


def english_in(texts):
    return sorted(text for text in texts if ENGLISH.search(LITERAL.sub(" ", text)))


def said_about(case):
    events = [parse_event(line) for line in case_lines(case)]
    date = dt.date.fromisoformat(expected_closes(case)[-1]["date"])
    day = Replay(events[0].entity, events, date).close_of(date)
    questions = [Question(), *(Question.of(row=row.number) for row in regime_of(day).form)]
    for table in ("position", "trade"):
        rows = day.book.rows(table)
        questions += [Question.of(**{table: rows.id_at(place)}) for place in rows.live.nonzero()[0][:10]]
    for question in questions:
        found = answer(day, question)
        for each in (*found, *found.gaps, *found.warnings):
            yield from filter(None, map(each.model_dump().get, SAID))


def test_no_english_is_left_in_the_explanations_and_findings_of_the_cases():
    with speaking(Language.GERMAN):
        said = {text for case in NAMES for text in said_about(case)}
    assert "Sachanlage, § 28 Abs. 3 Nr. 1: 100 %" in said
    assert english_in(said) == []


def test_the_example_scenarios_are_described_in_german():
    described = [example.description.german for example in EXAMPLES]
    assert "Alle Preise steigen um 25 %" in described
    assert not {example.description for example in EXAMPLES} & {*described}


def position(**fields):
    envelope = {"event_id": "e", "entity": "x", "at": "2026-03-02T09:00:00Z", "type": "position"}
    return json.dumps(envelope | {"id": "p", "kind": "cash", "amount": "1"} | fields)


@pytest.mark.parametrize(
    ("line", "german"),
    [
        ('{"a": }', "kein JSON: ein Wert fehlt (Spalte 7)"),
        ('{"a": "b', "einem Text fehlt das schließende Anführungszeichen"),
        ("{}", "type: erforderlich; möglich sind"),
        (position(amount="1.234,5"), "amount: '1.234,5' ist keine Dezimalzahl"),
        (position(id=None, colour=1), "id: erforderlich; colour: unbekanntes Feld"),
        (position(id="x" * 201), "id: darf höchstens 200 Zeichen haben"),
        (position(id=5), "id: muss ein gültiger Text sein, ist aber 5"),
        (position(contra="ja"), "contra: muss true oder false sein, ist aber 'ja'"),
        (position(kind="Haus"), "' oder '"),
        (position(kind="loan"), "counterparty: erforderlich für die Art loan"),
        (position(historical_rate="0"), "historical_rate: muss größer als 0 sein"),
        (position(maturity_date="1700-02-01"), "01.02.1700 liegt vor dem 01.01.1800"),
    ],
    ids=range(12),
)
def test_a_refusal_is_in_german_too(line, german):
    with pytest.raises(Refused) as refusal:
        parse_event(line)
    said = str(refusal.value).german
    assert german in said
    assert english_in([said.partition("möglich sind")[0]]) == []
