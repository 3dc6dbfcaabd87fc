"""The ECB's reference rates as a table: a row for each day, a column for each currency."""

from collections.abc import Iterator

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import check_currency
from core.events.iso_codes import CURRENCY_CODES
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.formats._published import HEADER_WITHIN_ROWS, filled, is_remark, table_of
from solvwatch.files.formats._rates import Quotes, rate_records, row_quotes
from solvwatch.files.sources.grids import Cell, column_letters
from solvwatch.files.sources.source import Source

NAME = Phrase("ECB reference rates (CSV)")

_DATE = ("DATE", "DATUM")


def recognises(source: Source) -> bool:
    return any(map(_is_header, table_of(source)[:HEADER_WITHIN_ROWS]))


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
    return rate_records(source, quotes(source), options)


def quotes(source: Source) -> Iterator[Quotes | Fault]:
    header: list[Cell] = []
    dates, currencies = 0, dict[int, str]()
    for line, row in enumerate(table_of(source), 1):
        if _is_header(row):  # again further down, where daily files were joined
            header = row
            dates, currencies = _columns(line, row)
        elif header and filled(row):
            yield row_quotes(source, line, row, header, dates, currencies)


def _is_header(row: list[Cell]) -> bool:
    names = [str(cell).upper() for cell in row if cell != "" and not is_remark(cell)]
    return (
        any(name in _DATE for name in names)
        and all(len(name) == 3 or name in _DATE for name in names)
        and any(name in CURRENCY_CODES and name != "EUR" for name in names)
    )


def _columns(line: int, header: list[Cell]) -> tuple[int, dict[int, str]]:
    names = {
        column: str(header[column]).upper() for column in filled(header) if not is_remark(header[column])
    }
    dates = next(column for column, name in names.items() if name in _DATE)
    del names[dates]
    for column, name in names.items():
        try:
            check_currency(name)
        except ValueError as error:
            raise Refused(
                Phrase(
                    "line {line}, column {column}: {error}",
                    line=line,
                    column=column_letters(column),
                    error=error,
                )
            ) from None
    return dates, names
