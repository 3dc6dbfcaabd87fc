"""Euro reference rates as `fx_rates` events, whoever published them."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.schedule import berlin_instant
from core.events.fields import quoted
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record, record_of
from solvwatch.files.formats._published import DASHES, day_of, filled
from solvwatch.files.sources.grids import Cell, column_letters
from solvwatch.files.sources.source import Source

IN_EFFECT_FROM = "16:00:00"

_NO_VALUE = {"", ".", "...", "\N{HORIZONTAL ELLIPSIS}", "n/a", "na", "nan", *DASHES}
_GROUPING = {".": ", '\xa0\u202f", ",": ". '\xa0\u202f"}
# One group mark alone is not taken: 24.241 among decimal commas is more likely a rate that kept its point.
_RATE = {
    mark: re.compile(
        rf"\d+(?:[{mark}]\d+)?|\d{{1,3}}(?:(?:[{group}]\d{{3}})+[{mark}]\d+|(?:[{group}]\d{{3}}){{2,}})",
        re.ASCII,
    )
    for mark, group in _GROUPING.items()
}
_PLAIN = {mark: str.maketrans(mark, ".", group) for mark, group in _GROUPING.items()}
_LAST_MARK = re.compile(r"\d([.,])\d+$")


class Quote(NamedTuple):
    currency: str
    value: Cell
    column: str | None = None


class Quotes(NamedTuple):
    """The rates of one day, as the file spells them."""

    line: int
    date: Cell
    quotes: list[Quote]
    date_column: str | None = None


class DayRates(NamedTuple):
    line: int
    date: dt.date
    rates: dict[str, Decimal]


def event_fields(date: dt.date, rates: Mapping[str, Decimal]) -> dict[str, Any]:
    return {"type": "fx_rates", "at": berlin_instant(date, IN_EFFECT_FROM), "date": date, "rates": rates}


def rate_records(
    source: Source, rows: Iterable[Quotes | Fault], options: ReadOptions
) -> Iterator[Record | Fault]:
    """Nothing of an event depends on its file, so the same rates from two files never conflict."""
    for day in day_rates(source, rows):
        if isinstance(day, Fault):
            yield day
        else:
            yield record_of(source, day.line, event_fields(day.date, day.rates), options)


def day_rates(source: Source, rows: Iterable[Quotes | Fault]) -> Iterator[DayRates | Fault]:
    rows = list(rows)
    mark = _decimal_mark(quote.value for row in rows if isinstance(row, Quotes) for quote in row.quotes)
    is_empty = True
    for row in rows:
        for outcome in [row] if isinstance(row, Fault) else _read_day(source, row, mark):
            is_empty = False
            yield outcome
    if is_empty:
        raise Refused(Phrase("the file holds no rate"))


def row_quotes(
    source: Source, line: int, row: list[Cell], header: list[Cell], dates: int, currencies: Mapping[int, str]
) -> Quotes | Fault:
    """A row with a date and one column for each currency."""
    if len(row) <= max(dates, *currencies):
        return Fault(
            source.name, line, Phrase("the row has fewer cells than the header; is the file cut off?")
        )
    if len(row) > (width := filled(header)[-1] + 1) and filled(row[width:]):
        return Fault(source.name, line, Phrase("the row has more cells than the header"))
    quotes = [Quote(currency, row[column], currency) for column, currency in currencies.items()]
    return Quotes(line, row[dates], quotes, column_letters(dates))


def _read_day(source: Source, row: Quotes, mark: str) -> list[DayRates] | list[Fault]:
    rates, faults = dict[str, Decimal](), []
    for currency, value, column in row.quotes:
        try:
            if (rate := _rate(value, mark)) and rates.setdefault(currency, rate) != rate:
                raise Refused(Phrase("{currency} has two different rates on this day", currency=currency))
        except Refused as refusal:
            faults.append(Fault(source.name, row.line, Phrase.of(refusal), column))
    try:
        date = day_of(row.date)
    except Refused as refusal:
        return [Fault(source.name, row.line, Phrase.of(refusal), row.date_column), *faults]
    return faults or ([DayRates(row.line, date, rates)] if rates else [])


def _decimal_mark(values: Iterable[Cell]) -> str:
    """The file's own, since `--decimal` speaks of the user's tables. Both publishers print decimals."""
    marks = [match[1] for value in values if isinstance(value, str) and (match := _LAST_MARK.search(value))]
    return max(".,", key=marks.count)


def _rate(value: Cell, mark: str) -> Decimal | None:
    if isinstance(value, str):
        if _RATE[mark].fullmatch(value):
            value = Decimal(value.translate(_PLAIN[mark]))
        elif value.lower() in _NO_VALUE:
            return None
    if not isinstance(value, Decimal) or value <= 0:
        raise Refused(
            Phrase(
                "{value} is not a rate above zero, written like the others as 1{mark}0825",
                value=quoted(value),
                mark=mark,
            )
        )
    return value
