"""The bodies of rules that an entity can choose. One that nobody uses is never loaded."""

import datetime as dt
from functools import cache
from importlib import import_module

from core.book.book import Book
from core.engine.day import Day
from core.engine.regime import Regime

_CALCULATIONS = {"wusolvv": "core.law.wusolvv.calculation", "solvv": "core.law.solvv.calculation"}


@cache
def regime_named(name: str) -> Regime:
    regime: Regime = import_module(_CALCULATIONS[name]).REGIME
    return regime


def regime_of(day: Day) -> Regime:
    return regime_named(day.options.regime)


def ruled_day(entity: str, book: Book, date: dt.date) -> Day:
    """Under the regime that the book states."""
    return Day(entity, book, date, regime_named)
