"""The yearly report on A4."""

from collections.abc import Iterator
from itertools import count

from reportlab.lib.colors import Color, black
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.platypus import CondPageBreak, Flowable, Table

from alerts.letters import fonts
from alerts.letters.pdf import GREY, NOTE, SUBJECT, WIDTH, paragraph_of, styled
from solvwatch.reports.as_pdf import head_of, paper_pdf
from solvwatch.reports.yearly.chart import RED, RatioChart
from solvwatch.reports.yearly.content import YearlyReport
from solvwatch.reports.yearly.parts import Caution, Chart, Column, Grid, Heading, Row

_HEADING = ParagraphStyle("heading", SUBJECT, spaceBefore=5 * mm, spaceAfter=2 * mm)
_TEXT = ParagraphStyle("text", NOTE, allowWidows=0, spaceAfter=1.5 * mm)
_CAUTION = ParagraphStyle("caution", _TEXT, fontName=fonts.BOLD, textColor=RED)
_CELL = ParagraphStyle("cell", NOTE, fontSize=8, leading=10)
_ROOM_FOR_TEXT, _ROOM_FOR_CHART = 40 * mm, 85 * mm


def yearly_pdf(report: YearlyReport) -> bytes:
    return paper_pdf(report, lambda: [*head_of(report), *_content(report)])


def _content(report: YearlyReport) -> Iterator[Flowable]:
    numbers = count(1)
    for part, following in zip(report.parts, [*report.parts[1:], None], strict=True):
        match part:
            case Heading():
                # Kept with a long table as a whole, a heading would leave most of a page empty.
                yield CondPageBreak(_ROOM_FOR_CHART if isinstance(following, Chart) else _ROOM_FOR_TEXT)
                yield paragraph_of(f"{next(numbers)}. {part}", _HEADING)
            case Grid():
                yield _table(part)
            case Chart():
                yield RatioChart(part)
            case _:
                yield paragraph_of(part, _CAUTION if isinstance(part, Caution) else _TEXT)


def _cell(text: str, column: Column, row: Row) -> Flowable:
    style = ParagraphStyle(
        "cell",
        _CELL,
        fontName=fonts.BOLD if row.is_total else fonts.REGULAR,
        textColor=RED if row.is_adverse else black,
        alignment=TA_RIGHT if column.is_figure else TA_LEFT,
    )
    return paragraph_of(text, style)


def _table(grid: Grid) -> Table:
    head = Row([column.title for column in grid.columns], is_total=True)
    cells = [
        [_cell(text, column, row) for text, column in zip(row.cells, grid.columns, strict=True)]
        for row in (head, *grid.rows)
    ]
    style = styled(valign="TOP", leftpadding=3, rightpadding=3, toppadding=1.5, bottompadding=2.5)
    style.add("BACKGROUND", (0, 0), (-1, 0), Color(0.87, 0.87, 0.87))
    style.add("LINEBELOW", (0, 0), (-1, -1), 0.25, GREY)
    for place, column in enumerate(grid.columns[:-1]):
        if column.is_figure and not grid.columns[place + 1].is_figure:
            style.add("LEFTPADDING", (place + 1, 0), (place + 1, -1), 8)
    shares = sum(column.share for column in grid.columns)
    widths = [WIDTH * column.share / shares for column in grid.columns]
    return Table(cells, widths, style=style, repeatRows=1, spaceBefore=1.5 * mm, spaceAfter=3 * mm)
