import ast
import datetime as dt
import pickle
from collections import defaultdict
from decimal import Decimal
from string import Formatter

from babel.messages.pofile import read_po

from core.basics.errors import Refused
from core.basics.language import Language, Phrase, cited, speaking
from core.basics.language.catalogue import german_templates
from core.engine.result import Finding
from tests.support.places import ROOT


def phrases_in_the_source():
    for package in ("core", "alerts", "streams", "solvwatch"):
        for file in (ROOT / package).rglob("*.py"):
            for node in ast.walk(ast.parse(file.read_bytes())):
                if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Phrase":
                    yield f"{file.relative_to(ROOT)}:{node.lineno}", node


def placeholders(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_phrase_has_a_german_wording_with_the_same_values():
    german, faults, used = german_templates(), [], set()
    for place, call in phrases_in_the_source():
        if not isinstance(template := getattr(call.args[0], "value", None), str):
            faults.append(f"{place}: the template is no literal")
        elif not german.get(template):
            faults.append(f"{place}: no German wording")
        elif not placeholders(german[template]) == placeholders(template) == {k.arg for k in call.keywords}:
            faults.append(f"{place}: the values differ")
        used.add(template)
    assert faults == []
    assert german.keys() - used == set()


def test_each_language_writes_numbers_and_dates_its_own_way():
    said = Phrase(
        "{pct:,} % {amount:,.2f} {day} {name}",
        pct=1250,
        amount=Decimal("1234.5"),
        day=dt.date(2026, 4, 2),
        name="1,5 {x}",
    )
    assert said == "1,250 % 1,234.50 2026-04-02 1,5 {x}"
    assert said.german == "1.250 % 1.234,50 02.04.2026 1,5 {x}"


def test_both_languages_survive_errors_joining_pickling_and_storage():
    said = "(" + Phrase.of(Refused(cited("§ 22(5) no. 1"))) + ")"
    finding = Finding(subject="s", code="c", message=pickle.loads(pickle.dumps(said)))
    again = Finding.model_validate_json(finding.stored())
    assert again.model_dump()["message"] == "(§ 22(5) no. 1)"
    with speaking(Language.GERMAN):
        assert again.model_dump()["message"] == "(§ 22 Abs. 5 Nr. 1)"


def test_a_template_has_one_german_wording_in_all_files():
    wordings = defaultdict(set)
    for part in (ROOT / "core/basics/language/de").glob("*.po"):
        with part.open("rb") as file:
            for entry in read_po(file):
                if entry.id:
                    wordings[entry.id].add(entry.string)
    assert {template: each for template, each in wordings.items() if len(each) > 1} == {}
