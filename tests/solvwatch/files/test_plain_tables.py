"""A large CSV file gives the same in columns as row by row."""

import csv
import datetime as dt
import io
import json
import random
import re
from decimal import Decimal

import pytest

import solvwatch
from solvwatch import ReadOptions, Refused
from solvwatch.files.common.records import Record, TextRows
from solvwatch.files.formats import table
from solvwatch.files.sources import grids
from solvwatch.files.sources.source import Source
from solvwatch.files.tables import plain_rows

DAY = dt.date(2026, 3, 31)
NEVER = 10**9
ODD_AMOUNTS = re.split(";", ";1.234;1,234;5-;(7);007;1 000;3 USD;4 %;9 €;9 Euro;x;-0;1E+3;1111111111111111")
# For each column: its headers, its usual cells, and odd ones.
COLUMNS = {
    "id": (
        ["Kennung", "id"],
        [],
        ["", "p1", "Summe", "Übertrag", '="007"', "1,2E+15", "a\u0308", "ä\\", 'a"b', "Konto", "#NV"],
    ),
    "kind": (
        ["Art", "kind"],
        ["Darlehen", "loan", "property", "deposit"],
        ["", "Festgeld", "gold", "Haus", "liability"],
    ),
    "amount": (["Betrag", "amount", "Buchwert in EUR"], [], ODD_AMOUNTS),
    "counterparty": (
        ["Gegenpartei"],
        ["bank", "Müller; Söhne"],
        ["", "Tagesgeld", "Sparbrief", " x\u00a0y", "\u200bz", "Konsum", "İnsgesamt"],
    ),
    "currency": (["Währung"], ["", "EUR"], ["usd", "€", "XXY"]),
    "maturity_date": (
        ["Fälligkeit"],
        ["31.12.2030", "2031-01-05", ""],
        ["-", "täglich", "31.02.2030", "1.2.30", "01/02/2030"],
    ),
    "provisions": (["EWB", "EWB in TEUR", "EWB USD"], [""], ["5", "-5", "0,5", "0.5"]),
    "name": (
        ["Bezeichnung"],
        ["", "Haus 1"],
        ["Wohnbauten gesamt", "Seite 2", "Festgeld", "Err:502", "zwei\nZeilen", "\t"],
    ),
    "at": (
        ["Stichtag"],
        ["31.03.2026", "2026-03-30T10:00:00Z"],
        ["", "30.03.2026 18:00", "gestern", "0001-01-01T00:00+01:00"],
    ),
    "type": (["Typ"], ["", "position"], ["Gegenpartei", "trade", "price", "?"]),
    "sector": (["sector"], [""], ["institution"]),
    "entity": (["Mandant"], ["eg"], ["", "other"]),
    "event_id": (["event_id"], [""], ["e1", "e2"]),
    "revision": (["Revision"], ["", "1"], ["2,0", "x"]),
    "on_demand": (["on_demand"], [""], ["ja", "0", "vielleicht"]),
    "notice_days": (["notice_days"], [""], ["3 Monate", "-", "bald"]),
    "details": (["details"], [""], ["p1", "1200"]),
    "remark": (["Bemerkung", ""], [""], ["Summe", "geprüft"]),
}


