"""Ids as small numbers."""

from collections.abc import Iterable, Sequence
from copy import copy

import numpy as np

from core.basics.exact import Array
from core.events.columns.batch import Texts

# A dict needs over 100 bytes for each id, and its strings keep the allocator from returning memory.
_MOST_IN_DICT = 2**15
_FEWEST_IN_BULK = 2**12


def _hashes(names: Sequence[str]) -> Array:
    return np.fromiter(map(hash, names), np.int64, len(names))


def _grouped(hashes: Array) -> tuple[Array, Array, Array]:
    """As `np.unique` with index and inverse, whose stable sort takes four times as long."""
    order = hashes.argsort()
    ordered = hashes[order]
    is_first = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    starts = np.flatnonzero(is_first)
    inverse = np.empty(len(hashes), np.intp)
    inverse[order] = is_first.cumsum() - 1
    return ordered[starts], np.minimum.reduceat(order, starts), inverse


class Names:
    """Numbers ids in order of first mention. Number 0 stands for no id.

    Recent ids are found in a dict, and older ones by their sorted hashes.
    """

    def __init__(self) -> None:
        self._ids: Array = np.zeros(16, np.dtypes.StringDType())
        self._size = 1
        self._recent: dict[str, int] = {}
        self._old_hashes = np.zeros(0, np.int64)
        self._old_numbers = np.zeros(0, np.int32)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, number: int) -> str:
        name: str = self._ids[: self._size][number]
        return name

    def of(self, numbers: Array) -> Array:
        return np.asarray(self._ids[numbers])

    def snapshot(self) -> "Names":
        """The arrays are shared, as neither side writes to a place that has its id."""
        twin = copy(self)
        twin._ids, twin._recent = self._ids[: self._size], self._recent.copy()
        return twin

    def numbers(self, names: Sequence[str | None]) -> Array:
        """An id that is new gets the next number."""
        if len(self._recent) > _MOST_IN_DICT:
            self._retire_recent()
        distinct = [name for name in dict.fromkeys(names) if name is not None]
        found: dict[str | None, int] = {None: 0}
        found.update(self._found(distinct).items())
        if new := [name for name in distinct if name not in found]:
            found.update(self._add(new).items())
        return np.fromiter(map(found.__getitem__, names), np.int32, len(names))

    def numbers_in_bulk(self, texts: Texts) -> Array:
        """As `numbers`, where no id is absent."""
        names = texts.data
        if len(names) < _FEWEST_IN_BULK:
            return self.numbers(names.tolist())
        if self._recent:
            self._retire_recent()
        if self._recent:  # ids whose hash is taken
            return self.numbers(names.tolist())
        hashes, first, inverse = _grouped(texts.hashes)
        places = self._old_hashes.searchsorted(hashes)
        is_old = places < len(self._old_hashes)
        is_old[is_old] = self._old_hashes[places[is_old]] == hashes[is_old]
        new = np.flatnonzero(~is_old)
        mentioned = new[first[new].argsort()]
        numbers = np.zeros(len(hashes), np.int32)
        numbers[is_old] = self._old_numbers[places[is_old]]
        numbers[mentioned] = np.arange(self._size, self._size + len(new))
        size, found = self._size, numbers[inverse]
        self._append(names if len(new) == len(names) else names[first[mentioned]])
        if len(new) < len(names) and not (self._ids[found] == names).all():
            self._size = size  # two ids have one hash
            return self.numbers(names.tolist())
        if len(new):
            self._old_hashes = np.insert(self._old_hashes, places[new], hashes[new])
            self._old_numbers = np.insert(self._old_numbers, places[new], numbers[new])
        return found

    def known(self, names: Iterable[str]) -> list[int]:
        sought = list(names)
        found = self._found(sought)
        return [found[name] for name in sought if name in found]

    def truncate(self, size: int) -> None:
        dropped = [self._recent.pop(name, None) for name in self._ids[size : self._size].tolist()]
        if None in dropped:
            kept = self._old_numbers < size
            self._old_hashes, self._old_numbers = self._old_hashes[kept], self._old_numbers[kept]
        self._size = min(size, self._size)

    def _found(self, names: Sequence[str]) -> dict[str, int]:
        recent = self._recent
        found = {name: recent[name] for name in names if name in recent}
        if len(self._old_hashes) and len(found) < len(names):
            hashes = _hashes(names)
            places = self._old_hashes.searchsorted(hashes)
            hits = (self._old_hashes.take(places, mode="clip") == hashes).nonzero()[0]
            numbers = self._old_numbers[places[hits]]
            candidates = zip(hits.tolist(), self._ids[numbers].tolist(), numbers.tolist(), strict=True)
            found |= {name: number for place, name, number in candidates if name == names[place]}
        return found

    def _append(self, names: Sequence[str] | Array) -> None:
        start, end = self._size, self._size + len(names)
        if end > len(self._ids):
            self._ids = np.concatenate([self._ids[:start], np.zeros(end - start + end // 4, self._ids.dtype)])
        self._ids[start:end], self._size = names, end

    def _add(self, names: Sequence[str]) -> dict[str, int]:
        added = dict(zip(names, range(self._size, self._size + len(names)), strict=True))
        self._append(names)
        self._recent |= added
        return added

    def _retire_recent(self) -> None:
        """An id whose hash is taken stays in the dict."""
        names = list(self._recent)
        hashes, first = np.unique(_hashes(names), return_index=True)
        places = self._old_hashes.searchsorted(hashes)
        free = places == self._old_hashes.searchsorted(hashes, side="right")
        numbers = [self._recent.pop(names[place]) for place in first[free].tolist()]
        self._old_hashes = np.insert(self._old_hashes, places[free], hashes[free])
        self._old_numbers = np.insert(self._old_numbers, places[free], numbers)
        self._recent = dict(self._recent)
