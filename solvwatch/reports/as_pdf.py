"""A report on A4, with the columns in the order of the printed form."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial

from reportlab.lib.colors import Color, black
from reportlab.lib.enums import TA_CENTER, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, PageTemplate, Spacer, Table, TableStyle

from alerts.basics import german
from alerts.letters import fonts
from alerts.letters.pdf import (
    BODY_BOTTOM,
    FOOTER,
    GREY,
    LEFT,
    PAGE_NUMBER,
    RENDERING,
    WIDTH,
    built,
    frame_at,
    paragraph_of,
    place_in,
    styled,
)
from solvwatch.reports.content import LABEL_HEADING, NUMBER_HEADING, Paper, Report
from solvwatch.reports.form import Line, Section

ENTRIES_LISTED = 500
UPRIGHT, SIDEWAYS = "upright", "sideways"
SIDEWAYS_WIDTH, SIDEWAYS_HEIGHT = 257 * mm, 178 * mm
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
    return paper_pdf(report, lambda: [*head_of(report), _table(report), *notes_of(report)])


def paper_pdf(paper: Paper, content: Callable[[], list[Flowable]], first: str = UPRIGHT) -> bytes:
    """The same report always gives the same bytes. It is built twice, to count the pages."""
    with RENDERING:
        fonts.register()
        _, pages = _build(paper, content(), first, 0)
        return _build(paper, content(), first, pages)[0]


def _build(paper: Paper, content: list[Flowable], first: str, pages: int) -> tuple[bytes, int]:
    def template(name: str, size: tuple[float, float], width: float, height: float) -> PageTemplate:
        frame = frame_at(LEFT, BODY_BOTTOM - height, width, height)
        return PageTemplate(
            name, [frame], pagesize=size, onPageEnd=partial(_draw_footer, paper, pages, width)
        )

    templates = [
        template(UPRIGHT, A4, WIDTH, 261 * mm),
        template(SIDEWAYS, landscape(A4), SIDEWAYS_WIDTH, SIDEWAYS_HEIGHT),
    ]
    templates.sort(key=lambda each: each.id != first)
    return built(content, templates, title=f"{paper.code} {paper.reference}", author=paper.details[0][1])


def caution_lines(paper: Paper) -> list[Flowable]:
    return [paragraph_of(f"{catchword}: {reason}", _CAUTION) for catchword, reason in paper.cautions.items()]


def head_of(paper: Paper) -> list[Flowable]:
    details = [[paragraph_of(label, _CAPTION), paragraph_of(text, _BODY)] for label, text in paper.details]
    style = styled(valign="TOP", leftpadding=0, toppadding=0, bottompadding=1.5)
    return [
        paragraph_of(paper.legal_basis, _CAPTION),
        paragraph_of(paper.code, _CODE),
        paragraph_of(paper.title, _TITLE),
        *caution_lines(paper),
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


def notes_of(paper: Paper) -> list[Flowable]:
    content: list[Flowable] = [paragraph_of(remark, _REMARK) for remark in paper.remarks]
    for title, entries in paper.annexes.items():
        content.append(paragraph_of(title, _ANNEX))
        content += [paragraph_of(entry, _ENTRY, bullet="–") for entry in entries[:ENTRIES_LISTED]]
        if (left_out := len(entries) - ENTRIES_LISTED) > 0:
            content.append(paragraph_of(f"Weitere Einträge, in xlsx und CSV aufgeführt: {left_out}", _STRONG))
    return content


def _draw_footer(paper: Paper, pages: int, width: float, canvas: Canvas, _: BaseDocTemplate) -> None:
    reference = paragraph_of(" · ".join([paper.code, paper.reference, *paper.cautions]), FOOTER)
    page = paragraph_of(f"Seite {canvas.getPageNumber()} von {pages}", PAGE_NUMBER)
    place_in(canvas, [reference], LEFT, 281 * mm, width - 25 * mm, 5 * mm)
    place_in(canvas, [page], LEFT, 281 * mm, width, 5 * mm)