def seeded_table(rng):
    fields = [name for place, name in enumerate(COLUMNS) if place < 4 or rng.random() < 0.35]
    rng.shuffle(fields)
    header = [rng.choice(COLUMNS[name][0]) for name in fields]
    marks, oddness = rng.choice([".,", ",.", " ,"]), rng.choice([0, 0.01, 0.1])
    rows, total = [*rng.choice([[], [["Bestand zum 31.03.2026"], []]]), header], Decimal(0)

    def figure(amount):
        return f"{amount:,.2f}".translate(str.maketrans(",.", marks))

    for number in range(rng.randrange(5, 30)):
        amount = Decimal(rng.randrange(10 ** rng.randrange(1, 10))) / 100
        usual = {"id": f"p{number}", "amount": figure(amount)}
        cells = {name: usual.get(name) or rng.choice(COLUMNS[name][1]) for name in fields}
        rows.append(
            [rng.choice(COLUMNS[name][2]) if rng.random() < oddness else cells[name] for name in fields]
        )
        total += amount
        if rng.random() < 0.05:
            sums = {
                rng.choice(["id", "counterparty"]): "Summe",
                "amount": figure(total + rng.choice([0, 0, 1])),
            }
            rows.append([sums.get(name, "") for name in fields])
        if rng.random() < oddness:
            rows.append(rng.choice([[], header, rows[-1], rows[-1][:-1], [*rows[-1], "5"], ["Seite 2"]]))
    text = io.StringIO()
    dialect = {"delimiter": rng.choice(";;,\t|"), "lineterminator": rng.choice(["\n", "\r\n"])}
    csv.writer(text, quoting=rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), **dialect).writerows(rows)
    options = {"entity": rng.choice(["eg", None]), "at": rng.choice([DAY, DAY, DAY, None])}
    return text.getvalue().encode(), options


def items_of(content, in_columns=False, **options):
    """With the number of rows that the columns vouched for, each of which is checked against its record."""
    items, vouched = [], 0
    try:
        for item in table.read(Source("t.csv", content), ReadOptions(**options), in_columns):
            if not isinstance(item, TextRows):
                items.append(item)
                continue
            items += item.items(list(range(len(item.lines))))
            for place, texts in enumerate(item.texts.iter_rows(named=True)):
                if texts["type"] is not None:
                    (record,) = item.items([place])
                    assert isinstance(record, Record), record
                    assert (record.line, record.lacks_entity) == (item.lines[place], item.lacks_entity)
                    stated = json.loads(record.json).items()
                    assert {name: text for name, text in texts.items() if text is not None} == {
                        name: value if isinstance(value, str) else json.dumps(value) for name, value in stated
                    }
                    vouched += 1
    except Refused as refusal:
        items.append(str(refusal))
    return items, vouched


@pytest.fixture
def large_from(monkeypatch):
    monkeypatch.setattr(plain_rows, "ROWS_AT_ONCE", 16)
    return lambda lines: monkeypatch.setattr(grids, "MANY_LINES", lines)


def test_columns_hold_what_the_rows_state_and_leave_the_rest_to_them(large_from, seeds=range(50)):
    vouched = 0
    for seed in seeds:
        content, options = seeded_table(random.Random(seed))
        large_from(NEVER)
        expected, _ = items_of(content, **options)
        large_from(1)
        items, count = items_of(content, in_columns=True, **options)
        assert items == expected, seed
        vouched += count
    assert vouched > 5 * len(seeds)


def test_assess_gives_the_same_result_or_refusal_both_ways(large_from, tmp_path, seeds=range(100, 125)):
    path, accepted = tmp_path / "t.csv", 0

    def outcome(lines, options):
        large_from(lines)
        try:
            return solvwatch.assess(path, date=DAY, options=ReadOptions(**options))
        except Refused as refusal:
            return str(refusal)

    for seed in seeds:
        content, options = seeded_table(random.Random(seed))
        path.write_bytes(content)
        options["skip_bad_rows"] = seed % 2 == 0
        expected = outcome(NEVER, options)
        assert outcome(1, options) == expected, seed
        accepted += not isinstance(expected, str)
    assert 0 < accepted < len(seeds)


def test_a_total_is_checked_against_rows_that_were_read_in_columns(large_from):
    large_from(1)
    rows = "".join(f"p{number};property;1.000,25 €\n" for number in range(40))
    items, vouched = items_of(
        f"Kennung;Art;Betrag\n{rows}Summe;;40.010,01\n".encode(), at=DAY, in_columns=True
    )
    assert vouched == 40
    assert "the total is 40.010,01, but its rows add up to 40.010,00" in str(items[-1])


def test_a_table_of_counterparties_is_read_in_columns(large_from):
    large_from(1)
    rows = "".join(f"Gegenpartei;c{number};institution;de\n" for number in range(20))
    assert items_of(f"Typ;Kennung;sector;country\n{rows}".encode(), at=DAY, in_columns=True)[1] == 20
