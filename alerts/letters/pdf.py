"""A letter on A4, laid out after DIN 5008 form A."""

import threading
from collections.abc import Sequence
from functools import partial
from io import BytesIO
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color, black
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    KeepInFrame,
    KeepTogether,
    PageBreak,
    PageTemplate,
    Paragraph,
    Spacer,
    Table,
    TableStyle,
)

from alerts.basics.authority import Authority
from alerts.basics.plain_text import clipped
from alerts.letters import fonts
from alerts.letters.combined import Notices
from alerts.letters.content import ANNEX_TITLE, REFERENCES_TITLE, SALUTATION, SIGNATURES, VALEDICTION, compose
from alerts.letters.parts import Figure, Letter, Passage
from alerts.letters.typography import keep_units_together

PAGE_HEIGHT = A4[1]
LEFT, WIDTH = 25 * mm, 165 * mm
BODY_TOP, BODY_BOTTOM = 78 * mm, 277 * mm
FOLD_AND_PUNCH_MARKS = (87 * mm, 148.5 * mm, 192 * mm)
LONGEST_HEADING = 250
GREY = Color(0.35, 0.35, 0.35)

LINE = ParagraphStyle("line", fontName=fonts.REGULAR, bulletFontName=fonts.REGULAR, fontSize=10, leading=13)
BODY = ParagraphStyle("body", LINE, spaceAfter=6)
STRONG = ParagraphStyle("strong", LINE, fontName=fonts.BOLD)
SUBJECT = ParagraphStyle("subject", STRONG, fontSize=11.5, leading=15)
LETTERHEAD = ParagraphStyle("letterhead", STRONG, fontSize=16, leading=20)
NOTE = ParagraphStyle("note", LINE, fontSize=9, leading=12)
CAPTION = ParagraphStyle("caption", NOTE, textColor=GREY)
FOOTER = ParagraphStyle("footer", CAPTION, fontSize=8, leading=10)
PAGE_NUMBER = ParagraphStyle("page number", FOOTER, alignment=TA_RIGHT)
HEADING = ParagraphStyle("heading", STRONG, spaceBefore=5, spaceAfter=3, keepWithNext=True)
ADDRESS = ParagraphStyle("address", LINE, leading=12.5)
RETURN_ADDRESS = ParagraphStyle("return address", CAPTION, fontSize=7, leading=8.5)
CELL = ParagraphStyle("cell", LINE, leading=12)
ANNEX_ENTRY = ParagraphStyle("annex entry", NOTE, leftIndent=4 * mm, spaceAfter=3)

# reportlab's fonts are shared by the process and keep state while a document is built.
RENDERING = threading.Lock()


def letter_pdf(notice: Notices, authority: Authority) -> bytes:
    """The same notice always gives the same bytes."""
    return rendered(compose(notice, authority))


def rendered(letter: Letter) -> bytes:
    page = partial(PageTemplate, onPageEnd=partial(_draw_footer, letter))
    first, later = ([frame_at(LEFT, top, WIDTH, BODY_BOTTOM - top)] for top in (BODY_TOP, 25 * mm))
    first_page = page("first", first, onPage=partial(_draw_stationery, letter), autoNextPageTemplate="later")
    later_pages = page("later", later)
    with RENDERING:
        fonts.register()
        about = {"title": ": ".join(letter.subject), "subject": letter.reference, "author": letter.sender}
        return built([*_body(letter), *_annex(letter)], [first_page, later_pages], **about)[0]


def built(content: list[Flowable], pages: list[PageTemplate], **about: Any) -> tuple[bytes, int]:
    """The document, and its number of pages."""
    output = BytesIO()
    document = BaseDocTemplate(
        output,
        pagesize=A4,
        pageTemplates=pages,
        creator="solvwatch",
        lang="de-DE",
        initialFontName=fonts.REGULAR,
        invariant=True,
        **about,
    )
    document.build(content)
    return output.getvalue(), document.page


def styled(**throughout: object) -> TableStyle:
    """Each command holds for all cells. Without a font of ours, a table would name Helvetica."""
    commands = {"font": fonts.REGULAR} | throughout
    return TableStyle([(name.upper(), (0, 0), (-1, -1), value) for name, value in commands.items()])


