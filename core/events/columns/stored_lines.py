"""Canonical lines, read again: in columns where there are enough of them to be worth loading polars."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING

import numpy as np

from core.basics.ahead import one_ahead
from core.events.columns.batch import Batch
from core.events.columns.packing import pack
from core.events.columns.shapes import COLUMNAR
from core.events.envelope import Event
from core.events.membership import COPY_PREFIX
from core.events.parsing import parse_event

if TYPE_CHECKING:
    from core.events.columns.json_lines import JsonColumns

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
    remaining, start, reader = iter(lines), 0, _Reader()
    blocks = iter(lambda: list(islice(remaining, LINES_AT_ONCE)), [])
    first = next(blocks, [])
    if len(first) < FEWEST_LINES:
        yield [], [*first, *remaining]
        return
    parsed = one_ahead(lambda some: (some, reader.parse(some)), chain([first], blocks))
    for some, batches in one_ahead(lambda block: (block[0], block[1]()), parsed):
        is_other = np.ones(len(some), np.bool_)
        for batch in batches:
            is_other[batch.places] = False
        others = [some[place] for place in np.flatnonzero(is_other).tolist()]
        yield [replace(batch, places=batch.places + start) for batch in batches], others
        start += len(some)


def _columnar_in(text: bytes) -> int:
    """Roughly. A group's copies are never in a batch."""
    return sum(text.count(b'"type":"%s"' % name.encode()) for name in COLUMNAR) - text.count(_COPY)


class _Reader:
    _columns: "JsonColumns | None" = None

    def parse(self, lines: list[bytes]) -> Callable[[], list[Batch]]:
        """Checking what was parsed is a step of its own, so that the two can overlap."""
        if len(lines) < FEWEST_LINES:
            return list
        text = b"\n".join(lines)
        if "polars" not in sys.modules and _columnar_in(text) * 2 < FEWEST_LINES:
            return list
        from core.events.columns.checks import batches_from
        from core.events.columns.json_lines import JsonColumns

        self._columns = self._columns or JsonColumns()
        return partial(batches_from, self._columns.texts_of(text.decode()))
