"""What a regime's form consists of, before any figure is entered."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pkgutil import resolve_name
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Result
from solvwatch.regimes import REGIMES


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


class Retention(NamedTuple):
    rule: str
    notice: str
    period: str
    german: str
    is_reporting_date: Callable[[dt.date], bool]
    kept: Callable[[dt.date], list[dt.date]]
    """The reporting dates before a day whose reports must then be at hand."""


Sheets = Callable[..., None]
"""Adds sheets to the workbook of a report. It is given both."""


class Tables(NamedTuple):
    """What a workbook holds after the form."""

    of: Callable[[Day, Result], Sheets]
    hint: Phrase
    """For whoever asks for another format."""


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
    retention: Retention
    cautions: Callable[[Result], dict[str, str]] = lambda _: {}
    """By catchword, beyond those that every form has."""
    closing: Callable[[Result], list[Section]] = lambda _: []
    """Sections after the rows, with figures of their own."""
    disclosure: Tables | None = None
    warnings: Callable[[Result], list[Phrase]] = lambda _: []
    """For whoever writes it with the command."""


def form_named(regime: str) -> Form:
    if regime not in REGIMES:
        raise Refused(f"there is no report for the regime {regime!r}, only for {', '.join(REGIMES)}")
    form: Form = resolve_name(REGIMES[regime].form)
    return form


def form_of(result: Result) -> Form:
    return form_named(result.regime)
