"""What a regime's form consists of, before any figure is entered."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from core.engine.result import Result


@dataclass(frozen=True)
class Line:
    """Without a number and a value it only introduces the lines below it."""

    number: str
    label: str
    is_total: bool = False
    is_indented: bool = False
    unit: str = "EUR"
    value: Decimal | str = ""
    """Of a line without a number, which has no row in the result."""


@dataclass(frozen=True)
class Section:
    heading: str
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Form:
    code: str
    title: str
    legal_basis: str
    value_heading: str
    sections: tuple[Section, ...]
    not_applicable: Callable[[Result], set[str]]
    """The rows that are null by right, and not for lack of an input."""
    remarks: Callable[[Result], list[str]]
    cautions: Callable[[Result], dict[str, str]] = lambda _: {}
    """By catchword, beyond those that every form has."""
    closing: Callable[[Result], list[Section]] = lambda _: []
    """Sections after the rows, with figures of their own."""
    has_disclosure: bool = False
    """Whether the workbook holds the disclosure tables too."""
