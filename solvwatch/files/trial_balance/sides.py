"""Debit and credit, as a cell marks them."""

import re
from decimal import Decimal
from typing import NamedTuple

from solvwatch.files.sources.grids import Cell, Formatted
from solvwatch.files.tables.numbers import readings

DEBIT, CREDIT = 1, -1

_MARKS = dict.fromkeys(("s", "soll", "d", "dr", "db", "debit", "+"), DEBIT) | dict.fromkeys(
    ("h", "haben", "c", "cr", "credit", "-"), CREDIT
)
_MARK = r"\(?(soll|haben|debit|credit|dr|db|cr|[shdc])\.?\)?"
_AFTER = re.compile(rf"(.*\d[\s)€*-]*(?:EUR)?)\s*{_MARK}(?:\s*(?:€|EUR))?", re.IGNORECASE)
_BEFORE = re.compile(rf"{_MARK}:?\s*((?:€|EUR)?[\s(-]*\d.*)", re.IGNORECASE)
_NOTHING = re.compile(r"[-–—_=*\s]*|[-–—]+[,.][-–—]+")


class Figure(NamedTuple):
    """A cell of an amount column, parted from its mark."""

    number: str | Decimal
    side: int | None = None


def side_of(cell: Cell) -> int | None:
    return _MARKS.get(cell.lower().strip(".()")) if isinstance(cell, str) else None


def figure_of(cell: Cell) -> Figure | None:
    """None for an empty cell, a dash or a ruled line."""
    if isinstance(cell, Decimal):
        return Figure(cell, side_of(cell.literal) if isinstance(cell, Formatted) else None)
    text = str(cell)
    if _NOTHING.fullmatch(text):
        return None
    if found := _AFTER.fullmatch(text):
        return Figure(found[1].strip(" *"), side_of(found[2]))
    if found := _BEFORE.fullmatch(text):
        return Figure(found[2], side_of(found[1]))
    return Figure(text.strip(" *"))


def is_amount(cell: Cell) -> bool:
    figure = figure_of(cell)
    return figure is not None and (isinstance(figure.number, Decimal) or bool(readings(figure.number)))
