"""What the publishers' tables share, also after a spreadsheet has saved them."""

import datetime as dt
import re
from collections.abc import Iterable

from core.basics.dates import FIRST_YEAR, LAST_YEAR
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.sources.grids import Cell, Rows
from solvwatch.files.sources.source import Source

HEADER_WITHIN_ROWS = 30
DASHES = frozenset("-\N{EN DASH}\N{EM DASH}\N{MINUS SIGN}")

_MONTH_NAMES = (
    "january januar",
    "february februar",
    "march märz mrz",
    "april",
    "may mai",
    "june juni",
    "july juli",
    "august",
    "september sept",
    "october oktober",
    "november",
    "december dezember",
)
_MONTHS = {
    spelling: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for spelling in (name, name[:3])
}
_MONTH = "|".join(_MONTHS)
_DAY, _YEAR = r"(?P<day>\d{1,2})", r"(?P<year>\d{4}|\d\d)"
_DATES = [
    re.compile(rf"(?<!\d){pattern}(?:[ T]00:00(?::00)?)?(?!\d)", re.IGNORECASE | re.ASCII)
    for pattern in (
        rf"(?P<year>\d{{4}})[-/._](?P<month>\d{{1,2}})[-/._]{_DAY}",
        rf"{_DAY}\.(?P<month>\d{{1,2}})\.{_YEAR}",
        rf"{_DAY}[-._ ]*(?P<month>{_MONTH})[-._ ]*{_YEAR}",
        rf"(?P<month>{_MONTH})\.? {_DAY},? (?P<year>\d{{4}})",
        r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)",
    )
]


def table_of(source: Source) -> Rows:
    """No rows for a workbook with several sheets in use: taking one would drop the others unseen."""
    used = [sheet.rows for sheet in source.sheets() if any(map(filled, sheet.rows))]
    return used[0] if len(used) == 1 else []


def filled(row: Iterable[Cell]) -> list[int]:
    return [column for column, cell in enumerate(row) if cell != ""]


def day_of(cell: Cell) -> dt.date:
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    text = " ".join(str(cell).split())
    for pattern in _DATES:
        if (match := pattern.fullmatch(text)) and (day := _day(match)):
            return day
    if re.fullmatch(r"\d\d?[-/]\d\d?[-/]\d{2,4}", text):
        raise Refused(
            Phrase("{cell} may put the day or the month first; write dates as 2026-12-31", cell=quoted(cell))
        )
    raise Refused(Phrase("{cell} is not a day such as 2026-12-31", cell=quoted(cell)))


def days_in(text: str) -> set[dt.date]:
    text = " ".join(text.split())
    return {day for pattern in _DATES for match in pattern.finditer(text) if (day := _day(match))}


def _day(match: re.Match[str]) -> dt.date | None:
    year = int(match["year"])
    if len(match["year"]) == 2:
        year = FIRST_YEAR + (year - FIRST_YEAR) % 100
    try:
        day = dt.date(year, _MONTHS.get(match["month"].lower()) or int(match["month"]), int(match["day"]))
    except ValueError:
        return None
    return day if FIRST_YEAR <= year <= LAST_YEAR else None


def is_remark(heading: Cell) -> bool:
    """A column of notes that someone has added to a download."""
    return (
        str(heading)
        .casefold()
        .startswith(("bemerk", "anmerk", "kommentar", "notiz", "remark", "comment", "note"))
    )
