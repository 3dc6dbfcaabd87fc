"""What a yearly report is made of, and how it writes days."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from alerts.basics import german
from core.basics.dates import ONE_DAY
from solvwatch.reports.yearly.course import Course

NONE = "–"
_RUNS_LISTED = 12


class Heading(str):
    __slots__ = ()


class Caution(str):
    """A paragraph that the reader must not overlook."""

    __slots__ = ()


class Column(NamedTuple):
    title: str
    share: int
    """Of the width."""
    is_figure: bool = False


class Row(NamedTuple):
    cells: list[str]
    is_adverse: bool = False
    is_total: bool = False


@dataclass(frozen=True)
class Grid:
    columns: list[Column]
    rows: list[Row]


@dataclass(frozen=True)
class Chart:
    course: Course
    limit: Decimal
    unit: str


Part = str | Grid | Chart


def runs(days: Iterable[dt.date]) -> list[list[dt.date]]:
    found: list[list[dt.date]] = []
    for day in sorted(set(days)):
        if found and found[-1][-1] + ONE_DAY == day:
            found[-1].append(day)
        else:
            found.append([day])
    return found


def span(days: Iterable[dt.date]) -> str:
    first, *later = sorted(set(days))
    if not later:
        return german.date(first)
    return f"{first:%d.%m.}{'' if first.year == later[-1].year else first.year} bis {german.date(later[-1])}"


def spans(days: Iterable[dt.date]) -> str:
    found = runs(days)
    listed, more = ", ".join(map(span, found[:_RUNS_LISTED])), found[_RUNS_LISTED:]
    if more:
        return f"{listed}; weitere Tage: {sum(map(len, more))}, zuletzt am {german.date(more[-1][-1])}"
    return listed


def on_days(count: int) -> str:
    return "an einem Tag" if count == 1 else f"an {count} Tagen"


def figure(value: Decimal | None) -> str:
    return german.UNKNOWN if value is None else german.number(value)
