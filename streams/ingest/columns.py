"""Reads many lines at once. This imports polars, which a small cooperative never needs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.events.columns.batch import Batch
from core.events.columns.checks import batches_from
from core.events.columns.json_lines import JsonColumns, lines_of
from core.events.columns.lines import canonical_lines
from core.events.identity import fingerprint
from streams.ingest.rows import Rows
from streams.privacy.names import set_apart_in

_LINES_AT_ONCE = 50_000


def _alone(line: bytes) -> str:
    try:
        return "" if b"\n" in line else line.decode()
    except UnicodeDecodeError:
        return ""


def _text(lines: Sequence[bytes]) -> str:
    """A line of text for each. One that is not UTF-8, or has line breaks within, is left empty."""
    block = b"\n".join(lines)
    try:
        text = block.decode() if block.count(b"\n") < len(lines) else "\n".join(map(_alone, lines))
    except UnicodeDecodeError:
        text = "\n".join(map(_alone, lines))
    # Both are white space to JSON, and the line's length stays as it was.
    return text.replace("\r", " ") if "\r" in text and text.count("\r") == _at_ends(text) else text


def _at_ends(text: str) -> int:
    return text.count("\r\n") + text.endswith("\r")


def _rows(named: Batch) -> Rows:
    ids = named.texts("event_id").data.tolist()
    batch, names = set_apart_in(named, ids)
    stored = canonical_lines(batch)
    return Rows(batch, ids, stored, list(map(fingerprint, stored)), names)


def read_rows(lines: Sequence[bytes], places: Sequence[int]) -> list[Rows]:
    """The lines that the columns vouch for."""
    found, reader = [], JsonColumns()
    for first in range(0, len(lines), _LINES_AT_ONCE):
        some = slice(first, first + _LINES_AT_ONCE)
        numbers = np.array(places[some], np.int64)
        for batch in batches_from(reader.texts(lines_of(_text(lines[some])))):
            found.append(_rows(replace(batch, places=numbers[batch.places])))
    return found
