"""LV 1 and LV 2 as a workbook: a sheet for each, and one for the remarks."""

from decimal import Decimal
from io import BytesIO
from typing import Any

from solvwatch.reports.as_xlsx import paper_sheet, workbook
from solvwatch.reports.content import NUMBER_HEADING
from solvwatch.reports.liquidity import layout
from solvwatch.reports.liquidity.content import FilledPage, FilledRow, LiquidityReport
from solvwatch.reports.sheet import GRID, MUTED, Sheet

_WIDTHS = (16, 84, 17, 17, 17, 17, 17, 17)
_FIRST_CELL, _FIRST_BAND = 2, 4
_CENTRED = {"align": "center", **GRID}


def liquidity_xlsx(report: LiquidityReport) -> bytes:
    output = BytesIO()
    with workbook(output, report) as book:
        _form(book, report, report.lv_1)
        sheet = _form(book, report, [report.lv_2])
        sheet.across(layout.CONTACT_HEADING, bold=True)
        _fields(sheet, report.contact)
        with paper_sheet(book, "Anmerkungen", report):
            pass
    return output.getvalue()


def _form(book: Any, report: LiquidityReport, pages: list[FilledPage]) -> Sheet:
    code = pages[0].page.code
    sheet = Sheet(book, code, _WIDTHS, " · ".join([code, *report.cautions]))
    sheet.turn()
    sheet.page.ignore_errors({"number_stored_as_text": "A:H"})
    sheet.across(f"Meldevordruck {code} – {layout.ANNEXES[code]} – {layout.UNIT}", bold=True)
    sheet.cautions(report.cautions)
    _fields(sheet, report.head)
    for page, rows in pages:
        with sheet.kept_together():
            sheet.skip()
            _headings(sheet, page.heading)
            for row in rows:
                _row(sheet, row)
    for note in pages[-1].page.notes:
        sheet.across(note, align="right")
    return sheet


def _fields(sheet: Sheet, fields: dict[str, str]) -> None:
    for label, text in fields.items():
        sheet.text(0, label, font_color=MUTED)
        sheet.text(1, text, bottom=1)
        sheet.end_row((text, _WIDTHS[1]))


def _headings(sheet: Sheet, subject: str) -> None:
    sheet.text(_FIRST_BAND, " – ".join(layout.BANDS_HEADINGS), bold=True, text_wrap=False)
    sheet.end_row(("", 1))
    bands = map("\n".join, zip(layout.TERMS, layout.BAND_NAMES, strict=True))
    for texts in (
        (NUMBER_HEADING, subject, layout.CONTROL_HEADING, layout.WEIGHT_HEADING, *bands),
        ("", "", *layout.COLUMN_NUMBERS),
    ):
        for column, text in enumerate(texts):
            sheet.text(column, text, bold=True, **_CENTRED)
        sheet.end_row(*zip(texts, _WIDTHS, strict=True))


def _row(sheet: Sheet, filled: FilledRow) -> None:
    line, cells = filled
    sheet.text(0, line.number, bold=line.is_bold, **_CENTRED)
    sheet.text(
        1, line.label, indent=2 * line.depth, bold=line.is_bold and (line.is_sum or line.is_heading), **GRID
    )
    for column, cell in enumerate(cells, _FIRST_CELL):
        if cell is None:
            sheet.text(column, "", bg_color=layout.GREY)
        else:
            is_ratio = isinstance(cell, Decimal) and cell.as_tuple().exponent != 0
            sheet.figure(column, cell, "number" if is_ratio else "count", bold=line.is_bold, **GRID)
    sheet.end_row((line.label, _WIDTHS[1]))
