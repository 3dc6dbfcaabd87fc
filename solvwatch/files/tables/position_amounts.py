"""The amount of a position's row: the column that it stands in, and its sign."""

import re
from collections.abc import Iterator
from decimal import Decimal

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.positions import Position
from solvwatch.files.common.records import Fault, Question
from solvwatch.files.sources.grids import Cell, Formatted
from solvwatch.files.tables import amounts
from solvwatch.files.tables.cells import value_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import Holds, Shape, folded, target_of
from solvwatch.files.tables.layout import BadRow, Layout, cell_at, texts_at
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.list_forms import OPEN_ITEMS, Role
from solvwatch.files.tables.list_settings import BALANCE_COLUMN
from solvwatch.files.tables.numbers import Convention, readings
from solvwatch.files.tables.title import without_dates

_NUMBER = Shape(Holds.NUMBER)
_SIDES = {"s": 1, "soll": 1, "h": -1, "haben": -1}


def is_figure(text: str) -> bool:
    return bool(readings(text.rstrip("SHsh"))) or folded(text) in _SIDES


class PositionAmounts:
    def __init__(self, layout: Layout, ledger: Ledger, convention: Convention, wanted: str) -> None:
        self._layout, self._ledger, self._convention, self._form = layout, ledger, convention, layout.form
        self._wanted = wanted
        self._with = {role: layout.with_role(role) for role in Role}
        self.columns = [column for column in layout.columns if column.states("amount")]

    def choose(self) -> Iterator[Fault | Question]:
        layout, candidates = self._layout, self._with[Role.AMOUNT]
        wanted = folded(self._wanted or self._ledger.balance_column)
        answered = [
            column
            for column in layout.with_role(Role.AMOUNT, Role.LEFT_OUT, Role.DEBIT)
            if wanted in (folded(column.header), folded(column.label))
        ]
        if self._wanted and not answered and not self.columns:
            yield Fault(
                layout.file,
                None,
                Phrase(
                    "{balance_column}: no column is called {wanted}",
                    balance_column=BALANCE_COLUMN,
                    wanted=quoted(self._wanted),
                ),
            )
        elif candidates and not self.columns:
            filled = [
                each for each in candidates if any(cell_at(row, each) != "" for _, row in layout.rows())
            ]
            headers = {column.place: without_dates(column.field) for column in filled or candidates[:1]}
            places, is_sure = amounts.contenders(headers, self._form)
            rivals = [column for column in candidates if column.place in places]
            if not (answered or is_sure or self._take_turns(rivals)):
                yield from self._ask(rivals if len(rivals) > 1 else filled or rivals)
            self.columns = answered[:1] or rivals
        elif not self.columns:
            self.columns = answered[:1]

    def _take_turns(self, columns: list[Column]) -> bool:
        """Each is a name of the amount, and no row fills two."""
        return all(target_of(Position, column.field) for column in columns) and all(
            sum(cell_at(row, column) != "" for column in columns) < 2 for _, row in self._layout.rows()
        )

    def _ask(self, rivals: list[Column]) -> Iterator[Fault | Question]:
        headers = tuple(column.header for column in rivals)
        if len(set(map(folded, headers))) < len(headers):
            headers = tuple(column.label for column in rivals)
        cause = Phrase(
            "it is not clear that the book value stands in {quoted}; name its column in the "
            "mapping file, as [table] {balance_column}",
            quoted=Phrase.joined(Phrase(" or in "), map(quoted, headers)),
            balance_column=BALANCE_COLUMN,
        )
        yield self._layout.fault(self._layout.header_row, cause)
        yield Question(self._layout.file, BALANCE_COLUMN, headers)

    def of(self, row: list[Cell]) -> Decimal | None:
        """As printed; a tenant's credit is negative."""
        column = next((each for each in self.columns if cell_at(row, each) != ""), None)
        if column:
            return self._signed(row, column)
        sides = [] if self.columns else self._with[Role.DEBIT] + self._with[Role.CREDIT]
        parts = [
            self.number(cell, side) * (1 if side.role is Role.DEBIT else -1)
            for side in sides
            if (cell := cell_at(row, side)) != ""
        ]
        return sum(parts, Decimal(0)) if parts else None

    def _signed(self, row: list[Cell], column: Column) -> Decimal:
        cell, side = cell_at(row, column), "".join(texts_at(row, self._with[Role.SIDE])[:1])
        if self._form is OPEN_ITEMS and (marked := re.fullmatch(r"(.*[\d€]) ?([SHsh])", str(cell))):
            cell, side = marked[1], marked[2]
        elif self._form is OPEN_ITEMS and isinstance(cell, Formatted):
            side = cell.literal if folded(cell.literal) in _SIDES else side
        number = self.number(cell, column)
        if side and folded(side) not in _SIDES:
            raise BadRow(Phrase("{side} is neither S nor H", side=quoted(side)), self._with[Role.SIDE][0])
        return abs(number) * _SIDES[folded(side)] if side else number

    def number(self, cell: Cell, column: Column) -> Decimal:
        try:
            number: Decimal = value_of(cell, _NUMBER, "amount", self._convention)
        except Refused as refusal:
            raise BadRow.of(refusal, column) from None
        return number
