"""The figures of one disclosure table, and how they are rounded, added up and tied to the result."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from core.basics.exact import money, to_cents
from core.engine.result import Result

Amount = Fraction | None
"""In euro cents, unrounded; None where an input is missing."""
Cell = Decimal | str | None
"""None is unknown, and "" does not apply."""
NOTHING = Fraction(0)


class Column(NamedTuple):
    heading: str
    unit: str = "EUR"


class Entry(NamedTuple):
    label: str
    cells: Sequence[Cell]
    is_total: bool = False
    is_indented: bool = False


@dataclass(frozen=True)
class Table:
    heading: str
    """Of the labels."""
    columns: Sequence[Column]
    entries: Sequence[Entry]
    notes: Sequence[str] = ()


REQUIREMENT, VALUE = Column("Eigenkapitalanforderung"), Column("Positionswert")


def total(amounts: Iterable[Amount]) -> Amount:
    listed = list(amounts)
    return None if None in listed else sum(filter(None, listed), NOTHING)


def percent(part: Amount, whole: Amount) -> Cell:
    if part is None or whole is None:
        return None
    return money(part * 100 * 100 / whole) if whole else ""


def added(cells: Iterable[Cell]) -> Decimal | None:
    """Totals add the rounded figures, so that a table adds up as the form does."""
    figures = (cell for cell in cells if not isinstance(cell, str))
    return money(total(None if cell is None else Fraction(to_cents(cell)) for cell in figures))


def entry(label: str, *amounts: Amount) -> Entry:
    return Entry(label, [money(amount) for amount in amounts])


def sum_of(entries: Sequence[Entry], label: str = "Summe") -> Entry:
    return Entry(label, [added(cells) for cells in zip(*(each.cells for each in entries), strict=True)], True)


def summed(heading: str, columns: Sequence[Column], entries: Sequence[Entry], *notes: str) -> Table | None:
    """A table that ends with its sum. None without entries."""
    return Table(heading, columns, [*entries, sum_of(entries)], list(notes)) if entries else None


def tied(last: Entry, result: Result, rows: Sequence[str], label: str = "") -> list[Entry]:
    """A total, then the rows of the result that its last cell stands for."""
    ours, theirs = last.cells[-1], added(result.rows[row] for row in rows)
    blank = [""] * (len(last.cells) - 1)
    named = label or f"{'Zeile' if len(rows) == 1 else 'Zeilen'} {', '.join(rows)}"
    stated = Entry(f"Laut Übersicht, {named}", [*blank, theirs])
    if not isinstance(ours, Decimal):
        return [last]
    if theirs is None or ours == theirs:
        return [last, stated]
    return [last, Entry("Rundungsdifferenz", [*blank, added([theirs, ours.copy_negate()])]), stated]
