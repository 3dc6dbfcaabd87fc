"""JSON Lines: one event a line."""

import io
import re
from collections.abc import Iterator

from core.basics.language import Phrase
from core.events import MAX_LINE_BYTES
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.sources.text import as_text

# Joined files carry a byte-order mark in the middle, and DOS tools end a file with Ctrl-Z.
_PADDING = " \t\n\ufeff\x1a"


def is_json_lines(head: str) -> bool:
    """Also JSON of another shape, and a blank file, for `read_json_lines` to refuse by name."""
    return re.match(r'\s*(\{|\[\s*([\[\]{"]|$)|$)', head.lstrip(_PADDING)) is not None or '\n{"' in head


def read_json_lines(file: str, stream: io.BufferedReader) -> Iterator[Record | Fault]:
    with as_text(stream) as text:
        try:
            yield from _records(file, text)
        except UnicodeError:
            yield Fault(
                file,
                None,
                Phrase("the file is not valid {upper}; save it as UTF-8", upper=text.encoding.upper()),
            )


def _records(file: str, text: io.TextIOWrapper) -> Iterator[Record | Fault]:
    for number, raw in enumerate(_lines(text), start=1):
        if raw is None:
            yield Fault(
                file,
                number,
                Phrase("the line is longer than {max_line_bytes:,} bytes", max_line_bytes=MAX_LINE_BYTES),
            )
        elif line := raw.strip(_PADDING):
            if number == 1 and (cause := _other_format(line)):
                yield Fault(file, number, cause)
                return
            yield _record(file, number, line)


def _lines(text: io.TextIOWrapper) -> Iterator[str | None]:
    """None stands for a line over the limit, which is skipped without being held in memory."""
    limit = MAX_LINE_BYTES + 2  # a byte-order mark and the newline
    while line := text.readline(limit):
        if line.endswith("\n") or len(line) < limit:
            yield line
            continue
        while line and not line.endswith("\n"):
            line = text.readline(limit)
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
