"""Where the two sides of a balance sheet stand, and which of their columns hold this year's figures."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.grids import Cell, Sheet
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.numbers import readings
from solvwatch.files.tables.title import Period, Title, factor_of, period_in

ASSETS, LIABILITIES = "Aktivseite", "Passivseite"
MARKER = re.compile(r"(?:([A-H])|([IVX]{1,4})|(\d\d?))[.)](?!\d)\s*|[a-h]\)\s*")

_SIDE = re.compile(r"(?:(aktiv)|passiv)(?:a|seite|en)(?:bilanz.*|zum\d+|per\d+|int?eur(?:o)?|t?eur(?:o)?)?")
_SECTION = re.compile(r"\w?(anlagevermoegen|umlaufvermoegen|eigenkapital|verbindlichkeiten)")
_ACCOUNT = re.compile(r"\d{3,}(\s+[^\W\d].*)?")
_EARLIER = re.compile(r"vorjahr|vj|vorperiode|vergleich")
_NO_FIGURE = re.compile(r"anhang|^tz|^ziffer|^note|veraender|abweich|differenz|anteil|prozent|^vh$|^plan")
_YEAR = re.compile(r"(?:\D*\s)?(20\d\d)(?:\s\D*)?")
_NOTHING = re.compile(r"[-–—]+(,-+)?")
_HEADER_WORD = re.compile(r"t?eur(o)?|.*jahr.*|vj|gj|betrag|saldo|posten|position|bezeichnung|nr")

Row = tuple[int, list[Cell]]


class Printed(NamedTuple):
    """A row's words, and its figures of this year from left to right."""

    row: int
    text: str
    figures: list[Cell]
    is_blank: bool
    """It has no figure in any year, so its words may go on in the next row."""


class Side(NamedTuple):
    name: str
    sheet: Sheet
    title: Title
    rows: list[Printed]


def side_named(cell: Cell) -> str | None:
    found = _SIDE.fullmatch(folded(cell)) if isinstance(cell, str) and len(cell) < 60 else None
    return None if found is None else ASSETS if found[1] else LIABILITIES


def is_balance_sheet(sheet: Sheet) -> bool:
    """A trial balance may have the same headings, but it numbers its accounts."""
    rows = sheet.rows[:400]
    texts = [cell for row in rows for cell in row if isinstance(cell, str) and cell]
    if not any(map(side_named, [*texts, sheet.name or ""])):
        return False
    firsts = (next((cell for cell in row if cell != ""), "") for row in rows if any(row[:1] + row[1:2]))
    accounts = sum(bool(_ACCOUNT.fullmatch(str(cell))) for cell in firsts)
    return accounts < 3 and any(_SECTION.fullmatch(folded(text)) for text in texts)


def sides_of(sheet: Sheet) -> Iterator[Side]:
    """One below the other, or beside each other. A side's name may be repeated on each page."""
    starts: dict[str, tuple[int, int]] = {}
    for number, row in enumerate(sheet.rows, 1):
        for place, cell in enumerate(row):
            if name := side_named(cell):
                starts.setdefault(name, (number, place))
    if not starts and (name := side_named(sheet.name or "")):
        starts[name] = (1, 0)
    rows = list(enumerate(sheet.rows, 1))
    ordered = sorted(starts.items(), key=lambda start: start[1])
    beside = len(ordered) == 2 and ordered[0][1][0] == ordered[1][1][0]
    top: list[Row] = []
    for index, (name, (number, place)) in enumerate(ordered):
        last = index == len(ordered) - 1
        if beside:
            split = _split(rows[number:], ordered[1][1][1])
            own = [(n, row[split:] if last else row[:split]) for n, row in rows]
        else:
            own = rows[number - 1 if index else 0 : None if last else ordered[1][1][0] - 1]
        first = next((at for at, (_, row) in enumerate(own) if any(map(_begins_section, row))), len(own))
        head, body = own[:first], own[first:]
        headers = _headers(head) or (_headers(top) if not beside else {})
        top = top or head
        above = [row for n, row in rows if n < ordered[0][1][0] or (n, row) in head]
        yield Side(name, sheet, *_read(above, headers, body, place))


def _split(rows: Sequence[Row], named_at: int) -> int:
    """The name of the right side may stand over its figures, not over its first column."""
    for _, row in rows:
        for place, cell in enumerate(row):
            if isinstance(cell, str) and re.fullmatch(r"a?eigenkapital", folded(cell)):
                numbered = place and isinstance(before := row[place - 1], str) and MARKER.fullmatch(before)
                return min(named_at, place - bool(numbered))
    return named_at


