"""Packed columns, and stored lines read in bulk, give the events of their text."""

import json
import random
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace

import pytest

from core.basics.errors import Refused
from core.events import canonical, parse_event
from core.events.columns import packing, stored_lines
from core.events.columns.batch import Batch, Texts
from core.events.columns.joining import joined
from core.events.columns.packing import Unreadable, other_lines_in, pack, unpack, unpacked
from core.events.columns.stored_lines import FEWEST_LINES, pack_lines, read_lines, split_lines
from tests.support.untidy_lines import untidy_lines

LOAN = {"entity": "a", "at": "2026-03-02T07:00:00Z", "type": "position", "kind": "loan", "counterparty": "c"}


def loans(count):
    return [
        canonical(parse_event(json.dumps(LOAN | {"event_id": f"e{n}", "id": f"p{n}", "amount": f"{n}.01"})))
        for n in range(count)
    ]


def accepted(seed, size):
    lines = []
    for line in untidy_lines(seed, size):
        with suppress(Refused):
            lines.append(canonical(parse_event(line)))
    return lines


def lines_of(items):
    events = (event for each in items for event in (each.events() if isinstance(each, Batch) else [each]))
    return sorted(map(canonical, events))


@pytest.mark.parametrize("seed", range(2))
def test_every_event_comes_back_as_it_was_stored_and_from_its_place(seed, monkeypatch):
    monkeypatch.setattr(stored_lines, "FEWEST_LINES", 100)
    monkeypatch.setattr(stored_lines, "LINES_AT_ONCE", 400)
    lines = accepted(seed, 1200)
    batches, others = split_lines(lines)
    assert sum(map(len, batches)) > 200
    packed = pack(batches, others)
    assert lines_of(unpack(packed)) == lines_of(read_lines(lines)) == sorted(lines)
    in_parts = [batch.where(batch.places % 3 == rest) for batch in batches for rest in range(3)]
    merged = list(joined(unpack(pack(in_parts, others))))
    assert lines_of(merged) == sorted(lines)
    assert len(merged) == len(others) + len({(batch.model, batch.entity) for batch in batches})
    assert other_lines_in(packed) == others
    for batch in unpacked(packed)[0]:
        assert list(map(canonical, batch.events())) == [lines[place] for place in batch.places]


def test_any_text_and_the_greatest_amounts_survive():
    [batch], _ = split_lines(loans(FEWEST_LINES))
    batch = batch.where(batch.places < 4)
    names = ['a\n"b"\0', "", "Müller \U0001f3e0\u2028", "\\"]
    batch.columns["amount"].data[:2] = 10**17 - 1, 1 - 10**17
    batch = replace(batch, columns={**batch.columns, "name": Texts.of(names)})
    [again] = unpack(pack([batch], []))
    assert [event.name or "" for event in again.events()] == names
    assert [str(again.event(row).amount) for row in (0, 1)] == ["999999999999999.99", "-999999999999999.99"]
    assert list(unpack(pack([], []))) == []


def test_damaged_or_foreign_columns_are_refused_before_any_is_taken(monkeypatch):
    packed, rng = pack_lines(loans(FEWEST_LINES)), random.Random(1)
    flipped = [*range(16), *rng.sample(range(len(packed)), 100)]
    damaged = [packed[:at] + bytes([packed[at] ^ 1 << rng.randrange(8)]) + packed[at + 1 :] for at in flipped]
    for each in (*damaged, *(packed[:end] for end in flipped), packed + b"\0"):
        with pytest.raises(Unreadable):
            unpack(each)
    monkeypatch.setattr(packing, "COLUMNAR", {})
    with pytest.raises(Unreadable):
        unpack(packed)


def test_few_lines_and_packed_ones_are_read_without_polars(tmp_path):
    lines = loans(FEWEST_LINES)
    assert pack_lines(lines[1:]) == b""
    (tmp_path / "packed").write_bytes(pack_lines(lines))
    program = f"""
import sys
from core.events.columns.packing import unpack
from core.events.columns.stored_lines import read_lines
print(len(list(read_lines({lines[:50]}))), *map(len, unpack(sys.stdin.buffer.read())))
print("polars" in sys.modules)
"""
    with (tmp_path / "packed").open("rb") as packed:
        printed = subprocess.check_output([sys.executable, "-c", program], stdin=packed, text=True)
    assert printed.split() == ["50", str(FEWEST_LINES), "False"]
