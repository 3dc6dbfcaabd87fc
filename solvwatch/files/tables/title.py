"""What the lines above a table say: the day of its figures, and their unit."""

import calendar
import datetime as dt
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import NamedTuple, Self

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.schedule import berlin_instant
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.times import read_date
from solvwatch.files.sources.grids import Cell

_DAYS_TO_EXPORT = 7
_MONTHS = (
    "januar|january|jänner|jan",
    "februar|february|feb",
    "märz|maerz|march|mär|mrz|mar",
    "april|apr",
    "mai|may",
    "juni|june|jun",
    "juli|july|jul",
    "august|aug",
    "september|sept|sep",
    "oktober|october|okt|oct",
    "november|nov",
    "dezember|december|dez|dec",
)
_MONTH = "|".join(_MONTHS)
_DATE = re.compile(
    r"(?<![\w.,/])(?:"
    r"(?P<full>\d\d?\. ?\d\d?\. ?(?:\d{4}|\d\d)|\d{4}-\d\d-\d\d|\d\d?[/-]\d\d?[/-]\d{4})"
    rf"|(?:(?P<day>\d\d?)\.? ?)?(?P<name>{_MONTH})\.?(?: (?P<day_after>\d\d?)[, ])?[ /-]*(?P<year>20\d\d)"
    r"|(?P<month>\d\d?) ?[./] ?(?P<of_year>20\d\d)"
    r"|(?P<year_first>20\d\d)[/-](?P<then_month>[01]\d)"
    r"|(?:q(?P<quarter>[1-4])|(?P<nth>[1-4])\. ?quartal)[ /]*(?P<quarter_year>20\d\d)"
    r")(?![\d/]|[.,-]\d)"
    r"|(?<=\d\d-)(?P<until>\d\d?\.\d\d?\.\d{4})",
    re.IGNORECASE,
)
_PERIOD_NUMBER = re.compile(r"(perioden?:? (?:\d\d? ?[-–] ?)?\d\d?) (?=20\d\d\b)", re.IGNORECASE)
_ANOTHER_DATE = re.compile(
    r"(druck|erstell|erzeug|export|ausgegeben|ausgewertet|print|created|generated|run date|vorjahr|vormonat"
    r"|vergleich|\bvj\b|prior|previous|festgestellt|\bab\b|\bseit\b|beginn)[^\d]{0,14}$",
    re.IGNORECASE,
)
_REPORTING_DATE = re.compile(
    r"\b(zum|per|stichtag|bis|as of|as at|to|ended|ending|periode|period|monat|zeitraum)\W*$|\d\.? ?[-–] ?$",
    re.IGNORECASE,
)
_LOOSE_DATE = re.compile(r"(^|\b(datum|date|vom)\W*)$", re.IGNORECASE)
_THOUSANDS = re.compile(
    r"\bT ?(EUR|Euro)\b|\b[Tk] ?€|\bkEUR\b|\b(Tsd|Tausend)\b\.? ?(EUR|€)|\bin (Tsd|Tausend|thousands?)\b"
    r"|\bTausend ?Euro\b|\bin 1[.,' ]?000\b(?![.,]\d)|(EUR|€) ?(thousands?|['’]?000)\b",
    re.IGNORECASE,
)
_MILLIONS = re.compile(
    r"\b(Mio|Mill|Millionen)\b\.? ?(EUR|€)|\bin (Mio|Millionen|millions?)\b|\bMEUR\b|(EUR|€) ?millions?\b",
    re.IGNORECASE,
)


class Period(NamedTuple):
    """A single day, or a month or quarter."""

    first: dt.date
    last: dt.date


