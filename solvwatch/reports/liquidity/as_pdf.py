"""LV 1 and LV 2 on A4 sideways, page by page as the LiqV prints them. The remarks follow upright."""

from decimal import Decimal
from typing import Any

from reportlab.lib.colors import HexColor, black
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepInFrame, NextPageTemplate, PageBreak, Spacer, Table

from alerts.basics import german
from alerts.letters import fonts
from alerts.letters.pdf import GREY, paragraph_of, styled
from solvwatch.reports.as_pdf import (
    SIDEWAYS,
    SIDEWAYS_HEIGHT,
    SIDEWAYS_WIDTH,
    UPRIGHT,
    caution_lines,
    head_of,
    notes_of,
    paper_pdf,
)
from solvwatch.reports.liquidity import layout
from solvwatch.reports.liquidity.content import Cell, FilledPage, FilledRow, LiquidityReport

_COLUMNS = [width * mm for width in (9, 98, 9, 25, 16, 25, 25, 25, 25)]
_FIRST_CELL, _FIRST_BAND, _HEADING_ROWS = 3, 5, 5

_BODY = ParagraphStyle("body", fontName=fonts.REGULAR, fontSize=8, leading=9.5)
_STRONG = ParagraphStyle("strong", _BODY, fontName=fonts.BOLD)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=15, leading=19, alignment=TA_CENTER, spaceAfter=2 * mm)


def liquidity_pdf(report: LiquidityReport) -> bytes:
    return paper_pdf(report, lambda: _content(report), SIDEWAYS)


def _content(report: LiquidityReport) -> list[Flowable]:
    content: list[Flowable] = []
    for number, page in enumerate(report.lv_1, 1):
        content += [_fitted(_page(report, page, f"Seite {number} · ")), PageBreak()]
    contact = [_text(layout.CONTACT_HEADING, True, spaceAfter=1 * mm), _fields(report.contact, (3, 2, 3, 1))]
    content.append(_fitted([*_page(report, report.lv_2, ""), Spacer(0, 4 * mm), *contact]))
    return [*content, NextPageTemplate(UPRIGHT), PageBreak(), *head_of(report), *notes_of(report)]


def _fitted(content: list[Flowable]) -> Flowable:
    return KeepInFrame(SIDEWAYS_WIDTH, SIDEWAYS_HEIGHT, content, mode="shrink")


def _page(report: LiquidityReport, filled: FilledPage, number: str) -> list[Flowable]:
    page = filled.page
    return [
        _text(layout.ANNEXES[page.code], alignment=TA_RIGHT),
        paragraph_of(f"Meldevordruck {page.code}", _TITLE),
        *caution_lines(report),
        _fields(report.head, (3, 2, 8, 4, 2)),
        _text(number + layout.UNIT, alignment=TA_RIGHT, spaceBefore=2 * mm, spaceAfter=1 * mm),
        *([_text(report.title, True, alignment=TA_CENTER, spaceAfter=1 * mm)] if not number else []),
        _table(filled),
        *(_text(f"- {note} -", True, alignment=TA_RIGHT, spaceBefore=1 * mm) for note in page.notes),
    ]


def _text(text: str, is_bold: bool = False, **style: Any) -> Flowable:
    return paragraph_of(text, ParagraphStyle("text", _STRONG if is_bold else _BODY, **style))


def _fields(fields: dict[str, str], shares: tuple[int, ...]) -> Table:
    cells = [[_text(f"{label}:", textColor=GREY), _text(text, True)] for label, text in fields.items()]
    style = styled(valign="TOP")
    style.add("GRID", (0, 0), (-1, -1), 0.25, GREY)
    widths = [SIDEWAYS_WIDTH * share / sum(shares) for share in shares]
    return Table([cells], widths, style=style, minRowHeights=[10 * mm])


def _table(filled: FilledPage) -> Table:
    style = styled(valign="MIDDLE", toppadding=2, bottompadding=3, leftpadding=3, rightpadding=3)
    style.add("FONT", (0, 0), (-1, -1), fonts.REGULAR, 8, 9.5)
    style.add("INNERGRID", (_FIRST_CELL, 0), (-1, -1), 0.25, black)
    style.add("LINEBELOW", (0, _HEADING_ROWS), (_FIRST_CELL - 1, -1), 0.25, GREY)
    style.add("BOX", (_FIRST_CELL, 0), (-1, -1), 0.7, black)
    style.add("BOX", (0, 0), (-1, _HEADING_ROWS - 1), 0.7, black)
    style.add("BOX", (0, 0), (-1, -1), 0.7, black)
    style.add("SPAN", (0, 0), (_FIRST_CELL - 1, _HEADING_ROWS - 1))
    for column in range(_FIRST_CELL, _FIRST_BAND):
        style.add("SPAN", (column, 0), (column, _HEADING_ROWS - 2))
    for line in range(len(layout.BANDS_HEADINGS)):
        style.add("SPAN", (_FIRST_BAND, line), (-1, line))
    for line, (_, cells) in enumerate(filled.rows, _HEADING_ROWS):
        for column in (at for at, cell in enumerate(cells, _FIRST_CELL) if cell is None):
            style.add("BACKGROUND", (column, line), (column, line), HexColor(layout.GREY))
    rows = [*_headings(filled.page.heading), *map(_row, filled.rows)]
    return Table(rows, _COLUMNS, style=style)


def _headings(subject: str) -> list[list[Flowable]]:
    amounts, terms = layout.BANDS_HEADINGS
    before_bands, beside = [""] * _FIRST_BAND, [""] * (len(layout.BAND_NAMES) - 1)
    rows = [
        [subject, "", "", layout.CONTROL_HEADING, "Gewich- tungssatz", amounts, *beside],
        [*before_bands, terms, *beside],
        [*before_bands, *layout.TERMS],
        [*before_bands, *layout.BAND_NAMES],
        [*[""] * _FIRST_CELL, *layout.COLUMN_NUMBERS],
    ]
    return [[_text(text, row is rows[0], alignment=TA_CENTER) for text in row] for row in rows]


def _row(filled: FilledRow) -> list[Flowable]:
    line, cells = filled
    is_strong = line.is_bold and (line.is_sum or not line.number)
    return [
        _text(line.number if line.is_bold and not line.is_sum else "", True),
        _text(line.label, is_strong, leftIndent=4 * mm * line.depth),
        _text("" if line.is_heading else line.number, line.is_bold, alignment=TA_RIGHT),
        *(_figure(cell, line.is_bold) for cell in cells),
    ]


def _figure(cell: Cell, is_bold: bool) -> Flowable:
    if isinstance(cell, Decimal):
        return _text(f"{cell:z,f}".translate(str.maketrans(",.", ".,")), is_bold, alignment=TA_RIGHT)
    return _text(cell or "", alignment=TA_RIGHT, textColor=GREY if cell == german.UNKNOWN else black)
