"""LV 1 and LV 2 as one table. Their row numbers overlap, so each row names its form."""

from collections.abc import Iterator

from solvwatch.reports.as_csv import paper_csv
from solvwatch.reports.content import LABEL_HEADING, NUMBER_HEADING
from solvwatch.reports.german_csv import Cells
from solvwatch.reports.liquidity import layout
from solvwatch.reports.liquidity.content import LiquidityReport


def liquidity_csv(report: LiquidityReport) -> bytes:
    control, *bands = (f"{name} ({layout.UNIT})" for name in (layout.CONTROL_HEADING, *layout.BAND_NAMES))
    names = zip(layout.COLUMN_NUMBERS, (control, layout.WEIGHT_HEADING, *bands), strict=True)
    return paper_csv(
        report, ["Vordruck", NUMBER_HEADING, LABEL_HEADING, *map(" ".join, names)], _rows(report)
    )


def _rows(report: LiquidityReport) -> Iterator[Cells]:
    for page, rows in (*report.lv_1, report.lv_2):
        for line, cells in rows:
            # A heading goes without its number, which its sum has too: a look-up must find the figures.
            number = "" if line.is_heading else line.number
            yield page.code, number, line.label, *("" if cell is None else cell for cell in cells)