def _body(letter: Letter) -> list[Flowable]:
    *passages, last = [*map(_passage, letter.passages)] or [[]]
    closing = (paragraph_of(remark, BODY) for remark in letter.closing)
    return [
        *(paragraph_of(line, SUBJECT) for line in letter.subject),
        *([paragraph_of(letter.refers_to, CAPTION)] if letter.refers_to else []),
        Spacer(0, 5 * mm),
        paragraph_of(SALUTATION, BODY),
        *(paragraph_of(paragraph, BODY) for paragraph in letter.opening),
        *([KeepTogether([_figures(letter.figures)])] if letter.figures else []),
        *([_dates(letter.table)] if letter.table else []),
        *(paragraph_of(remark, BODY) for remark in letter.remarks),
        *map(KeepTogether, passages),
        KeepTogether([*last, *closing, *_signatures(letter)]),  # nobody signs a page without text
    ]


def _passage(passage: Passage) -> list[Flowable]:
    parts: list[Flowable] = [paragraph_of(passage.heading, HEADING)]
    parts += [paragraph_of(paragraph, BODY) for paragraph in passage.paragraphs]
    if passage.figures:
        parts.append(_figures(passage.figures))
    if passage.blank_lines:
        style = styled()
        style.add("LINEBELOW", (0, 0), (-1, -1), 0.3, GREY)
        lines = Table([[""]] * passage.blank_lines, [WIDTH], 7 * mm, style=style, spaceAfter=4 * mm)
        parts.append(lines)
    return parts


def _dates(rows: list[list[str]]) -> Table:
    style = _ruled(first_amount=2)
    style.add("FONT", (0, 0), (-1, -1), fonts.REGULAR, 9, 11)
    style.add("FONTNAME", (0, 0), (-1, 0), fonts.BOLD)
    style.add("FONTNAME", (-1, 0), (-1, -1), fonts.BOLD)
    style.add("LINEBELOW", (0, 0), (-1, -2), 0.3, GREY)
    widths = [width * mm for width in (22, 41, 34, 34, 34)]
    return Table(rows, widths, style=style, repeatRows=1, spaceBefore=3 * mm, spaceAfter=5 * mm)


def _ruled(first_amount: int) -> TableStyle:
    return TableStyle(
        [
            ("FONT", (0, 0), (-1, -1), fonts.REGULAR, 10, 12),
            ("ALIGN", (first_amount, 0), (-1, -1), "RIGHT"),
            ("TOPPADDING", (0, 0), (-1, -1), 2),
            ("BOTTOMPADDING", (0, 0), (-1, -1), 3),
            ("LINEABOVE", (0, 0), (-1, 0), 0.7, black),
            ("LINEBELOW", (0, -1), (-1, -1), 0.7, black),
        ]
    )


def _figures(figures: Sequence[Figure]) -> Table:
    style = _ruled(first_amount=1)
    for row, figure in enumerate(figures):
        if figure.is_total:
            style.add("FONTNAME", (0, row), (-1, row), fonts.BOLD)
            style.add("LINEABOVE", (0, row), (-1, row), 0.3, GREY)
            style.add("BACKGROUND", (0, row), (-1, row), Color(0.95, 0.95, 0.95))
    strong = ParagraphStyle("strong cell", CELL, fontName=fonts.BOLD)
    rows = [[paragraph_of(each.label, strong if each.is_total else CELL), each.value] for each in figures]
    return Table(rows, [WIDTH - 45 * mm, 45 * mm], style=style, spaceBefore=2 * mm, spaceAfter=4 * mm)


def _signatures(letter: Letter) -> list[Flowable]:
    style = styled(leftpadding=0)
    for column in range(0, 2 * SIGNATURES, 2):
        style.add("LINEABOVE", (column, 0), (column, 0), 0.5, black)
    caption = f"{letter.signatory} (Name, Unterschrift)"
    cells = [cell for _ in range(SIGNATURES) for cell in (paragraph_of(caption, CAPTION), "")]
    gutter = 12 * mm
    return [
        Spacer(0, 2 * mm),
        paragraph_of(VALEDICTION, BODY),
        paragraph_of(clipped(letter.sender, LONGEST_HEADING), LINE),
        Spacer(0, 14 * mm),
        Table([cells], [WIDTH / SIGNATURES - gutter, gutter] * SIGNATURES, style=style),
    ]


