"""Canonical lines, read again: in columns where there are enough of them to be worth loading polars."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

import numpy as np

from core.events.columns.batch import Batch
from core.events.columns.packing import pack
from core.events.columns.shapes import COLUMNAR
from core.events.envelope import Event
from core.events.membership import COPY_PREFIX
from core.events.parsing import parse_event

FEWEST_LINES = 2_000
LINES_AT_ONCE = 50_000
_COPY = b'{"event_id":"%s' % COPY_PREFIX.encode()


def read_lines(lines: Iterable[bytes]) -> Iterator[Event | Batch]:
    """Not in their order. A batch's `places` are among all the lines."""
    for batches, other_lines in _split(lines):
        yield from batches
        yield from map(parse_event, other_lines)


def split_lines(lines: Iterable[bytes]) -> tuple[list[Batch], list[bytes]]:
    """The batches, and the lines that are in none."""
    parts = list(_split(lines))
    return [*chain(*(batches for batches, _ in parts))], [*chain(*(others for _, others in parts))]


def pack_lines(lines: Sequence[bytes]) -> bytes:
    """Empty where columns would save little."""
    batches, other_lines = split_lines(lines)
    return pack(batches, other_lines) if len(other_lines) * 2 < len(lines) else b""


def _split(lines: Iterable[bytes]) -> Iterator[tuple[list[Batch], list[bytes]]]:
    remaining, start = iter(lines), 0
    while some := list(islice(remaining, LINES_AT_ONCE)):
        batches = _batches(some)
        is_other = np.ones(len(some), np.bool_)
        for batch in batches:
            is_other[batch.places] = False
        others = [some[place] for place in np.flatnonzero(is_other).tolist()]
        yield [replace(batch, places=batch.places + start) for batch in batches], others
        start += len(some)


def _columnar_in(text: bytes) -> int:
    """Roughly. A group's copies are never in a batch."""
    return sum(text.count(b'"type":"%s"' % name.encode()) for name in COLUMNAR) - text.count(_COPY)


def _batches(lines: list[bytes]) -> list[Batch]:
    if len(lines) < FEWEST_LINES:
        return []
    text = b"\n".join(lines)
    if "polars" not in sys.modules and _columnar_in(text) * 2 < FEWEST_LINES:
        return []
    from core.events.columns.checks import batches_from
    from core.events.columns.json_lines import JsonColumns, lines_of

    return batches_from(JsonColumns().texts(lines_of(text.decode())))
