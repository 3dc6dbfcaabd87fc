"""How a CRIF file is recognised, and where its columns are."""

from collections.abc import Sequence
from contextlib import suppress

from core.basics.errors import Refused
from solvwatch.files.common.jsonl import is_json_lines
from solvwatch.files.sources.grids import Cell, Sheet
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.headers import folded

_NAMES = (
    *("TradeID", "PortfolioID", "ProductClass", "RiskType", "Amount", "AmountCurrency", "AmountUSD"),
    *("EndDate", "ValuationDate", "IMModel", "CollectRegulations", "PostRegulations"),
)
_COLUMNS = {folded(name): name for name in _NAMES} | {
    "portfolio": "PortfolioID",
    "nettingset": "PortfolioID",
    "nettingsetid": "PortfolioID",
}
_ROWS_SEARCHED = 30


def column_names(row: Sequence[Cell]) -> list[str | None]:
    """The standard's spelling of each cell that names a column in use."""
    return [_COLUMNS.get(folded(str(cell))) for cell in row]


def header_index(sheet: Sheet) -> int | None:
    for index, row in enumerate(sheet.rows[:_ROWS_SEARCHED]):
        names = set(column_names(row))
        if "RiskType" in names and names & {"ProductClass", "AmountUSD", "AmountCurrency"}:
            return index
    return None


def is_crif(source: Source) -> bool:
    """What cannot be read is no CRIF; the reader of events then names the cause."""
    with suppress(OSError, Refused):
        if source.is_workbook:
            return any(header_index(sheet) is not None for sheet in source.sheets() if not sheet.hidden)
        if is_json_lines(source.head_text):
            return False
        lines = map(folded, source.head_text.splitlines()[:_ROWS_SEARCHED])
        return any("risktype" in line and "productclass" in line for line in lines)
    return False
