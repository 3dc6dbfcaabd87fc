"""CSV and xlsx, through the Python API and the commands."""

import csv
import datetime as dt
import json
import zipfile
from decimal import Decimal

import openpyxl
import pytest

import solvwatch
from solvwatch import MappingFile, ReadOptions, Refused
from solvwatch.files.template import Language, template_workbook
from tests.support import service
from tests.support.cases import NAMES, case_events, case_lines
from tests.support.places import ROOT

EXAMPLES = ROOT / "examples"
LEDGER = (EXAMPLES / "ledger-basics.csv", EXAMPLES / "ledger.csv")
DAY = dt.date(2026, 3, 31)
HEADER = "Kennung;Art;Betrag\n"


@pytest.fixture
def read(tmp_path):
    def events(*contents, **options):
        paths = [tmp_path / f"file{number}" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            if isinstance(content, openpyxl.Workbook):
                content.save(path)
            else:
                path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(
            solvwatch.read_events(*paths, options=ReadOptions(**{"entity": "eg", "at": DAY} | options))
        )

    return events


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


def flat(value, name=""):
    if not isinstance(value, dict | list):
        return {name[1:]: value}
    parts = value.items() if isinstance(value, dict) else enumerate(value, 1)
    return {key: leaf for step, part in parts for key, leaf in flat(part, f"{name}.{step}").items()}


@pytest.mark.parametrize("name", NAMES)
def test_a_case_written_as_one_table_gives_its_events(tmp_path, name):
    rows = [flat(json.loads(line, parse_float=str)) for line in case_lines(name)]
    with (tmp_path / "case.csv").open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    events = solvwatch.read_events(tmp_path / "case.csv")
    assert {e.event_id: e for e in events} == {e.event_id: e for e in case_events(name)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("separator", ";,\t")
def test_a_german_export_reads_the_same_however_it_is_saved(read, encoding, separator):
    text = "Bestand, März\r\n\r\nKENNUNG;art;Betrag;Währung;Fälligkeit\r\n"
    text += ';;;;\r\n007;VORRÄTE;"1.234,56-";usd;31.12.2026'
    (event,) = read(text.replace(";", separator).encode(encoding))
    assert (event.id, event.kind, event.amount, event.currency) == (
        "007",
        "inventory",
        Decimal("-1234.56"),
        "USD",
    )
    assert (event.maturity_date, event.at.isoformat()) == (dt.date(2026, 12, 31), "2026-03-30T22:00:00+00:00")


def test_any_clear_cell_or_the_option_settles_the_decimal_mark(read):
    doubtful = HEADER + "a;Kasse;1.234\n"
    assert read(doubtful + "b;Kasse;0,5")[0].amount == 1234
    assert read(doubtful, decimal="point")[0].amount == Decimal("1.23")
    with pytest.raises(Refused, match=r"cell C2: '1.234' is 1234 with --decimal comma"):
        read(doubtful + "b;Kasse;5", skip_bad_rows=True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id;kind;amount;curency\na;cash;1;USD", r"row 1, column D \(curency\): unknown column"),
        (HEADER + "a;Tresor;1", r"row 2, column B \(Art\): kind: 'Tresor' is not supported"),
        (HEADER + "a;Kasse;1,5\nb;Kasse;2.5", "row 3.*does not fit the file's decimal comma"),
        (HEADER + "a;Kasse;1\na;Kasse;2", "row 3: .*line 2 states position 'a'.*other content"),
        (HEADER + "a;Kasse;5 USD", "the cell is in USD"),
        ("id,kind,amount\na,cash,1,5", "column D: '5' stands in a column without a header"),
        (HEADER + '"a;Kasse;1\nb;Kasse;2', "check its quotation marks"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "document type or entities"),
    ],
)
def test_a_fault_names_its_place_and_cause(read, text, cause):
    with pytest.raises(Refused, match=cause):
        read(text)


def test_a_table_needs_a_time_and_takes_the_entity_from_the_other_files(read):
    with pytest.raises(Refused, match="give --at"):
        read(HEADER + "a;Kasse;1", at=None)
    events = read(HEADER + "a;Kasse;1", HEADER + "a;Kasse;1,00", case_lines("cooperative")[0], entity=None)
    assert [event.entity for event in events] == ["nord-eg", "nord-eg"]


def test_an_id_copied_with_a_no_break_space_is_the_same_id(read):
    assert read(HEADER + "Kasse\u00a0Su\u0308d;Kasse;1")[0].id == "Kasse Süd"


def test_a_workbook_is_read_as_it_is_shown(read):
    book = workbook(["id", "kind", "amount"], [42, "cash", 2.675])
    book.active["A2"].number_format = "0000"
    (event,) = read(book)
    assert (event.id, event.amount) == ("0042", Decimal("2.68"))


@pytest.mark.parametrize(("cell", "cause"), [("#DIV/0!", "#DIV/0!"), ("=1+1", "#NO RESULT!")])
def test_a_failed_formula_in_an_optional_column_is_no_zero(read, cell, cause):
    with pytest.raises(Refused, match=rf"row 2, column D \(provisions\).*{cause}"):
        read(workbook(["id", "kind", "amount", "provisions"], ["a", "cash", 1, cell]))


def test_a_workbook_that_unpacks_too_large_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(129 * 2**20))
    with pytest.raises(Refused, match="larger than 128 MiB"):
        list(solvwatch.read_events(tmp_path / "big.xlsx"))


