"""Finds an earlier row of a batch by a key, without a Python object for each row."""

from array import array
from collections.abc import Sequence

import numpy as np

from core.basics.exact import Array, Mask
from core.events.columns.batch import Batch

_ROW_BITS = 32


class SeenRows:
    """Keys are hashes, so a hit is only a candidate. No two rows held have one key."""

    def __init__(self) -> None:
        self._batches: list[Batch] = []
        self._keys = np.zeros(0, np.int64)
        self._rows = np.zeros(0, np.int64)
        self._single = array("q")

    def see(self, key: int) -> tuple[Batch, int] | None:
        """Note the key of a single event, and give the row that has it too."""
        self._single.append(key)
        if not self._batches:
            return None
        place = int(self._keys.searchsorted(key))
        if place == len(self._keys) or self._keys[place] != key:
            return None
        number, row = divmod(int(self._rows[place]), 1 << _ROW_BITS)
        return self._batches[number], row

    def unseen(self, keys: Array) -> Mask:
        """Where a key has not come before, and comes only once."""
        order = keys.argsort()
        ordered = keys[order]
        repeated = np.zeros(len(keys) + 1, np.bool_)
        repeated[1:-1] = ordered[1:] == ordered[:-1]
        is_seen = repeated[1:] | repeated[:-1]
        for earlier in (self._keys, np.sort(np.array(self._single, np.int64))):
            if len(earlier):
                is_seen |= earlier.take(earlier.searchsorted(ordered), mode="clip") == ordered
        unseen = np.empty(len(keys), np.bool_)
        unseen[order] = ~is_seen
        return unseen

    def add(self, batches: Sequence[Batch], keys: Array) -> None:
        """The keys of all their rows, which must be unseen."""
        if not batches:
            return
        numbered = enumerate(batches, len(self._batches))
        rows = np.concatenate([np.arange(len(batch)) + (number << _ROW_BITS) for number, batch in numbered])
        self._batches += batches
        order = keys.argsort()
        places = self._keys.searchsorted(keys[order])
        self._keys = np.insert(self._keys, places, keys[order])
        self._rows = np.insert(self._rows, places, rows[order])
