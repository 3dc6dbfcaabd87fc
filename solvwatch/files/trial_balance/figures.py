"""A row's balance in euros, debit positive."""

from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.common.options import DecimalMark
from solvwatch.files.sources.grids import cell_at, column_letters
from solvwatch.files.tables.numbers import Convention, unit_of
from solvwatch.files.trial_balance.balances import Amounts
from solvwatch.files.trial_balance.header import Row
from solvwatch.files.trial_balance.sides import CREDIT, DEBIT, Figure, figure_of, is_amount, side_of

_CENT = Decimal("0.01")
_MOST_DIGITS = 18


class Balance(NamedTuple):
    amount: Decimal
    has_side: bool
    unit: str | None = None


def convention_of(found: list[Amounts], rows: list[tuple[int, Row]], given: DecimalMark | None) -> Convention:
    texts = (
        (Phrase("cell {place}{number}", place=column_letters(column.place), number=number), figure.number)
        for amounts in found
        for number, row in rows
        for column in amounts.columns
        if (figure := figure_of(cell_at(row, column.place))) and isinstance(figure.number, str)
    )
    return Convention.of(given, texts)


class Figures:
    """`accounts` are the rows of accounts, which show how the list marks its sides."""

    def __init__(
        self, amounts: Amounts, accounts: list[Row], convention: Convention, factor: Decimal
    ) -> None:
        self.amounts, self._convention, self.factor = amounts, convention, factor
        self._signs: dict[int | None, set[bool]] = {DEBIT: set(), CREDIT: set(), None: set()}
        places = 0
        for row in accounts:
            try:
                for number, side in self._parts(row):
                    self._signs[side] |= {number > 0} if number else set()
                    places = max(places, -int(number.as_tuple().exponent))
            except Refused:
                continue  # named when the row is read
        self.is_marked = bool(amounts.credit or self._signs[DEBIT] or self._signs[CREDIT])
        self.is_signed = self.is_marked or False in self._signs[None]
        self.rounding = factor.scaleb(-places) if factor > 1 else Decimal(0)

    def has_amount(self, row: Row) -> bool:
        return any(is_amount(cell_at(row, column.place)) for column in self.amounts.columns)

    def balance(self, row: Row, is_account: bool = True) -> Balance | None:
        if not (parts := self._parts(row)):
            return None
        amount = sum((self._signed(number, side, is_account) for number, side in parts), Decimal(0))
        units = (unit_of(str(figure.number)) for figure in self._figures(row) if figure)
        return Balance(
            (amount * self.factor).quantize(_CENT, ROUND_HALF_UP),
            any(side for _, side in parts),
            next(filter(None, units), None),
        )

    def _signed(self, number: Decimal, side: int | None, is_account: bool) -> Decimal:
        if side is None:
            # A list may mark its credits alone.
            if number and is_account and self._signs[DEBIT]:
                raise Refused(Phrase("the balance has neither S nor H, as the others have; add its side"))
            return number
        if self.amounts.credit and True in self._signs[side]:
            return side * number  # a minus in one of two columns is a reversal
        if side == DEBIT and number < 0 and True in self._signs[DEBIT]:
            raise Refused(Phrase("the balance is both negative and marked as a debit; give it one side"))
        if self.amounts.credit and side == DEBIT:
            return number
        return side * abs(number)

    def _figures(self, row: Row) -> list[Figure | None]:
        return [figure_of(cell_at(row, column.place)) for column in self.amounts.columns]

    def _parts(self, row: Row) -> list[tuple[Decimal, int | None]]:
        marks = [cell for column in self.amounts.marks if (cell := cell_at(row, column.place)) != ""]
        parts = []
        by_column = (DEBIT, CREDIT) if self.amounts.credit else (None,)
        for figure, column_side in zip(self._figures(row), by_column, strict=True):
            if figure is None:
                continue
            number = self._convention.number(n) if isinstance(n := figure.number, str) else Decimal(n)
            if number.adjusted() > _MOST_DIGITS:
                raise Refused(Phrase("{number} is too large for a balance", number=quoted(figure.number)))
            if number and (odd := [mark for mark in marks if not side_of(mark)]):
                raise Refused(Phrase("the side {odd} is neither S nor H", odd=quoted(odd[0])))
            sides = {figure.side or column_side, *([] if column_side else map(side_of, marks))} - {None}
            if number and len(sides) > 1:
                raise Refused(Phrase("the balance is marked as both S and H"))
            parts.append((number, next(iter(sides), None)))
        return parts
