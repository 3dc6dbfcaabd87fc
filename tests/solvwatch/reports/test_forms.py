import csv
import re
from decimal import Decimal
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from core.assessment.full import full_result
from core.basics.errors import Refused
from core.engine.result import Finding, Institution
from solvwatch.files.assessment import day_of, institution_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading
from solvwatch.reports.formats import Format, choose_format
from solvwatch.reports.writing import write_report
from tests.support.cases import expected_closes
from tests.support.monitors import date
from tests.support.places import ROOT

LAW = ROOT.parent / "shared/law/wusolvv.md"
DAY = day_of(Reading([ROOT / "tests/cases/cooperative.jsonl"], ReadOptions()), date("2026-04-02"))
RESULT, COOPERATIVE = full_result(DAY), institution_of(DAY)
EXPECTED = next(close for close in expected_closes("cooperative") if close["date"] == "2026-04-02")["rows"]


def written(format, institution=COOPERATIVE, rows=None, **fields):
    result = RESULT.model_copy(update={"rows": RESULT.rows | (rows or {}), **fields})
    return write_report(result, institution, format)


def csv_rows(**changes):
    return list(csv.reader(StringIO(written(Format.CSV, **changes).decode("utf-8-sig")), delimiter=";"))


def sheet(**changes):
    return load_workbook(BytesIO(written(Format.XLSX, **changes))).active


def figures(rows):
    return {number: value for number, _, value in rows if (number or "").isdigit()}


def pdf_text(**changes):
    pages = PdfReader(BytesIO(written(Format.PDF, **changes))).pages
    return " ".join(" ".join(page.extract_text() for page in pages).split())


@pytest.mark.skipif(not LAW.exists(), reason="the text of the law is not at hand")
def test_headings_labels_and_numbers_are_those_of_anlage_2_in_its_order():
    annex = LAW.read_text().partition("### Anlage 2")[2].replace("KWG2", "KWG²")
    found = re.findall(r"^\| ([^|]+) \| (\d{4})? ?\|", annex, re.MULTILINE)
    official = [[number, " ".join(label.split())] for label, number in found]
    rows = [row[:2] for row in csv_rows()]
    start = rows.index(official[0])
    assert len(official) == 41 + 3 + 2
    assert rows[start : start + len(official)] == official


def test_every_row_has_its_figure_in_each_format():
    assert figures(sheet().values) == {row: value and float(value) for row, value in EXPECTED.items()}
    assert figures(csv_rows()) == {row: (value or "").replace(".", ",") for row, value in EXPECTED.items()}
    text = pdf_text()
    assert "0400 -2.058.880,00" in text and "0410 7,28 %" in text
    assert "NICHT FESTGESCHRIEBEN" in text and "VORLÄUFIG" not in text


def test_an_amount_too_long_for_a_spreadsheet_is_text_with_its_cents():
    rows = {"0010": Decimal("9999999999999.99"), "0020": Decimal("99999999999999.99")}
    cells = figures(sheet(rows=rows).values)
    assert (cells["0010"], cells["0020"]) == (9999999999999.99, "99.999.999.999.999,99")


def test_a_missing_figure_is_unknown_and_its_gap_makes_the_form_provisional():
    changes = {"rows": {"0300": None}, "gaps": [Finding(subject="operating_year", message="None is known.")]}
    for rows in (csv_rows(**changes), list(sheet(**changes).values)):
        assert figures(rows)["0300"] == "unbekannt"
    for text in (str(csv_rows(**changes)), str(list(sheet(**changes).values)), pdf_text(**changes)):
        assert "VORLÄUFIG" in text and "operating_year: None is known." in text


def test_an_order_below_the_calculated_requirement_is_explained():
    assert "Abweichend von Fußnote 2" in pdf_text(rows={"0360": Decimal("1.00")})
    assert "auf Zeile 0360 statt" in pdf_text(rows={"0360": RESULT.requirement})


@pytest.mark.parametrize("name", ["=1+1", "{=1+1}", "@SUM(A1)", "-2+3", "<r>Bau & <b>Spar</r>"])
def test_a_name_stays_text(name):
    named = {"institution": Institution(name=name)}
    cell = next(row[1] for row in sheet(**named) if row[0].value == "Unternehmen")
    assert (cell.data_type, cell.value.strip()) == ("s", name)
    assert ["Unternehmen", f"'{name}" if name[0] in "=@-" else name, ""] in csv_rows(**named)
    assert name in pdf_text(**named)


def test_a_regime_without_a_form_is_refused_by_name():
    with pytest.raises(Refused, match="'other'"):
        written(Format.PDF, regime="other")


def test_the_ending_chooses_the_format_and_may_not_contradict_the_option():
    assert (choose_format(None, None), choose_format(None, Path("a.PDF"))) == ("xlsx", "pdf")
    for wanted, name in [(Format.CSV, "a.pdf"), (None, "a.doc")]:
        with pytest.raises(Refused, match=name):
            choose_format(wanted, Path(name))
