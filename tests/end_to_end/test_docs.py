import json

from solvwatch.cli.app import app
from solvwatch.settings import PREFIX, Settings
from tests.support.places import ROOT
from tests.support.service import solvwatch


def text_of(path):
    return (ROOT / path).read_text(encoding="utf-8")


def test_the_published_schema_is_the_one_that_the_models_generate():
    current = json.loads(solvwatch("schema").stdout)
    published = json.loads(text_of("docs/event.schema.json"))
    assert published == current, "run: solvwatch schema > docs/event.schema.json"


def test_the_producer_in_the_docs_is_the_tested_example():
    assert text_of("examples/producer.py").partition("\n\n")[2] in text_of("docs/integrator/events.md")


def test_every_setting_is_documented():
    page = text_of("docs/operator/operation.md")
    assert [name for name in Settings.model_fields if f"`{PREFIX}{name.upper()}`" not in page] == []


def test_every_command_is_documented():
    names = [command.callback.__name__.replace("_", "-") for command in app.registered_commands]
    assert [name for name in names if f"`solvwatch {name}" not in text_of("docs/reference/commands.md")] == []


def test_the_demo_plays_the_case_whose_closes_are_known():
    assert text_of("solvwatch/demo/cooperative.jsonl") == text_of("tests/cases/cooperative.jsonl")
