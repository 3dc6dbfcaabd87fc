"""Where a trial balance's header is, and what each of its columns holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise, zip_longest
from typing import Self

from core.events.positions import Position
from solvwatch.files.sources.grids import Cell, Sheet, cell_at
from solvwatch.files.tables.cells import text_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import folded, target_of
from solvwatch.files.tables.layout import filled_rows
from solvwatch.files.tables.ledger import IGNORE, Ledger
from solvwatch.files.tables.title import period_in
from solvwatch.files.trial_balance.sides import is_amount

_ROWS_SEARCHED = 40
_ACCOUNT = re.compile(
    r"(sach|hauptbuch|fibu|bilanz|gl|ledger|nominal)?(konto|konten|kto|account|acct|acc)"
    r"(nr|nummer|no|number|code|id)?|sachkto|sako"
)
_NAME = re.compile(
    r"(sach)?(konto|konten|kto|account)?(bezeichnung|bez|beschriftung|beschreibung|name|text|kurztext|langtext"
    r"|description|title)(deskontos)?"
)
_HEADER_WORD = re.compile(
    r"saldo|salden|soll|haben|debit|credit|balance|umsatz|umsätze|verkehrs|vortrag|eröffnung|anfang|bestand"
    r"|betrag|jahr|monat|periode|opening|closing|kumul|\b(eb|s|h|dr|cr|t?eur|euro|wert)\b|€",
    re.IGNORECASE,
)

Row = list[Cell]


def field_of(column: Column) -> str | None:
    """The field of a position that the column is named after."""
    target = None if column.field == IGNORE else target_of(Position, column.field)
    return str(target.path[0]) if target else None


def names_account(cell: Cell) -> bool:
    return isinstance(cell, str) and _ACCOUNT.fullmatch(folded(cell)) is not None


@dataclass
class Header:
    sheet: Sheet
    first: int
    row: int
    """The one that names the account column. Rows are counted from 1."""
    last: int
    columns: list[Column]
    account: Column

    @classmethod
    def candidates(cls, sheet: Sheet, ledger: Ledger) -> Iterator[Self]:
        for number, row in islice(filled_rows(sheet), _ROWS_SEARCHED):
            own = [Column(n, text, ledger.renamed(text)) for n, text in enumerate(map(_text, row))]
            if (
                account := _account_column(own, ledger, sheet.rows[number : number + _ROWS_SEARCHED])
            ) is None:
                continue
            first = number - (number > 1 and _continues(sheet.rows[number - 2], account.place, above=True))
            last = number
            while last < min(len(sheet.rows), number + 2) and _continues(sheet.rows[last], account.place):
                last += 1
            columns = [
                # The mapping file may know a column by one of its header's rows.
                Column(n, text, own[n].field if _is_renamed(own, n) else ledger.renamed(text))
                for n, text in enumerate(_joined(sheet.rows[first - 1 : last]))
            ]
            yield cls(sheet, first, number, last, columns, account)

    @property
    def title_rows(self) -> list[Row]:
        return self.sheet.rows[: self.row - 1]

    @cached_property
    def name(self) -> Column | None:
        others = [column for column in self.columns if column.place != self.account.place]
        renamed = (column for column in others if column.field == "name")
        named = (
            column
            for column in others
            if column.field in (column.header, IGNORE)
            and (_NAME.fullmatch(folded(column.header)) or folded(column.header) in ("konto", "account"))
        )
        return next(renamed, None) or next(named, None)

    def body(self) -> list[tuple[int, Row]]:
        return [(number, row) for number, row in filled_rows(self.sheet) if number > self.last]


def _text(cell: Cell) -> str:
    return " ".join(text_of(cell).split())


def _is_renamed(columns: list[Column], place: int) -> bool:
    return place < len(columns) and columns[place].field != columns[place].header


def _account_column(columns: list[Column], ledger: Ledger, below: list[Row]) -> Column | None:
    if ledger.account_column:
        return next((c for c in columns if folded(c.header) == folded(ledger.account_column)), None)
    ids = [column for column in columns if field_of(column) == "id"]
    named = [column for column in columns if column.field == column.header and names_account(column.header)]
    # Of "Konto" and "Konto-Nr.", the first holds the name.
    named.sort(key=lambda column: -len(folded(column.header)))
    ranked = [column for column in ids if column.field != column.header] + named + ids
    numbered = (c for c in ranked if any(re.match(r"\W*\d", _text(cell_at(row, c.place))) for row in below))
    return next(numbered, next(iter(ranked), None))


def _continues(row: Row, account: int, above: bool = False) -> bool:
    """Whether a row next to the header is part of it."""
    texts = [_text(cell) for cell in row[account + 1 :] if cell != ""]
    if any(map(is_amount, texts)) or folded(_text(cell_at(row, account))) not in ("", "nr", "nummer", "no"):
        return False
    if above and (
        any(cell != "" for cell in row[:account]) or re.search("liste|SuSa|trial", " ".join(texts))
    ):
        return False
    if len(texts) == 1 and cell_at(row, account + 1) != "":
        return False  # a heading, in the column of the names
    return any(_HEADER_WORD.search(text) or (not above and period_in(text)) for text in texts)


def _joined(rows: list[Row]) -> list[str]:
    """A cell that is merged across columns stands in the first of them, and heads them all."""
    texts = [list(map(_text, column)) for column in zip_longest(*rows, fillvalue="")]
    for before, column in pairwise(texts):
        for level in range(len(rows) - 1):
            if column[level]:
                break
            if any(column[level + 1 :]) and any(before[level + 1 :]):
                column[level] = before[level]
    return [" ".join(filter(None, column)) for column in texts]
