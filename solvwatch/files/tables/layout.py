"""Where the table on a sheet begins, and what its columns are."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Self

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.catalogue import BY_TYPE, MODELS
from core.events.positions import Position
from solvwatch.files.common.records import Fault, FaultCode, code_of
from solvwatch.files.sources.grids import Cell, LineRows, Sheet, column_letters
from solvwatch.files.tables.amounts import without_preposition
from solvwatch.files.tables.cells import ITEM_SEPARATOR, known_as, text_of
from solvwatch.files.tables.columns import (
    Column,
    columns_of,
    for_any_type,
    for_positions,
    is_known,
    resembled,
    with_instalment,
)
from solvwatch.files.tables.headers import folded, is_field, target_of
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.list_forms import DEBTS, OPEN_ITEMS, ListForm, Role, form_for, form_of
from solvwatch.files.tables.numbers import Ambiguous
from solvwatch.files.tables.rent_columns import for_rents, has_next_date, shows_rents
from solvwatch.files.tables.title import without_dates

_ROWS_SEARCHED = 30
_ROWS_SAMPLED = 200
_FEWEST_FIELDS = 2
_BANK = re.compile(r"bank\b|sparkasse|\bAG\b", re.IGNORECASE)
_AGE_BAND = re.compile(r"\d\+? ?(tag|tg\b|monat|day)|^(>|über) ?\d", re.IGNORECASE)
_FIGURES = (Role.AMOUNT, Role.DEBIT, Role.CREDIT, Role.PAYMENT, Role.ANNUITY)


def texts_at(row: list[Cell], columns: list[Column]) -> list[str]:
    texts = (text_of(cell_at(row, column)) for column in columns)
    return [text.removeprefix('="').removesuffix('"') for text in texts if text]


def filled_rows(sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    return ((number, row) for number, row in enumerate(sheet.rows, 1) if any(cell != "" for cell in row))


def cell_at(row: list[Cell], column: Column | None) -> Cell:
    return row[column.place] if column and column.place < len(row) else ""


class BadRow(Exception):
    def __init__(
        self, cause: Phrase, column: Column | None = None, whole: bool = False, kind: FaultCode | None = None
    ) -> None:
        self.cause, self.column, self.whole, self.kind = cause, column, whole, kind

    @classmethod
    def of(cls, refusal: Refused, column: Column) -> Self:
        return cls(Phrase.of(refusal), column, isinstance(refusal, Ambiguous), code_of(refusal))

    def fault(self, file: str, row: int) -> Fault:
        label = self.column.label if self.column else None
        return Fault(file, row, self.cause, label, self.whole, "row", self.kind)


@dataclass
class Layout:
    file: str
    sheet: Sheet
    header_row: int
    columns: list[Column]
    form: ListForm | None = None
    holds_rents: bool = False

    @classmethod
    def find(cls, file: str, sheet: Sheet, ledger: Ledger) -> Self | None:
        """The header is the first of the rows that name the most known columns."""

        def named(numbered: tuple[int, list[Cell]]) -> int:
            return sum(is_known(ledger.renamed(cell)) for cell in set(numbered[1]) if isinstance(cell, str))

        best = max(islice(filled_rows(sheet), _ROWS_SEARCHED), key=named, default=(0, []))
        if named(best) < _FEWEST_FIELDS:
            return None
        layout = cls(file, sheet, best[0], columns_of(list(map(text_of, best[1])), ledger))
        is_named_so = known_as(sheet.name or "", "type") == "rent" and has_next_date(layout.columns)
        if (is_named_so or shows_rents(layout.columns)) and not layout.stating("type"):
            layout.holds_rents = True
            layout.columns = for_any_type(for_rents(layout.columns), layout._sample)
        elif layout._holds_positions_only(ledger):
            layout.form = layout._form_shown(ledger) or layout._form_by_default(ledger)
            wording = None if layout._names_fields_only() else layout.form
            layout.columns = for_positions(layout.columns, wording, ledger, layout._sample)
        else:
            layout.columns = for_any_type(with_instalment(layout.columns), layout._sample)
        return layout

    def _holds_positions_only(self, ledger: Ledger) -> bool:
        """In a list, a column `Typ` may hold the product instead of the event's type."""
        defaults = (str(value) for name, value in ledger.defaults.items() if folded(name) in ("type", "typ"))
        stated = {self.type_by_name() or next(defaults, "position")}
        if column := self.stating("type"):
            stated |= self._types_in(column)
        # Open items are often of the type Miete.
        others = {None} if has_next_date(self.columns) else {None, "rent"}
        return {known_as(text, "type") for text in stated} - others == {"position"}

    def _types_in(self, column: Column) -> set[str]:
        rows = self.sheet.rows
        if isinstance(rows, LineRows):
            texts = rows.distinct(column.place, self.header_row) - {""}
            if texts.isdisjoint(cell_at(row, column) for row in self.title_rows()):
                return texts
        return {text_of(cell_at(row, column)) for _, row in self.rows()}

    def _form_shown(self, ledger: Ledger) -> ListForm | None:
        """A whole book is no list, though it has a column for rates or ISINs."""
        bare = (without_preposition(without_dates(column.field)) for column in self.columns)
        headers = [*(column.header for column in self.columns), *bare]
        form = form_of(self.title_lines(), (c.header for c in self.columns), ledger.gives_debtor)
        if (owed := form_of(self.title_lines(), headers, ledger.gives_debtor)) in DEBTS:
            form = owed  # also by headers with a unit or a date, or as the mapping file renames them
        if form and form is not OPEN_ITEMS and (column := self.stating("kind")):
            stated = {known_as(text, "kind") for text in self._sample(column)} - {None}
            taken = ("loan",) if form in DEBTS else ()
            return form if stated <= {*form.kinds, "bond", "covered_bond", *taken} else None
        return form

    def _form_by_default(self, ledger: Ledger) -> ListForm | None:
        if self.stating("id") or self.stating("kind") or ledger.has_accounts:
            return None
        given = (text_of(value) for name, value in ledger.defaults.items() if folded(name) in ("kind", "art"))
        return form_for(known_as(next(given, ""), "kind") or "")

    def _names_fields_only(self) -> bool:
        """Such a table means by each header just the field, also under a list's title."""
        if self.form in DEBTS:
            return False
        used = [column for column in self.columns if column.role is not Role.IGNORED]
        is_named = self.stating("name") and self.form is OPEN_ITEMS
        institute = self.stating("entity")
        is_of_bank = (
            institute
            and not self.stating("counterparty")
            and any(_BANK.search(text) for text in self._sample(institute))
        )
        are_fields = all(target_of(Position, column.field) for column in used)
        return are_fields and self.stating("id") is not None and not is_named and not is_of_bank

    def _sample(self, column: Column) -> Iterator[str]:
        cells = (cell_at(row, column) for _, row in islice(self.rows(), _ROWS_SAMPLED))
        return (text_of(cell) for cell in cells if cell != "")

    def stating(self, field: str) -> Column | None:
        return next((column for column in self.columns if column.states(field)), None)

    def with_role(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def title_rows(self) -> list[list[Cell]]:
        return self.sheet.rows[: self.header_row - 1]

    def title_lines(self) -> list[str]:
        """With the sheet's name."""
        return [*(" ".join(map(text_of, row)) for row in self.title_rows()), self.sheet.name or ""]

    def fault(self, row: int, cause: Phrase, column: Column | None = None) -> Fault:
        """Of the table as a whole, so that skipping the row is no way out."""
        return Fault(self.file, row, cause, column.label if column else None, whole=True, unit="row")

    def heads(self) -> list[list[Cell]]:
        """The header and the title, which a printed list repeats on each page."""
        return [row for row in self.sheet.rows[: self.header_row] if any(row)]

    def rows(self) -> Iterator[tuple[int, list[Cell]]]:
        """Without the heads."""
        heads = self.heads()
        return (row for row in filled_rows(self.sheet) if row[0] > self.header_row and row[1] not in heads)

    def header_faults(self) -> Iterator[Fault]:
        seen = set()
        for column in self.with_role(Role.FIELD, Role.UNCLEAR):
            if column.role is Role.UNCLEAR or not is_field(column.field):
                like = resembled(column.field)
                doubt = (
                    Phrase("did you mean {like}? Give", like=like)
                    if like
                    else Phrase("it may bear on the amounts. Give")
                )
                cause = Phrase(
                    "unknown column; {doubt} it a field's name, or rename or ignore it in the mapping file",
                    doubt=doubt,
                )
                yield self.fault(self.header_row, cause, column)
            elif folded(column.field) in seen:
                yield self.fault(self.header_row, Phrase("the column appears twice"), column)
            seen.add(folded(column.field))
        yield from self._ageing_faults()
        width = len(self.columns) - len(self.with_role(Role.IGNORED))
        for number, row in enumerate(self.title_rows(), 1):
            if sum(cell != "" for cell in row) >= max(width, 3):
                cause = Phrase(
                    "this is too full for a title, but the header is in row {header_row}",
                    header_row=self.header_row,
                )
                yield self.fault(number, Phrase("{cause}; keep one table on a sheet", cause=cause))

    def _ageing_faults(self) -> Iterator[Fault]:
        """Left out, its columns would hide the arrears."""
        is_dated = self.stating("maturity_date") or self.stating("past_due_since")
        if self.form is OPEN_ITEMS and not (is_dated or self.with_role(Role.DAYS_OVERDUE)):
            bands = [column for column in self.with_role(Role.LEFT_OUT) if _AGE_BAND.search(column.header)]
            cause = Phrase("a list by age bands is not read; export the open items with their due dates")
            yield from (self.fault(self.header_row, cause, column) for column in bands[:1])

    def type_by_name(self) -> str | None:
        """The type that the sheet is named after, unless its columns fit positions better."""
        if self.holds_rents:
            return "rent"
        if (named := known_as(self.sheet.name or "", "type")) in (None, "rent"):
            return None
        assert named
        fitting, as_position = (
            sum(target_of(BY_TYPE[type], column.field) is not None for column in self.columns)
            for type in (named, "position")
        )
        return named if named == "trade" or fitting >= as_position else None

    def number_texts(self) -> Iterator[tuple[str, str]]:
        """The place and text of every number that is written as text, and with more than digits."""
        numeric = [
            column.place
            for column in self.with_role(Role.FIELD)
            if any((found := target_of(model, column.field)) and found.shape.has_decimals for model in MODELS)
        ] + [column.place for column in self.with_role(*_FIGURES)]
        for number, row in self.rows():
            for place in numeric:
                cell = row[place] if place < len(row) else ""
                if isinstance(cell, str) and cell and not cell.isdigit() and not cell.startswith(("[", "{")):
                    for item in ITEM_SEPARATOR.split(cell):
                        yield (
                            Phrase("cell {place}{number}", place=column_letters(place), number=number),
                            item.replace(":", "=").rpartition("=")[2].rstrip("SHsh"),
                        )
