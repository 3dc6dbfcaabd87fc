"""A report as a workbook: the form on the first sheet, and any disclosure tables after it."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import Any

from xlsxwriter import Workbook  # type: ignore[import-untyped]

from solvwatch.reports.content import LABEL_HEADING, NUMBER_HEADING, Paper, Report
from solvwatch.reports.form import Line, Sheets
from solvwatch.reports.sheet import BAND, GRID, MUTED, Sheet

_WIDTHS = (14, 80, 24)
_FIXED_CREATION_DATE = dt.datetime(2000, 1, 1, tzinfo=dt.UTC)  # the same close gives the same bytes


def report_xlsx(report: Report, disclosure: Sheets | None) -> bytes:
    output = BytesIO()
    with workbook(output, report) as book:
        with paper_sheet(book, report.code, report) as sheet:
            _figures(sheet, report)
        if disclosure:
            disclosure(book, report)
    return output.getvalue()


@contextmanager
def workbook(output: BytesIO, paper: Paper) -> Iterator[Any]:
    with Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": f"{paper.code} {paper.title}", "created": _FIXED_CREATION_DATE})
        yield book


@contextmanager
def paper_sheet(book: Any, name: str, paper: Paper) -> Iterator[Sheet]:
    """What is written to it stands between the details and the remarks."""
    sheet = Sheet(book, name, _WIDTHS, " · ".join([paper.code, *paper.cautions]))
    sheet.page.ignore_errors({"number_stored_as_text": "A:A"})
    sheet.across(f"{paper.code} – {paper.title}", bold=True)
    sheet.across(paper.legal_basis)
    sheet.cautions(paper.cautions)
    sheet.skip()
    for label, text in paper.details:
        sheet.text(0, label, font_color=MUTED)
        sheet.text(1, text)
        sheet.end_row((text, _WIDTHS[1]))
    yield sheet
    for title, entries in {"Anmerkungen": paper.remarks, **paper.annexes}.items():
        sheet.skip()
        sheet.across(title, bold=True)
        for entry in entries:
            sheet.across(entry)


def _figures(sheet: Sheet, report: Report) -> None:
    sheet.skip()
    _headings(sheet, report.form.value_heading)
    for section in report.sections:
        sheet.across(section.heading, **BAND)
        for line in section.lines:
            _line(sheet, report, line)


def _headings(sheet: Sheet, value: str) -> None:
    headings = [(NUMBER_HEADING, "center"), (LABEL_HEADING, "left"), (value, "right")]
    for column, (text, align) in enumerate(headings):
        sheet.text(column, text, bold=True, align=align, **GRID)
    sheet.page.repeat_rows(sheet.row)
    sheet.end_row((value, _WIDTHS[2]))


def _line(sheet: Sheet, report: Report, line: Line) -> None:
    style = {"bold": line.is_total, **GRID}
    sheet.text(0, line.number, align="center", **style)
    sheet.text(1, line.label, indent=2 * line.is_indented, **style)
    sheet.figure(2, report.value_of(line), line.unit, **style)
    sheet.end_row((line.label, _WIDTHS[1]))