def test_the_example_ledger_gives_a_complete_result():
    options = ReadOptions(at=DAY, mapping=MappingFile.load(EXAMPLES / "ledger.toml"))
    result = solvwatch.assess(*LEDGER, date=DAY, options=options)
    # 8 % of 229.5 m property, 75 % of 0.2 m retail, and 20 % of 12 m on demand at a bank.
    assert (result.components.credit, result.own_funds, result.gaps) == (18_564_000, 21_000_000, [])


def test_a_snapshot_removes_what_it_no_longer_lists(read):
    earlier = "id;kind;amount;at\na;cash;1;1.3.2026\nb;cash;1;1.3.2026"
    events = read(earlier, HEADER + "a;Kasse;2", snapshot=True)
    assert [event.id for event in events if event.type == "removal"] == ["b"]
    with pytest.raises(Refused, match="skipped rows is not full"):
        read(earlier, HEADER + "a;Kasse;2\nb;Kasse;x", snapshot=True, skip_bad_rows=True)


def test_an_assessment_that_skipped_a_row_is_incomplete(tmp_path):
    (tmp_path / "book.csv").write_text(HEADER + "a;Immobilie;1\nb;Immobilie;viel")
    options = ("--at", "31.03.2026", "--date", DAY, "--skip-bad-rows")
    run = service.solvwatch("assess", LEDGER[0], tmp_path / "book.csv", *options)
    assert run.returncode == 4
    assert "row 3, column C (Betrag): 'viel' is not a number" in run.stderr


@pytest.mark.parametrize("language", Language)
def test_the_filled_template_reads_back(tmp_path, read, language):
    (tmp_path / "template.xlsx").write_bytes(template_workbook(language))
    book = openpyxl.load_workbook(tmp_path / "template.xlsx")
    kind, sector = (cell.value for cell in (book.worksheets[-1]["C1"], book.worksheets[-1]["A13"]))
    rows = [["eg", "Muster eG"], [1, 2], [2025, *range(1, 11)], ["m", None, sector, "de"], ["01", kind, 9.5]]
    for sheet, row in zip(book.worksheets[1:], rows, strict=False):
        sheet.append(row)
    entity, funds, year, debtor, position = read(book, entity=None)
    assert (entity.name, funds.reserves, year.bank_liabilities) == ("Muster eG", 2, (6, 7, 8, 9))
    assert (debtor.sector, position.id, position.kind) == ("natural_person", "01", "property")
