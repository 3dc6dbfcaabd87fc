"""Large files are read in columns, with the outcome of reading them line by line."""

import datetime as dt
import json
import subprocess
import sys
from pathlib import Path

import pytest

from core.answers.explanation.names import StatedNames
from core.answers.outlook.movement import movement
from core.assessment.full import assess as assess_events
from core.events import MAX_LINE_BYTES, canonical, parse_event
from core.events.columns.batch import Batch
from solvwatch.files.assessment import assess, day_of
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source
from tests.support.books import DAY
from tests.support.groups import GROUP, Group
from tests.support.untidy_lines import compare_both_ways, outcome, small_blocks

CASES = Path(__file__).parents[2] / "cases"


def cash(number, **fields):
    envelope = {"event_id": f"e{number}", "entity": "a", "at": "2026-03-02T08:00:00Z", "type": "position"}
    return json.dumps(envelope | {"id": f"p{number}", "kind": "cash", "amount": "1"} | fields).encode()


@pytest.mark.parametrize("seed", range(2))
def test_both_ways_accept_refuse_and_store_the_same(seed):
    refused, in_batches = compare_both_ways(seed, 400)
    assert refused > 100
    assert in_batches > 60


@pytest.mark.parametrize("block", [1, 300, 10**7])
def test_a_fault_keeps_its_line_and_the_first_of_an_id_stands(block):
    padded = cash(7)[:-1] + b" " * MAX_LINE_BYTES + b"}"
    lines = [
        cash(0),
        cash(1),
        b"",
        cash(2),
        cash(1, amount="1.0"),
        padded,
        cash(2, amount=2),
        b"\xff",
        cash(3),
    ]
    files = {"book": b"\r\n".join(lines)}
    with small_blocks(block):
        said, _ = outcome(files, in_bulk=True)
    assert [line for _, line, *_ in said["faults"]] == [6, 7, 8]
    assert said == outcome(files, in_bulk=False)[0]


@pytest.mark.parametrize("case", ["cooperative", "everything-2"])
def test_a_case_closes_alike(case):
    path = CASES / f"{case}.jsonl"
    events = [parse_event(line) for line in path.read_bytes().splitlines()]
    entity, dates = events[0].entity, sorted({event.at.date() for event in events})
    with small_blocks(10**6):
        found = outcome({case: path.read_bytes()}, in_bulk=True)[1]
        assert any(isinstance(each, Batch) for each in found)
        ends = (dates[len(dates) // 2], dates[-1])
        assert movement(entity, found, *ends) == movement(entity, events, *ends)
        for date in ends:
            assert assess(path, date=date, entity=entity) == assess_events(events, entity, date)


def test_a_group_holds_the_batches_of_its_members(tmp_path):
    group, path = Group(), tmp_path / "group.jsonl"
    path.write_bytes(b"\n".join(map(canonical, group.parsed())))
    with small_blocks(10**6):
        assert assess(path, date=dt.date.fromisoformat(DAY), entity=GROUP) == group.close()


@pytest.mark.parametrize("party", [None, "c"])
def test_names_are_kept_apart_from_the_book(party):
    lines = [cash(0), cash(1, name="Kasse Süd", counterparty=party), cash(2), cash(3, name="Kasse Nord")]
    names = StatedNames()
    with small_blocks(10**6):
        day_of(Reading([Source("book", b"\n".join(lines))]), dt.date(2026, 3, 2), names.take)
    assert names.of("a") == {(party or "", "e1"): "Kasse Süd", ("", "e3"): "Kasse Nord"}


def test_a_small_file_is_assessed_without_polars():
    program = (
        "import sys, datetime; from solvwatch.files.assessment import assess; "
        "assess(sys.argv[1], date=datetime.date(2026, 4, 2)); assert 'polars' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program, CASES / "cooperative.jsonl"], check=True)
