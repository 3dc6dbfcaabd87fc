"""Reads many lines at once. polars is loaded only when there are many, so never for a small cooperative."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import structlog

from core.basics.exact import Array
from core.events.columns import stored_lines
from core.events.identity import fingerprint
from streams.ingest.rows import Rows
from streams.privacy.names import set_apart_in

log = structlog.get_logger()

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


def _rows(lines: Sequence[bytes], places: Array) -> list[Rows]:
    from core.events.columns.checks import batches_from
    from core.events.columns.json_lines import JsonColumns
    from core.events.columns.lines import canonical_lines

    found = []
    for named in batches_from(JsonColumns().texts_of(_text(lines))):
        ids = named.texts("event_id").data.tolist()
        batch, names = set_apart_in(replace(named, places=places[named.places]), ids)
        stored = canonical_lines(batch)
        found.append(Rows(batch, ids, stored, list(map(fingerprint, stored)), names))
    return found


def rows_in(lines: Sequence[bytes], places: Sequence[int]) -> list[Rows]:
    """The lines that the columns vouch for."""
    if len(lines) < stored_lines.FEWEST_LINES:
        return []
    from polars.exceptions import PanicException

    found = []
    for first in range(0, len(lines), LINES_AT_ONCE):
        some = slice(first, first + LINES_AT_ONCE)
        try:
            found += _rows(lines[some], np.array(places[some], np.int64))
        except (Exception, PanicException) as error:
            # Whatever a line holds, it must not stop its partition. The error's text may quote a name.
            log.warning("read_without_columns", cause=type(error).__name__)
    return found
