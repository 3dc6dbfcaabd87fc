import csv
import random
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from io import BytesIO, StringIO
from pathlib import Path

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from core.assessment.full import Replay, full_result
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Finding, Institution, Status
from core.law.liqv.form import LV1
from core.law.liqv.measure import LIQUIDITY
from solvwatch.reports.formats import Format, choose_format
from solvwatch.reports.liquidity.periods import kept_month_ends
from solvwatch.reports.writing import write_liquidity_report
from tests.support.cases import case_events, expected_closes
from tests.support.monitors import date

# Read from the printed forms.
MEANS = "010 020 030 040 050 170 060 070 080 090 100 110 120 130 140 150 160"
OBLIGATIONS = "210 220 230 250 260 270 280 290 310 320 330 340 350 380 361 362 363 364 370"
SUMS = {
    "051": "052 053 054",
    "055": "056 057 058",
    "050": "051 055",
    "170": "171 172 173 174",
    "060": "061 062",
    "120": "121 122 123",
    "200": MEANS,
    "220": "221 222",
    "370": "371 372 373 374",
    "400": OBLIGATIONS,
}
ONLY_BAND_1 = "010 020 030 040 171 172 173 174 170 221 222 220 290 350 361 371 372 373 374 370"
GREY_IN_LV_1 = dict.fromkeys(ONLY_BAND_1.split(), "456") | {
    "362": "356",
    "363": "346",
    "364": "345",
    "360": "3456",
}
GREY_IN_LV_2 = dict.fromkeys(["300", "310", "320", "330"], "12") | {
    "340": "123",
    "350": "12456",
    "360": "12456",
    "370": "123",
}
NORD = Institution(
    name="=Nord <b>eG",
    address="Am Hafen 1, 24103 Kiel",
    contact="Frau Ohm, 0431 123-45, ohm@nord.example",
    preparer="B. Ohm",
)


@cache
def assessed(case="liquidity-2", day="2025-11-30"):
    events = case_events(f"liquidity/{case}")
    book = Replay(events[0].entity, events, date(day)).close_of(date(day))
    return LIQUIDITY.of(book), full_result(book)


def written(format, results=None, **changes):
    liquidity, close = results or assessed()
    return write_liquidity_report(liquidity.model_copy(update=changes), close, NORD, format)


def table(results=None, **changes):
    return list(
        csv.reader(StringIO(written(Format.CSV, results, **changes).decode("utf-8-sig")), delimiter=";")
    )


def cells(rows, form):
    """By row: columns 01 to 06."""
    return {row[1]: row[3:] for row in rows if row[0] == form and row[1]}


def cautions(rows):
    return {row[0]: row[1] for row in rows if row[0].isupper() and not row[0].startswith("LV")}


def in_band_1(**rows):
    return {number[1:]: [Decimal(amount), *[Decimal(0)] * 3] for number, amount in rows.items()}


def half_up(amount, places="1"):
    return Decimal(amount).quantize(Decimal(places), ROUND_HALF_UP)


def check_that_it_adds_up(rows, euros):
    lv_1 = {
        number: [int(cell or 0) for cell in (row[0], *row[2:])] for number, row in cells(rows, "LV 1").items()
    }
    for number, amounts in euros.items():
        assert lv_1[number][1:] == [half_up(Decimal(amount) / 1000) for amount in amounts]
    for number, parts in SUMS.items():
        assert lv_1[number] == [sum(column) for column in zip(*map(lv_1.get, parts.split()), strict=True)]
    lv_2, before = cells(rows, "LV 2"), 0
    for band, (a, b) in enumerate(zip(lv_1["200"][1:], lv_1["400"][1:], strict=True)):
        ratio = str(half_up(Decimal(a + before) / b, "0.01")).replace(".", ",") if b else ""
        expected = {"300": a, "310": b, "320": a - b, "330": max(a - b, 0)}
        expected |= {"340": a + before, "370": ratio} if band else {"350": ratio}
        assert {number: lv_2[number][2 + band] for number in expected} == {
            number: str(value) for number, value in expected.items()
        }
        before = max(a - b, 0)


@pytest.mark.parametrize("case", ["liquidity-1", "liquidity-2"])
def test_the_cases_are_printed_in_thousands_with_the_exact_ratio_in_the_remarks(case):
    for expected in expected_closes(f"liquidity/{case}"):
        rows = table(assessed(case, expected["date"]))
        check_that_it_adds_up(rows, expected["rows"])
        assert ("UNTERSCHRITTEN" in cautions(rows)) == (expected["status"] == "breach")
        assert any(
            row[1].endswith(f"Liquiditätskennzahl {expected['ratio'].replace('.', ',')}.") for row in rows
        )


