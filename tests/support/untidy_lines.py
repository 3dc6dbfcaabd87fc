"""Seeded JSON Lines with every slip that columns could read otherwise than the models, and both readings."""

import datetime as dt
import json
import random
import sys
from collections import Counter
from contextlib import contextmanager, suppress
from unittest.mock import patch

from core.assessment.full import Replay
from core.basics.errors import Refused
from core.book import names
from core.events import canonical
from core.events.columns import checks
from core.events.columns.batch import Batch
from core.events.columns.forms import Form, forms_of
from core.events.columns.shapes import COLUMNAR
from core.events.membership import COPY_PREFIX
from solvwatch.files.common import jsonl
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source

DATES = [dt.date(2026, 3, day) for day in (2, 3, 4)]
TIMES = [
    *("2026-02-20T08:00:00+01:00", "2026-02-20T07:00:00Z", "2026-02-20T07:00:00.000001Z"),
    *("2026-03-02T15:59:59.999999+01:00", "2026-03-02T16:00:00+01:00", "2026-03-02 10:00-05:00"),
    *("2026-03-02T23:00:00Z", "2026-03-03T12:00:00+05:30", "2026-03-09T00:00:00+01:00"),
]


def _json(*values):
    return [json.dumps(value) for value in values]


AMOUNTS = [
    *_json("0", "-0", "-0.00", "1.5", "-0.5", "007.10", "12.", ".5", "+3", "1e3", "1234.56", "-20"),
    *_json("0.005", "-0.005", "-0.004", "2.675", "1.004999999999999999999", "999999999999999.99"),
    *("0", "-0", "5", "-7", "2.675", "0.1", "1E2", "999999999999999.99", "90071992547409.93", "3.0"),
]
ODD = [
    *_json("", " ", "x" * 200, "ü" * 200, "ü" * 201, "x" * 1001, "a\tb", "a\x7f", "\x01true", "\x015", "\0"),
    *_json("true", "null", 'a"b', "a\\", '","amount":"1', '"kind":5', "\ud800", "😀", "a/b", "XAU", "eur"),
    *_json("999999999999999.995", "1000000000000000", "1,5", "1.5\n", " 1", "١", "1.2.3", "-", "NaN", "1_0"),
    *_json("2026-02-30", "1799-12-31", "20260301", "2026-W10-1", "2026-03-01T08:00", "2100-01-01T00:00:00Z"),
    *_json("consolidated:a/b", "position", "counterparty", [], {}, ["a"], {"a": "b"}, None, True, False),
    *(
        '"a\\/b"',
        '"\\u0041"',
        '"\\uFFFF"',
        '"Müller\u2028"',
        '"\x85"',
        '"\\x"',
        "NaN",
        "01",
        "1.",
        "+1",
        "-1",
    ),
    *("20260301", "2147483648", "9223372036854775808", "100000000000000000", "1e400", "0." + "0" * 25 + "1"),
]
_USUAL = ("amount", "counterparty")
_COMMON = {
    "position": ["amount", "counterparty", "currency", "start_date", "maturity_date", "revision"],
    "counterparty": ["name", "group", "revision"],
}


def _value(rng, field, form):
    rules = form.rules
    if form.form is Form.TEXT:
        return json.dumps(
            rng.choice(["XAU", "Müller", *(f"c{n}" for n in range(9))]), ensure_ascii=rng.random() < 0.5
        )
    if rules["type"] == "enum":
        return json.dumps(rng.choice(rules["members"][: rng.choice([3, 99])]))
    if rules["type"] == "str":
        return json.dumps(rng.choice(["DE", "FR"] if field == "country" else ["EUR", "USD"]))
    spellings = {
        "decimal": AMOUNTS,
        "int": ["0", "1", "2", '"1"', "1.0"],
        "bool": ["true", "false"],
        "date": _json("2025-01-01", "2026-03-03", "2030-12-31"),
        "datetime": _json(*TIMES),
    }
    return rng.choice(spellings.get(rules["type"], ODD))


def _pairs(rng, size, slips):
    name = rng.choice(["position", "position", "counterparty"])
    forms = forms_of(COLUMNAR[name])
    fields = ["at", *(["kind"] if name == "position" else ["sector", "country"])]
    fields += [field for field in _COMMON[name] if rng.random() < (0.9 if field in _USUAL else 0.3)]
    fields += rng.sample(sorted(forms), rng.choice([0, 0, 1, 1, 2, 3]))
    stated = {field: _value(rng, field, forms[field]) for field in fields} | {
        "type": json.dumps(name),
        "entity": json.dumps(rng.choice("aaaab")),
        "event_id": json.dumps(rng.choice(["e", "E", "é", "file-"]) + str(rng.randrange(3 * size))),
        "id": json.dumps(f"c{rng.randrange(size // 4)}"),
    }
    if rng.random() < 0.03:
        stated = {key: stated[key] for key in ("entity", "event_id", "id", "at")}
        stated |= {"type": '"removal"', "of": json.dumps(name)}
    if rng.random() < slips:
        stated[rng.choice([*stated, rng.choice(sorted(forms)), "unknown"])] = rng.choice(ODD)
    pairs = list(stated.items())
    if rng.random() < slips / 4:
        pairs.append((rng.choice(pairs)[0], rng.choice(["null", '"5"', rng.choice(pairs)[1]])))
    if rng.random() < slips / 4:
        pairs.pop(rng.randrange(len(pairs)))
    return pairs


