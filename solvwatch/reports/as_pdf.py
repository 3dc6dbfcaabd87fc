"""A report on A4, with the columns in the order of the printed form."""

from decimal import Decimal
from functools import partial

from reportlab.lib.colors import Color, black
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, PageTemplate, Spacer, Table, TableStyle

from alerts.basics import german
from alerts.letters import fonts
from alerts.letters.pdf import (
    GREY,
    LEFT,
    RENDERING,
    WIDTH,
    built,
    frame_at,
    paragraph_of,
    place_footer,
    styled,
)
from solvwatch.reports.content import LABEL_HEADING, NUMBER_HEADING, Report
from solvwatch.reports.form import Line, Section

ENTRIES_LISTED = 500
_COLUMNS = (WIDTH - 53 * mm, 13 * mm, 40 * mm)
_RED = Color(0.6, 0, 0)

_BODY = ParagraphStyle("body", fontName=fonts.REGULAR, bulletFontName=fonts.REGULAR, fontSize=9, leading=11.5)
_STRONG = ParagraphStyle("strong", _BODY, fontName=fonts.BOLD)
_CODE = ParagraphStyle("code", _STRONG, fontSize=18, leading=23)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=11, leading=14, spaceAfter=3 * mm)
_CAPTION = ParagraphStyle("caption", _BODY, textColor=GREY)
_CAUTION = ParagraphStyle("caution", _STRONG, textColor=_RED, spaceAfter=1.5 * mm)
_REMARK = ParagraphStyle("remark", _BODY, fontSize=8, leading=10, spaceAfter=2)
_ANNEX = ParagraphStyle("annex", _TITLE, spaceBefore=6 * mm, spaceAfter=2 * mm, keepWithNext=True)
_ENTRY = ParagraphStyle("entry", _BODY, leftIndent=4 * mm, spaceAfter=2)


def report_pdf(report: Report) -> bytes:
    """The same report always gives the same bytes."""
    with RENDERING:
        fonts.register()
        _, pages = _build(report, 0)
        return _build(report, pages)[0]


def _build(report: Report, pages: int) -> tuple[bytes, int]:
    frame = frame_at(LEFT, 16 * mm, WIDTH, 261 * mm)
    page = PageTemplate("page", [frame], onPageEnd=partial(_draw_footer, report, pages))
    remarks = (paragraph_of(remark, _REMARK) for remark in report.remarks)
    content = [*_head(report), _table(report), *remarks, *_annexes(report)]
    return built(content, [page], title=f"{report.form.code} {report.reference}", author=report.details[0][1])


def _head(report: Report) -> list[Flowable]:
    form = report.form
    details = [[paragraph_of(label, _CAPTION), paragraph_of(text, _BODY)] for label, text in report.details]
    style = styled(valign="TOP", leftpadding=0, toppadding=0, bottompadding=1.5)
    return [
        paragraph_of(form.legal_basis, _CAPTION),
        paragraph_of(form.code, _CODE),
        paragraph_of(form.title, _TITLE),
        *(paragraph_of(f"{catchword}: {reason}", _CAUTION) for catchword, reason in report.cautions.items()),
        Table(details, [27 * mm, WIDTH - 27 * mm], style=style),
        Spacer(0, 4 * mm),
    ]


def _table(report: Report) -> Table:
    rows = [_cells(LABEL_HEADING, NUMBER_HEADING, report.form.value_heading, _STRONG)]
    style = styled(valign="MIDDLE", toppadding=1.5, bottompadding=3)
    style.add("INNERGRID", (0, 0), (-1, -1), 0.25, GREY)
    style.add("BOX", (0, 0), (-1, -1), 0.7, black)
    for section in report.sections:
        _style_section(style, section, len(rows))
        rows.append(_cells(section.heading, "", "", _STRONG))
        rows += [_line(line, report.value_of(line)) for line in section.lines]
    return Table(rows, _COLUMNS, style=style, repeatRows=1, spaceAfter=3 * mm)


def _style_section(style: TableStyle, section: Section, top: int) -> None:
    style.add("SPAN", (0, top), (-1, top))
    style.add("BACKGROUND", (0, top), (-1, top), Color(0.87, 0.87, 0.87))
    style.add("NOSPLIT", (0, top), (-1, top + 1))
    for row, line in enumerate(section.lines, top + 1):
        if line.is_total:
            style.add("BACKGROUND", (0, row), (-1, row), Color(0.96, 0.96, 0.96))
        if line.is_indented:
            style.add("LEFTPADDING", (0, row), (0, row), 6 * mm)
        if line.is_indented and row > top + 1 and not section.lines[row - top - 2].number:
            style.add("NOSPLIT", (0, row - 2), (-1, row))


def _line(line: Line, value: Decimal | str) -> list[list[Flowable]]:
    if isinstance(value, Decimal):
        value = german.percent(value) if line.unit == "%" else german.number(value)
    return _cells(line.label, line.number, value, _STRONG if line.is_total else _BODY)


def _cells(label: str, number: str, value: str, style: ParagraphStyle) -> list[list[Flowable]]:
    centred = ParagraphStyle("centred", style, alignment=TA_CENTER)
    right = ParagraphStyle("right", style, alignment=TA_RIGHT)
    return [
        [paragraph_of(part, aligned) for part in text.split("\n")]
        for text, aligned in ((label, style), (number, centred), (value, right))
    ]


def _annexes(report: Report) -> list[Flowable]:
    content: list[Flowable] = []
    for title, entries in report.annexes.items():
        content.append(paragraph_of(title, _ANNEX))
        content += [paragraph_of(entry, _ENTRY, bullet="–") for entry in entries[:ENTRIES_LISTED]]
        if (left_out := len(entries) - ENTRIES_LISTED) > 0:
            content.append(paragraph_of(f"Weitere Einträge, in xlsx und CSV aufgeführt: {left_out}", _STRONG))
    return content


def _draw_footer(report: Report, pages: int, canvas: Canvas, _: BaseDocTemplate) -> None:
    reference = " · ".join([report.form.code, report.reference, *report.cautions])
    place_footer(canvas, reference, f"Seite {canvas.getPageNumber()} von {pages}")