class Title(NamedTuple):
    period: Period | None = None
    factor: Decimal = Decimal(1)
    """Euros for each unit of the figures."""

    @classmethod
    def of(cls, rows: Iterable[Sequence[Cell]]) -> Self:
        """From the rows above the header. A date of printing or of comparison is not the figures' date."""
        lines = [" ".join(_text(cell) for cell in row if cell != "") for row in rows]
        dated = [found for line in lines for found in _ranked_periods(line)]
        return cls(max(dated)[2] if dated else None, max(map(factor_of, lines), default=Decimal(1)))

    @property
    def day(self) -> dt.date | None:
        return self.period.last if self.period else None

    def at(self, options: ReadOptions) -> dt.datetime | None:
        """The user's time, or else the end of the title's day. Refuses a time that cannot be the title's."""
        if self.period is None:
            return options.at
        if options.at is None:
            return end_of(self.period.last, options.close_time)
        given = options.at.astimezone(BERLIN).date()
        if given < self.period.first or (given - self.period.last).days > _DAYS_TO_EXPORT:
            raise Refused(
                Phrase(
                    "the title dates the figures {last:%d.%m.%Y}, but --at says {given:%d.%m.%Y}; "
                    "take the right file, or leave --at out",
                    last=self.period.last,
                    given=given,
                )
            )
        return options.at

    def remark(self, options: ReadOptions) -> Phrase | None:
        """For a note, where `at` lets a time pass that is not on the title's day."""
        if options.at and self.day and (given := options.at.astimezone(BERLIN).date()) != self.day:
            return Phrase(
                "the title dates the figures {day:%d.%m.%Y}; they count from {given:%d.%m.%Y} (--at)",
                day=self.day,
                given=given,
            )
        return None


def end_of(day: dt.date, close_time: str = "24:00") -> dt.datetime:
    """The last second that belongs to that day."""
    return berlin_instant(day, f"{close_time}:00"[:8]) - dt.timedelta(seconds=1)


def factor_of(text: str) -> Decimal:
    """1,000 for a title or header that says TEUR, and so on."""
    return Decimal(10**6 if _MILLIONS.search(text) else 1000 if _THOUSANDS.search(text) else 1)


def period_in(text: str) -> Period | None:
    """The latest date or month that a header names."""
    periods = filter(None, map(_period, _DATE.finditer(text)))
    return max(periods, key=lambda period: period.last, default=None)


def without_dates(text: str) -> str:
    return _DATE.sub(" ", text)


def _text(cell: Cell) -> str:
    return (
        f"{cell:%d.%m.%Y}"
        if isinstance(cell, dt.date)
        else _PERIOD_NUMBER.sub(r"\1/", " ".join(str(cell).split()))
    )


def _ranked_periods(line: str) -> Iterable[tuple[int, dt.date, Period]]:
    """A date after "zum" or "bis" goes first, then a month, then any other date that the line explains."""
    for found in _DATE.finditer(line):
        before, after = line[: found.start()], line[found.end() :]
        if _ANOTHER_DATE.search(before) or not (period := _period(found)):
            continue
        if _REPORTING_DATE.search(before):
            yield 3, period.last, period
        elif period.first != period.last:
            yield 2, period.last, period
        elif re.match(r",? \d\d?:(?!00(:00)?\b)\d\d", after) or re.search(r"\b(Seite|Blatt|Page) \d", line):
            continue  # when the page was printed
        elif not _LOOSE_DATE.search(before) or (period.last + dt.timedelta(days=1)).day == 1:
            yield 1, period.last, period


def _period(found: re.Match[str]) -> Period | None:
    with suppress(ValueError, Refused):
        if text := found["full"] or found["until"]:
            day = read_date(text)
            return Period(day, day) if 1990 < day.year < 2200 else None
        if quarter := found["quarter"] or found["nth"]:
            year, month = int(found["quarter_year"]), 3 * int(quarter)
            return Period(dt.date(year, month - 2, 1), _month(year, month).last)
        if name := found["name"]:
            month = next(n for n, names in enumerate(_MONTHS, 1) if re.fullmatch(names, name, re.IGNORECASE))
            if number := found["day"] or found["day_after"]:
                day = dt.date(int(found["year"]), month, int(number))
                return Period(day, day)
            return _month(int(found["year"]), month)
        month = int(found["month"] or found["then_month"])
        # Periods 13 to 16 hold the closing entries of December.
        month = 12 if found["month"] and 12 < month <= 16 else month
        return _month(int(found["of_year"] or found["year_first"]), month)
    return None


def _month(year: int, month: int) -> Period:
    return Period(dt.date(year, month, 1), dt.date(year, month, calendar.monthrange(year, month)[1]))
