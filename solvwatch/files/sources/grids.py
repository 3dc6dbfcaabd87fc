"""Cells in rows, and how a CSV file becomes them."""

import csv
import datetime as dt
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple, Self, overload

from core.basics.errors import Refused
from core.basics.language import Phrase

Cell = str | Decimal | bool | dt.datetime | dt.date | dt.time
"""A CSV cell is trimmed text. A workbook's error, such as #DIV/0!, is that text."""

_DELIMITERS = ";\t,|"
_ROWS_SAMPLED = 50
MANY_LINES = 3_000
"""From here on, reading in columns repays loading the library for it."""


class Formatted(Decimal):
    """A workbook's number that is shown as a percentage, with leading zeros, or with S or H."""

    format: str
    literal: str = ""
    """The letters that the format shows beside this number."""


class LineRows(Sequence[list[Cell]]):
    """The rows of a large CSV file with one row a line. A line is split when its row is asked for."""

    def __init__(self, lines: list[str], delimiter: str) -> None:
        self.lines, self.delimiter = lines, delimiter

    @classmethod
    def of(cls, text: str, delimiter: str) -> Self | None:
        """None for a short file, and where a line is not a row or might not be CSV."""
        if text.count("\n") < MANY_LINES or text.count("\r") != text.count("\r\n"):
            return None
        lines = text.replace("\r", "").split("\n")
        if not lines[-1]:
            lines.pop()
        quoted = [line for line in lines if '"' in line]
        try:
            are_rows = sum(1 for _ in _reader(quoted, delimiter)) == len(quoted)
        except csv.Error:
            return None
        is_short = max(map(len, lines), default=0) < csv.field_size_limit()
        return cls(lines, delimiter) if are_rows and is_short else None

    def __len__(self) -> int:
        return len(self.lines)

    def __iter__(self) -> Iterator[list[Cell]]:
        return self._split(self.lines)

    @overload
    def __getitem__(self, index: int) -> list[Cell]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Cell]]: ...
    def __getitem__(self, index: int | slice) -> list[Cell] | list[list[Cell]]:
        if isinstance(index, slice):
            return list(self._split(self.lines[index]))
        return next(self._split([self.lines[index]]))

    def distinct(self, place: int, start: int) -> set[str]:
        """The texts in one column, from the row at index `start` on."""
        rows = _reader(islice(self.lines, start, None), self.delimiter)
        return set(map(trimmed, {row[place] for row in rows if place < len(row)}))

    def _split(self, lines: list[str]) -> Iterator[list[Cell]]:
        return (list(map(trimmed, row)) for row in _reader(lines, self.delimiter))


Rows = list[list[Cell]] | LineRows


class Sheet(NamedTuple):
    name: str | None
    rows: Rows
    hidden: bool = False


def column_letters(index: int) -> str:
    """0 is A, 26 is AA."""
    ahead, last = divmod(index, 26)
    return (column_letters(ahead - 1) if ahead else "") + chr(ord("A") + last)


def csv_sheet(text: str) -> Sheet:
    if "\0" in text:
        raise Refused(
            Phrase(
                "line {line} holds a NUL byte, so this is a damaged export or a binary file; export it again",
                line=text.count("\n", 0, text.index("\0")) + 1,
            )
        )
    text = text.rstrip("\x1a")
    if declared := re.match(r'"?sep=(.)"?[;,\t]*(?=[\r\n])', text, re.IGNORECASE):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text, candidate))
    # Blanks after a closing quote are harmless, but a quote left open would swallow the rows below it.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|\Z)', '"', text)
    if delimiter in _DELIMITERS and (lines := LineRows.of(text, delimiter)):
        return Sheet(None, lines)
    rows: list[list[Cell]] = []
    try:
        for row in _reader(io.StringIO(text, newline=""), delimiter):
            rows.append([trimmed(cell) for cell in row])
    except csv.Error as error:
        raise Refused(
            Phrase(
                "line {count} is not CSV{detail}; check its quotation marks",
                count=len(rows) + 1,
                detail=Phrase.worded(f" ({error})", ""),
            )
        ) from None
    return Sheet(None, rows)


def _reader(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)


def trimmed(text: str) -> str:
    return text.strip().strip("\ufeff\u200b").strip()


def _fit(text: str, delimiter: str) -> int:
    """The most cells without a digit in one row: a header has many, whatever the numbers below look like."""
    reader = csv.reader(io.StringIO(text[: 2**16], newline=""), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(reader, _ROWS_SAMPLED) if len(row) > 1]
    widths = [len(row) for row in rows]
    shared = [row for row in rows if widths.count(len(row)) > 1] or rows
    return max((sum(bool(re.match(r"\s*[^\W\d]", cell)) for cell in row) + 1 for row in shared), default=0)


def cell_at(row: list[Cell], place: int) -> Cell:
    return row[place] if place < len(row) else ""