def _annex(letter: Letter) -> list[Flowable]:
    parts: list[Flowable] = []
    for title, entries in ((ANNEX_TITLE, letter.annex), (REFERENCES_TITLE, letter.references)):
        if entries:
            parts += [Spacer(0, 6 * mm) if parts else PageBreak(), paragraph_of(title, HEADING)]
            parts += [paragraph_of(entry, ANNEX_ENTRY, bullet="–") for entry in entries]
    return parts


def _details(letter: Letter) -> Table:
    style = styled(valign="TOP", leftpadding=0, rightpadding=0, toppadding=0, bottompadding=0)
    rows = [
        [paragraph_of(label, CAPTION), paragraph_of(clipped(value, LONGEST_HEADING), NOTE)]
        for label, value in letter.details
    ]
    return Table(rows, ["36%", "64%"], style=style)


def _draw_stationery(letter: Letter, canvas: Canvas, _: BaseDocTemplate) -> None:
    name = paragraph_of(clipped(letter.sender, LONGEST_HEADING), LETTERHEAD)
    address = paragraph_of(clipped(" · ".join(letter.sender_address), LONGEST_HEADING), CAPTION)
    place_in(canvas, [name, address], LEFT, 12 * mm, WIDTH, 14 * mm)
    # The envelope's window shows 20 to 105 mm from the left and 27 to 72 mm from the top.
    sender = clipped(" · ".join([letter.sender, *letter.sender_address]), LONGEST_HEADING)
    place_in(canvas, [paragraph_of(sender, RETURN_ADDRESS)], LEFT, 37.5 * mm, 80 * mm, 6.5 * mm)
    recipient = (paragraph_of(clipped(line, LONGEST_HEADING), ADDRESS) for line in letter.recipient)
    place_in(canvas, [*recipient], LEFT, 44.7 * mm, 80 * mm, 27 * mm)
    place_in(canvas, [_details(letter)], 118 * mm, 32 * mm, 72 * mm, 44 * mm)

    canvas.saveState()
    canvas.setStrokeColor(GREY)
    canvas.setLineWidth(0.4)
    canvas.line(LEFT, PAGE_HEIGHT - 26.5 * mm, LEFT + WIDTH, PAGE_HEIGHT - 26.5 * mm)
    for mark in FOLD_AND_PUNCH_MARKS:
        canvas.line(5 * mm, PAGE_HEIGHT - mark, 9 * mm, PAGE_HEIGHT - mark)
    canvas.restoreState()


def _draw_footer(letter: Letter, canvas: Canvas, _: BaseDocTemplate) -> None:
    place_footer(canvas, f"Unser Zeichen: {letter.reference}", f"Seite {canvas.getPageNumber()}")


def place_footer(canvas: Canvas, reference: str, page: str) -> None:
    place_in(canvas, [paragraph_of(reference, FOOTER)], LEFT, 281 * mm, 140 * mm, 5 * mm)
    place_in(canvas, [paragraph_of(page, PAGE_NUMBER)], LEFT, 281 * mm, WIDTH, 5 * mm)


def place_in(
    canvas: Canvas, content: list[Flowable], left: float, top: float, width: float, height: float
) -> None:
    """Draw into a fixed field of the page, shrinking what is too long for it."""
    frame_at(left, top, width, height).addFromList(
        [KeepInFrame(width, height, content, mode="shrink")], canvas
    )


def frame_at(left: float, top: float, width: float, height: float) -> Frame:
    bottom = PAGE_HEIGHT - top - height
    return Frame(left, bottom, width, height, leftPadding=0, bottomPadding=0, rightPadding=0, topPadding=0)


def paragraph_of(text: str, style: ParagraphStyle, bullet: str | None = None) -> Paragraph:
    """The only way into a paragraph, because reportlab reads markup there, and markup can load files."""
    return Paragraph(escape(fonts.printable(keep_units_together(text))), style, bulletText=bullet)
