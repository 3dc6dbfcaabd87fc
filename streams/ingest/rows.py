"""The lines of a fetch that were read into columns. A line's place orders it among all the others."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from core.basics.exact import Array, Mask
from core.events.columns.batch import Batch

LINE_BITS = 20
"""A place is the record's offset, followed by the line's number in so many bits."""


def place_of(offset: int, line: int) -> int:
    return offset << LINE_BITS | line


@dataclass(frozen=True)
class Rows:
    """Good events of one type and entity, with what a `Readable` has for each."""

    batch: Batch
    ids: list[str]
    stored: list[bytes]
    fingerprints: list[str]
    names: list[tuple[str, str] | None]

    def where(self, chosen: Mask) -> "Rows":
        if chosen.all():
            return self
        kept = chosen.tolist()
        return Rows(
            self.batch.where(chosen),
            list(compress(self.ids, kept)),
            list(compress(self.stored, kept)),
            list(compress(self.fingerprints, kept)),
            list(compress(self.names, kept)),
        )


def between(rows: Sequence[Rows], start: int, end: int) -> list[Rows]:
    """Those of the records from `start` up to `end`."""
    first, beyond = place_of(start, 0), place_of(end, 0)
    found = (each.where((each.batch.places >= first) & (each.batch.places < beyond)) for each in rows)
    return [each for each in found if each.ids]


def without(rows: Sequence[Rows], ids: Mapping[str, set[str]]) -> list[Rows]:
    """Those whose event id is not among their entity's `ids`."""
    found = []
    for each in rows:
        if (unwanted := ids.get(each.batch.entity)) and not unwanted.isdisjoint(each.ids):
            each = each.where(~np.fromiter(map(unwanted.__contains__, each.ids), np.bool_, len(each.ids)))
        if each.ids:
            found.append(each)
    return found


def places_of(rows: Sequence[Rows]) -> Array:
    return np.concatenate([np.zeros(0, np.int64), *(each.batch.places for each in rows)])