def untidy_lines(seed, size, slips=0.2):
    rng, lines, written = random.Random(seed), [], []
    for _ in range(size):
        pairs = rng.choice(written) if written and rng.random() < 0.05 else _pairs(rng, size, slips)
        written.append(pairs)
        comma, colon = rng.choice([(",", ":"), (", ", ": "), (" , ", " : ")])
        line = comma.join(f'"{key}"{colon}{value}' for key, value in rng.sample(pairs, len(pairs)))
        line = bytearray(b"{" + line.encode() + b"}")
        if rng.random() < slips / 4:
            place = rng.choice([0, len(line), rng.randrange(len(line))])
            noise = [
                b"",
                b"\xef\xbb\xbf",
                b"\xff",
                b"{}",
                *(bytes([byte]) for byte in b'\t\r\n\0\x1a",:\\ 1'),
            ]
            line[place : place + rng.randrange(2)] = rng.choice(noise)
        lines.append(bytes(line) + rng.choice([b"\n", b"\n", b"\r\n"]))
    return lines


@contextmanager
def small_blocks(characters):
    with (
        patch.object(jsonl, "BLOCK_CHARACTERS", characters),
        patch.object(jsonl, "FEWEST_FOR_COLUMNS", 1),
        patch.object(checks, "FEWEST_ROWS", 1),
        patch.object(names, "_FEWEST_IN_BULK", 8),
    ):
        yield


def stored_in(book):
    """By id, since rows are numbered in the order of their first mention."""
    stored = {}
    for name in COLUMNAR:
        rows = book.rows(name)
        rows = rows.where(rows.event_id != "")
        columns = []
        for field, column in rows.table.columns.items():
            values = getattr(rows, field).tolist()
            columns.append([book.names[column.refers][each] for each in values] if column.refers else values)
        stored[name] = {rows.id_at(place): row for place, row in enumerate(zip(*columns, strict=True))}
        stored[name, "newest"] = rows.table.recency.newest()
    return stored


def outcome(files, in_bulk):
    """What the reading says, and what it yields."""
    reading = Reading([Source(name, content) for name, content in files.items()], ReadOptions(entity="a"))
    found = []
    with suppress(Refused):
        found = list(reading.in_bulk() if in_bulk else reading.events())
    events = (event for each in found for event in (each.events() if isinstance(each, Batch) else [each]))
    said = {
        "faults": [(fault.file, fault.line, str(fault), fault.code) for fault in reading.faults],
        "notes": list(map(str, reading.notes)),
        "types": [file.by_type for file in reading.files],
        "entities": reading.entities,
        "events": Counter(map(canonical, events)),
    }
    return said, found


def compare_both_ways(seed, size):
    """Returns how many lines were refused, and how many events came in batches."""
    rng = random.Random(seed)
    entity = {"event_id": "0", "entity": "a", "at": "2026-01-01T00:00:00Z", "type": "entity", "name": "A eG"}
    lines = untidy_lines(seed, size)
    files = {"0.jsonl": json.dumps(entity | {"close_time": "16:00"}).encode()}
    if seed % 2:  # beside a table, rivals are refused
        files["0.csv"] = f"type,id,kind,amount,at\nposition,c1,cash,1.00,{TIMES[0]}\n".encode()

    def compared(content):
        first = files["0.jsonl"] + b"\n"
        given = files | {"0.jsonl": first + b"".join(content)}
        expected, events = outcome(given, in_bulk=False)
        with small_blocks(rng.choice([40, 80, 400]) * size):
            said, found = outcome(given, in_bulk=True)
        for key, value in expected.items():
            assert said[key] == value, (seed, key)
        return said["faults"], events, found

    lines = b"".join(lines).splitlines(keepends=True)
    faults, events, found = compared(lines)
    refused = len(faults)
    while faults:
        bad = {line - 2 for file, line, *_ in faults if file == "0.jsonl"}
        if not bad:
            del files["0.csv"]
        lines = [line for place, line in enumerate(lines) if place not in bad]
        faults, events, found = compared(lines)
    with small_blocks(1):
        assert _closed_books(found) == _closed_books(events), seed
    return refused, sum(len(each) for each in found if isinstance(each, Batch))


def _closed_books(found):
    """Without the reserved ids, for which a replay refuses all."""
    own = (each for each in found if isinstance(each, Batch) or not each.event_id.startswith(COPY_PREFIX))
    replay = Replay("a", own, DATES[0])
    return [stored_in(replay.close_of(date).book) for date in DATES]


if __name__ == "__main__":
    counts = [compare_both_ways(seed, 2000) for seed in range(*map(int, sys.argv[1:]))]
    print("alike: {:,} lines refused, {:,} events in batches".format(*map(sum, zip(*counts, strict=True))))
