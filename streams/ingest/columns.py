"""Reads many lines at once. polars is loaded only when there are many, so never for a small cooperative."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from core.events.columns import stored_lines
from core.events.identity import fingerprint
from streams.ingest.rows import Rows
from streams.privacy.names import set_apart_in

LINES_AT_ONCE = 50_000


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


def rows_in(lines: Sequence[bytes], places: Sequence[int]) -> list[Rows]:
    """The lines that the columns vouch for."""
    if len(lines) < stored_lines.FEWEST_LINES:
        return []
    from core.events.columns.checks import batches_from
    from core.events.columns.json_lines import JsonColumns, lines_of
    from core.events.columns.lines import canonical_lines

    found, reader = [], JsonColumns()
    for first in range(0, len(lines), LINES_AT_ONCE):
        some = slice(first, first + LINES_AT_ONCE)
        numbers = np.array(places[some], np.int64)
        for named in batches_from(reader.texts(lines_of(_text(lines[some])))):
            ids = named.texts("event_id").data.tolist()
            batch, names = set_apart_in(replace(named, places=numbers[named.places]), ids)
            stored = canonical_lines(batch)
            found.append(Rows(batch, ids, stored, list(map(fingerprint, stored)), names))
    return found
