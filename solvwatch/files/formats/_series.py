"""Time series downloads: a column for each series under its key, or SDMX-CSV with a row for each value."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.formats._published import (
    HEADER_WITHIN_ROWS,
    days_in,
    filled,
    is_remark,
    table_of,
)
from solvwatch.files.formats._rates import Quote, Quotes, rate_records, row_quotes
from solvwatch.files.sources.grids import Cell, Rows, cell_at, column_letters
from solvwatch.files.sources.source import Source

_FLAGS = "_FLAGS"
_PERIOD, _VALUE = "TIME_PERIOD", "OBS_VALUE"
_UNIT = ("einheit", "unit", "bbk_unit")
_MULTIPLIER = ("dimension", "unit multiplier", "unit_mult", "bbk_unit_mult")
_TIME_FORMAT = ("format der zeitangabe", "time format code", "time_format")
_TITLE = ("", "bbk_title", "title")
_UNSCALED = ("", "eins", "one", "units", "0")
_DECIMALS = ("dezimalstellen", "decimals")
_REMARK = re.compile(r"OBS(ERVATION)?_(STATUS|COM|CONF)")
_DATE_LABEL = re.compile(r"DATE|DATUM|TAG|STICHTAG|ZEIT|ZEITRAUM|(TIME_)?PERIOD")
_NUMBER = re.compile(r"[\d.,]*\d")


class Series(NamedTuple):
    key: str
    facts: dict[str, str]

    def fact(self, labels: tuple[str, ...]) -> str:
        return next((self.facts[label] for label in labels if self.facts.get(label)), "")

    @property
    def title(self) -> str:
        return self.fact(_TITLE)


class Publisher(NamedTuple):
    key: re.Pattern[str]
    """Matches a cell that names any series of theirs; its first group is the key."""
    currency_of: Callable[[Series], str | None]
    """None unless the series is a daily euro reference rate."""
    example: str
    flow: str
    dimensions: tuple[str, ...]
    """The columns of SDMX-CSV that follow `flow` in a key, for a download that has no column of keys."""

    def recognises(self, source: Source) -> bool:
        rows = table_of(source)
        return self._has_dimensions(rows) or self._first_keyed(rows) is not None

    def read(self, source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
        return rate_records(source, self._quotes(source), options)

    def _quotes(self, source: Source) -> Iterator[Quotes | Fault]:
        rows = table_of(source)
        keyed = self._first_keyed(rows)
        header = _sdmx_header(rows[: HEADER_WITHIN_ROWS if keyed is None else keyed])
        if header is None and keyed is not None and self._has_dates_last(rows, keyed):
            raise Refused(Phrase("the dates stand to the right of the rates; move their column to the front"))
        if header is None:
            return self._by_column(source, rows, keyed or 0)
        return self._by_row(source, rows, header, None if keyed is None else min(self._keys(rows[keyed])))

    def _has_dimensions(self, rows: Rows) -> bool:
        header = _sdmx_header(rows[:HEADER_WITHIN_ROWS])
        return header is not None and set(self.dimensions) <= set(map(_name, rows[header]))

    def _keys(self, row: list[Cell]) -> dict[int, str]:
        matches = (self.key.fullmatch(str(cell)) for cell in row)
        return {column: match[1].upper() for column, match in enumerate(matches) if match}

    def _first_keyed(self, rows: Rows) -> int | None:
        """A ledger may hold an id that looks like a key, but only in a row that also holds other things."""
        for index, row in enumerate(rows[:HEADER_WITHIN_ROWS]):
            if keys := self._keys(row):
                after = (
                    column for column in filled(row) if column > min(keys) and not is_remark(row[column])
                )
                only_keys = all(column in keys or _REMARK.match(_name(row[column])) for column in after)
                is_header = only_keys and min(keys) > 0 and not any(map(_is_period, row[: min(keys)]))
                has_flags = any(key.endswith(_FLAGS) for key in keys.values())
                if (
                    is_header
                    or has_flags
                    or self._has_dates_last(rows, index)
                    or _sdmx_header(rows[:index]) is not None
                ):
                    return index
        return None

    def _has_dates_last(self, rows: Rows, keyed: int) -> bool:
        keys = self._keys(rows[keyed])
        labels = [cell for column, cell in enumerate(rows[keyed]) if column not in keys and cell != ""]
        if not all(_DATE_LABEL.fullmatch(_name(label)) or is_remark(label) for label in labels):
            return False
        below = rows[keyed + 1 : keyed + HEADER_WITHIN_ROWS]
        dated = {column for row in below for column in filled(row) if days_in(str(row[column]))}
        return (
            bool(dated)
            and min(dated) > min(keys)
            and any(_is_period(cell_at(row, min(keys))) for row in below)
            and not any(_is_period(cell) for row in below for cell in row[: min(keys)])
        )

    def _currency(self, series: Series) -> str:
        currency = self.currency_of(series)
        if currency is None:
            cause = Phrase("download one such as {example}", example=self.example)
        elif (unit := series.fact(_UNIT)).upper() not in ("", currency):
            cause = Phrase("its unit is {unit!r}, not {currency}", unit=unit[:60], currency=currency)
        elif (multiplier := series.fact(_MULTIPLIER)).lower() not in _UNSCALED:
            cause = Phrase("its unit multiplier is {multiplier!r}", multiplier=multiplier[:60])
        elif (period := series.fact(_TIME_FORMAT)).upper() not in ("", "P1D"):
            cause = Phrase("its time format is {period!r}", period=period[:60])
        else:
            return currency
        title = f" ({series.title[:160]!r})" if series.title else ""
        raise Refused(
            Phrase(
                "series {key}{title} is not a daily euro reference rate; {cause}",
                key=series.key[:80],
                title=title,
                cause=cause,
            )
        )

    def _by_column(self, source: Source, rows: Rows, keyed: int) -> Iterator[Quotes | Fault]:
        keys = self._keys(rows[keyed])
        values = [column for column, key in keys.items() if not key.endswith(_FLAGS)] or list(keys)
        dates = next((column for row in rows[keyed:] for column in filled(row) if column < min(keys)), 0)
        body = next(
            (n for n in range(keyed + 1, len(rows)) if _is_period(cell_at(rows[n], dates))), len(rows)
        )
        currencies = {}
        for column in values:
            facts = {
                str(cell_at(row, dates)).lower().rstrip(":"): str(row[column])
                for row in reversed(rows[keyed + 1 : body])
                if cell_at(row, column) != ""
            }
            try:
                currencies[column] = self._currency(Series(keys[column], facts))
            except Refused as refusal:
                yield Fault(source.name, None, Phrase.of(refusal))
        if len(currencies) < len(values):
            return
        flags = [column for column in keys if column not in currencies]
        # The ECB's portal, which puts the key after a title, leaves out the last cells where they are empty.
        drops_cells = str(rows[keyed][min(keys)]).endswith(")")
        for line, row in enumerate(rows[body:], body + 1):
            missing = len(rows[keyed]) - len(row) if drops_cells and len(row) >= min(keys) else 0
            if (joined := self._keys(row)) and not _is_period(cell_at(row, dates)):
                if joined != keys:  # another download, joined to this one
                    rest: list[list[Cell]] = [[]] * (line - 1)
                    yield from self._by_column(source, rest + rows[line - 1 :], line - 1)
                    return
            elif str(cell_at(row, dates)).lower() in _DECIMALS:
                continue
            elif any(_NUMBER.fullmatch(str(cell_at(row, column))) for column in flags):
                yield Fault(
                    source.name, line, Phrase("a flag holds a number; has a decimal comma split the rate?")
                )
            elif _is_period(cell_at(row, dates)) or any(_NUMBER.fullmatch(str(cell)) for cell in row):
                yield row_quotes(source, line, [*row, *[""] * missing], rows[keyed], dates, currencies)

    def _by_row(self, source: Source, rows: Rows, header: int, keys: int | None) -> Iterator[Quotes | Fault]:
        names = list(map(_name, rows[header]))
        dates, values = names.index(_PERIOD), names.index(_VALUE)
        refusals = set()
        for line, row in enumerate(rows[header + 1 :], header + 2):
            if not filled(row) or row == rows[header]:
                continue
            if len(row) == values and line < len(rows) and dates < values:
                continue  # a holiday without its empty last cell
            if len(row) <= max(keys or 0, dates, values) or filled(row[len(names) :]):
                yield Fault(source.name, line, Phrase("the row's cells do not match the header"))
                continue
            facts = {name.lower(): _code(cell) for name, cell in zip(names, row, strict=False)}
            if keys is None:
                key = ".".join([self.flow, *(facts.get(name.lower(), "") for name in self.dimensions)])
            else:
                key = self._keys([row[keys]]).get(0) or str(row[keys])
            try:
                currency = self._currency(Series(key.upper(), facts))
            except Refused as refusal:
                if str(refusal) not in refusals:
                    refusals.add(str(refusal))
                    yield Fault(source.name, None, Phrase.of(refusal))
            else:
                yield Quotes(line, row[dates], [Quote(currency, row[values], _VALUE)], column_letters(dates))


def _name(cell: Cell) -> str:
    """`OBS.VALUE` and `OBS_VALUE: Observation value` are both OBS_VALUE."""
    return re.sub(r"[ .]+", "_", str(cell).partition(":")[0].strip().upper())


def _code(cell: Cell) -> str:
    """Without the label that may follow, as in `D: Daily`."""
    return labelled[1] if (labelled := re.match(r"(\w+): ", str(cell))) else str(cell)


def _sdmx_header(rows: Rows) -> int | None:
    names = (set(map(_name, row)) for row in rows)
    return next((index for index, row in enumerate(names) if {_PERIOD, _VALUE} <= row), None)


def _is_period(cell: Cell) -> bool:
    """Or meant as one. Labels and comments do not begin with a digit."""
    return str(cell)[:1].isdigit()