def test_the_thousands_add_up_for_any_amounts():
    chance = random.Random(17)
    for _ in range(60):
        largest = chance.choice([600_00, 5_000_00, 10**12])
        euros = {
            row.number: [
                Decimal(chance.choice([0, 500_00, chance.randint(0, largest)]) * (band in row.bands)) / 100
                for band in (1, 2, 3, 4)
            ]
            for row in chance.sample([row for row in LV1 if row.pct], chance.randint(0, 45))
        }
        check_that_it_adds_up(table(rows=euros), euros)


def test_column_01_is_the_amount_before_weighting():
    rows = in_band_1(r290="1234567.80", r221="400") | {"100": [Decimal(1400)] * 4}
    lv_1 = cells(table(rows=rows), "LV 1")
    assert lv_1["290"] == ["12346", "10 %", "1235", "", "", ""]
    assert lv_1["221"][:3] == ["1", "40 %", "0"]
    assert lv_1["100"] == ["4", "100 %", "1", "1", "1", "1"]


def test_rounding_neither_hides_a_breach_nor_feigns_one_unremarked():
    hidden = table(rows=in_band_1(r010="99600", r340="100400"), status=Status.BREACH, shortfall=Decimal(800))
    assert cells(hidden, "LV 2")["350"][2] == "1,00"
    assert "800,00 EUR. Die gerundeten Zahlen" in cautions(hidden)["UNTERSCHRITTEN"]
    feigned = table(rows=in_band_1(r010="5400", r030="5400", r340="10600"))
    assert cells(feigned, "LV 2")["350"][2] == "0,91"
    assert set(cautions(feigned)) == {"RUNDUNG", "NICHT FESTGESCHRIEBEN"}


def test_a_missing_input_is_no_zero_and_another_day_is_marked():
    gap = Finding(subject="book", message=Phrase.worded("None.", "Keine."), code="no_liabilities")
    rows = table(rows=in_band_1(r010="5000"), gaps=[gap], date=date("2025-11-29"))
    lv_1, lv_2 = cells(rows, "LV 1"), cells(rows, "LV 2")
    assert set(cautions(rows)) == {"KEIN MELDESTICHTAG", "VORLÄUFIG", "NICHT FESTGESCHRIEBEN"}
    assert [lv_1["200"][2], lv_1["020"][2]] == ["5", "0"]
    assert {lv_1["290"][0], lv_1["400"][2], lv_2["320"][2], lv_2["350"][2], lv_2["370"][3]} == {"unbekannt"}
    any_side = table(rows=in_band_1(r010="5000"), gaps=[gap.model_copy(update={"code": "term_missing"})])
    assert cells(any_side, "LV 1")["020"][2] == "unbekannt"


def test_figures_that_other_rules_changed_do_not_pass_for_the_sealed_ones():
    warning = Finding(subject="rules", message=Phrase.worded("Other.", "Andere."), code="other_rules")
    assert "NEU BERECHNET" in cautions(table(warnings=[warning]))


def test_the_workbook_has_the_grey_cells_and_the_figures_of_the_csv():
    book, rows = load_workbook(BytesIO(written(Format.XLSX))), table()
    for form, official in (("LV 1", GREY_IN_LV_1), ("LV 2", GREY_IN_LV_2)):
        # A sum comes after the heading with its number.
        found = {row[0].value: row[2:] for row in book[form] if (row[0].value or "").isdigit()}
        grey = {
            number: "".join(str(column) for column, cell in enumerate(row, 1) if cell.fill.fill_type)
            for number, row in found.items()
        }
        assert {number: columns for number, columns in grey.items() if columns} == official
        for number, row in cells(rows, form).items():
            for text, cell in zip(row, found[number], strict=True):
                is_figure = text and not text.endswith("%")
                assert cell.value == (float(text.replace(",", ".")) if is_figure else text or None)
    fields = {row[0].value: row[1] for row in book["LV 2"]}
    assert [fields[each].value for each in ("Ort", "Telefon", "E-Mail")] == [
        "Kiel",
        "0431 123-45",
        "ohm@nord.example",
    ]
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)


def test_the_pdf_has_the_official_pages_each_with_its_cautions():
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(BytesIO(written(Format.PDF))).pages]
    last_rows = (
        "(051 + 055) 050",
        "Nr. 4) 110",
        "Fettschrift) 200",
        "Satz 4) 251",
        "Nr. 12) 380",
        "Fettschrift) 400",
    )
    for page, last in zip(pages, (*last_rows, "Ansprechpartner", "XML-Datei"), strict=True):
        assert last in page and "NICHT FESTGESCHRIEBEN:" in page and "=Nord <b>eG" in page
    assert "290 76.361 10 % 7.636" in pages[4]


def test_xml_is_refused_by_name():
    with pytest.raises(Refused, match="Bundesbank's XML"):
        choose_format(None, Path("lv.XML"))


def test_the_forms_are_kept_for_this_calendar_year_and_the_two_before():
    kept = kept_month_ends(date("2026-03-31"))
    assert (len(kept), kept[0], kept[1], kept[-1]) == (
        26,
        date("2024-01-31"),
        date("2024-02-29"),
        date("2026-02-28"),
    )