def _begins_section(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SECTION.fullmatch(folded(cell)) or re.match(r"A[.)]", cell))


def _headers(head: Sequence[Row]) -> dict[int, str]:
    """From the rows that name columns; a title stands alone in its row."""
    headers: dict[int, str] = {}
    for _, row in head:
        filled = [(place, _words(cell)) for place, cell in enumerate(row) if cell != ""]
        if len(filled) > 1 or (filled and filled[0][0] and _HEADER_WORD.fullmatch(folded(filled[0][1]))):
            for place, text in filled:
                if not side_named(text) and not re.search(r"bilanz (zum|per)|seite \d", text.lower()):
                    headers[place] = f"{headers.get(place, '')} {text}".strip()
    return headers


def _words(cell: Cell) -> str:
    return f"{cell:%d.%m.%Y}" if isinstance(cell, dt.date) else str(cell)


def _period(header: str) -> Period | None:
    if (period := period_in(header)) is None and (year := _YEAR.fullmatch(header)):
        period = Period(*[dt.date(int(year[1]), 12, 31)] * 2)
    return period


def _is_figure(cell: Cell) -> bool:
    if isinstance(cell, str):
        return not MARKER.fullmatch(cell) and bool(readings(cell) or _NOTHING.fullmatch(cell))
    return isinstance(cell, Decimal)


def _read(
    above: list[list[Cell]], headers: dict[int, str], body: list[Row], named_at: int
) -> tuple[Title, list[Printed]]:
    body = [(n, row) for n, row in body if not any(map(side_named, row)) and not _repeats(row, headers)]
    labels = min((_last_word(row) for _, row in body if _last_word(row) >= 0), default=named_at)
    used = sorted({p for _, row in body for p, cell in enumerate(row) if p > labels and _is_figure(cell)})
    current, period = _this_year(used, headers)
    lines = [[cell for cell in row if _words(cell) not in " ".join(headers.values())] for row in above]
    title = Title.of(lines)
    units = {factor_of(headers[place]) for place in current if re.search("(?i)eur|€", headers.get(place, ""))}
    if len(units) > 1:
        raise Refused(Phrase("this year's columns of the balance sheet are in different units"))
    rows = []
    for number, row in body:
        words = [
            f"{cell}." if isinstance(cell, Decimal) else str(cell)
            for place, cell in enumerate(row[: min(current, default=None)])  # remarks follow the figures
            if cell != "" and (place <= labels or (place not in used and not _is_figure(cell)))
        ]
        cells = [row[place] for place in current if place < len(row) and row[place] != ""]
        figures = [Decimal(0) if _NOTHING.fullmatch(str(cell)) else cell for cell in cells]
        if words or figures:
            blank = not any(place < len(row) and row[place] != "" for place in used)
            rows.append(Printed(number, " ".join(" ".join(words).split()), figures, blank))
    return Title(title.period or period, units.pop() if units else title.factor), rows


def _repeats(row: list[Cell], headers: dict[int, str]) -> bool:
    filled = [(place, _words(cell)) for place, cell in enumerate(row) if cell != ""]
    return all(text in headers.get(place, "").split() or text == headers.get(place) for place, text in filled)


def _last_word(row: list[Cell]) -> int:
    """The column of a row's label, unless it is only a page's title."""
    words = [p for p, cell in enumerate(row) if isinstance(cell, str) and re.search(r"[a-zäöü]{4}", cell)]
    return words[0] if words else -1


def _this_year(used: list[int], headers: dict[int, str]) -> tuple[list[int], Period | None]:
    """A year may have an inner column for items and an outer one for their sums."""
    figures = [
        place
        for place in used
        if "%" not in headers.get(place, "") and not _NO_FIGURE.search(folded(headers.get(place, "")))
    ]
    periods = {place: period for place in figures if (period := _period(headers.get(place, "")))}
    latest = max(periods.values(), default=None)
    years = {place: folded(headers.get(place, "")) for place in figures}
    dated = {
        place: _EARLIER.search(header) is None and periods.get(place, latest) == latest
        for place, header in years.items()
        if place in periods or _EARLIER.search(header) or re.search("jahr|gj", header)
    }
    if len(figures) > 1 and all(dated.values()) and len(dated) != 1:
        raise Refused(
            Phrase(
                "the balance sheet has several columns of figures, and their headers do not tell the "
                "years apart; head them Geschäftsjahr and Vorjahr, or with their dates"
            )
        )

    def is_current(place: int) -> bool:
        # A merged header stands over the first of its columns.
        return next((dated[each] for each in reversed(dated) if each <= place), True)

    return list(filter(is_current, figures)), latest
