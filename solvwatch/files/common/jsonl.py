"""JSON Lines: one event a line."""

import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import chain, islice

from core.basics.language import Phrase
from core.events import MAX_LINE_BYTES
from solvwatch.files.common.records import Fault, Record, TextRows
from solvwatch.files.sources.text import as_text

# Joined files carry a byte-order mark in the middle, and DOS tools end a file with Ctrl-Z.
_PADDING = " \t\n\ufeff\x1a"
_LINE_LIMIT = MAX_LINE_BYTES + 2  # a byte-order mark and the newline
BLOCK_CHARACTERS = 6 * 2**20
"""From 8 MiB on, polars gives each buffer back to the system, and pays for its pages again."""
FEWEST_FOR_COLUMNS = 2**20
"""Fewer characters are read line by line in the time that it takes to import polars."""


def is_json_lines(head: str) -> bool:
    """Also JSON of another shape, and a blank file, for `read_json_lines` to refuse by name."""
    return re.match(r'\s*(\{|\[\s*([\[\]{"]|$)|$)', head.lstrip(_PADDING)) is not None or '\n{"' in head


def read_json_lines(
    file: str, stream: io.BufferedReader, in_columns: bool = False
) -> Iterator[Record | TextRows | Fault]:
    with as_text(stream) as text:
        try:
            lines = _lines(text)
            for first in islice(lines, 1):
                if first and (cause := _other_format(first.strip(_PADDING))):
                    yield Fault(file, 1, cause)
                    return
                yield from _records(file, [(1, first)])
            # The other encodings can fail in the middle of a block, and lose the lines before the fault.
            if in_columns and text.encoding == "utf-8":
                yield from _in_blocks(file, text, 2)
            else:
                yield from _records(file, enumerate(lines, start=2))
        except UnicodeError:
            yield Fault(
                file,
                None,
                Phrase("the file is not valid {upper}; save it as UTF-8", upper=text.encoding.upper()),
            )


def _in_blocks(file: str, text: io.TextIOWrapper, start: int) -> Iterator[Record | TextRows | Fault]:
    blocks = _blocks(text)
    first = next(blocks, "")
    if len(first) < FEWEST_FOR_COLUMNS:  # less than a block, and so the whole rest
        yield from _numbered(file, enumerate(first.split("\n"), start))
        return
    from solvwatch.files.common.jsonl_blocks import text_rows

    yield from text_rows(file, chain([first], blocks), start, partial(_numbered, file))


def _blocks(text: io.TextIOWrapper) -> Iterator[str]:
    """Whole lines, without the last newline. A line over the limit is cut, and stays over it."""
    while block := text.read(BLOCK_CHARACTERS):
        end = next(_lines(text), "")
        yield block + (" " * _LINE_LIMIT if end is None else end.removesuffix("\n"))


def _numbered(file: str, lines: Iterable[tuple[int, str]]) -> Iterator[Record | Fault]:
    return _records(file, ((number, line if len(line) < _LINE_LIMIT else None) for number, line in lines))


def _records(file: str, lines: Iterable[tuple[int, str | None]]) -> Iterator[Record | Fault]:
    for number, raw in lines:
        if raw is None:
            yield Fault(
                file,
                number,
                Phrase("the line is longer than {max_line_bytes:,} bytes", max_line_bytes=MAX_LINE_BYTES),
            )
        elif line := raw.strip(_PADDING):
            yield _record(file, number, line)


def _lines(text: io.TextIOWrapper) -> Iterator[str | None]:
    """None stands for a line over the limit, which is skipped without being held in memory."""
    while line := text.readline(_LINE_LIMIT):
        if line.endswith("\n") or len(line) < _LINE_LIMIT:
            yield line
            continue
        while line and not line.endswith("\n"):
            line = text.readline(_LINE_LIMIT)
        yield None


def _other_format(first_line: str) -> Phrase | None:
    """One clear fault serves the user better than a syntax error for each line."""
    if "\0" in first_line or first_line.startswith("%PDF"):
        return Phrase("this is a binary file; expected JSON Lines, one event a line")
    if first_line.startswith("["):
        return Phrase("this is a JSON array; write one event a line, without brackets or commas between them")
    if first_line == "{":
        return Phrase("this is indented JSON; write each event on one line")
    return None


def _record(file: str, number: int, line: str) -> Record | Fault:
    try:
        return Record(file, number, line.encode())
    except UnicodeEncodeError as error:
        byte = ord(line[error.start]) & 0xFF
        cause = Phrase(
            "byte 0x{byte:02X} in column {start} is not UTF-8; save the file as UTF-8",
            byte=byte,
            start=error.start + 1,
        )
        return Fault(file, number, cause)
