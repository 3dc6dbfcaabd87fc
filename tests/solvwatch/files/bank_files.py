"""Small bank files, and what the product makes of them."""

import datetime as dt
import tomllib
from decimal import Decimal

import pytest

from core.assessment.full import Replay, full_result
from core.events import event_from
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import read_events
from tests.support.places import ROOT

SAMPLES = ROOT.parent / "shared" / "samples"


def sample(name):
    if not (SAMPLES / name).exists():
        pytest.skip("the public samples are absent")
    return (SAMPLES / name).read_text()


def options(mapping=""):
    return ReadOptions(entity="e", mapping=MappingFile(sections=tomllib.loads(mapping, parse_float=Decimal)))


def load(folder, *texts, mapping=""):
    files = [folder / f"file{number}" for number in range(len(texts))]
    for file, text in zip(files, texts, strict=True):
        file.write_text(text)
    return list(read_events(*files, options=options(mapping)))


def event(**fields):
    envelope = {"event_id": f"{fields['type']}-{fields.get('id')}", "entity": "e", "at": "2026-01-01T00:00Z"}
    return event_from(envelope | fields)


def close(events, date):
    day = dt.date.fromisoformat(date)
    return full_result(Replay("e", iter(events), day).close_of(day))


def standing(events, type):
    """The winning events of a type by id, as the contract orders them."""
    about = [each for each in events if type in (each.type, getattr(each, "of", None))]
    winners = {each.id: each for each in sorted(about, key=lambda each: each.precedence)}
    return {id: each for id, each in winners.items() if each.type == type}
