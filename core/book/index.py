"""From a column's values back to its rows, at a cost that follows the answer and not the table."""

import numpy as np

from core.basics.exact import Array, Mask

# Up to this many values, numpy costs more to call than it saves.
_FEW = 32


class ReverseIndex:
    """Sorted runs of (value, row) pairs, each at least twice the size of the next.

    Nothing is ever taken out, so the caller checks a candidate against the column.
    """

    def __init__(self) -> None:
        self._runs: list[Array] = []

    def copy(self) -> "ReverseIndex":
        twin = ReverseIndex()
        twin._runs = self._runs.copy()
        return twin

    def add(self, values: Array, rows: Array) -> None:
        named = (values > 0).nonzero()[0]
        if not len(named):
            return
        run = np.sort(values[named].astype(np.int64) << 32 | rows[named])
        while self._runs and len(self._runs[-1]) < 2 * len(run):
            run = distinct(np.concatenate([self._runs.pop(), run]))
        self._runs.append(run)

    def candidates(self, values: Array) -> Array:
        lowest = values.astype(np.int64) << 32
        beyond = lowest + (1 << 32)
        found = [np.zeros(0, np.int64)]
        for run in self._runs:
            first, end = run.searchsorted(lowest), run.searchsorted(beyond)
            if len(values) <= _FEW:
                found += [run[start:stop] for start, stop in zip(first.tolist(), end.tolist(), strict=True)]
            elif total := int((counts := end - first).sum()):
                found.append(run[np.repeat(first - counts.cumsum() + counts, counts) + np.arange(total)])
        return distinct(np.concatenate(found) & 0xFFFFFFFF)


def distinct(values: Array) -> Array:
    """Sorted and without repeats. For integers, sorting is faster than the hashing of `np.unique`."""
    if len(values) < 2:
        return values.copy()
    if len(values) <= _FEW:
        return np.array(sorted(set(values.tolist())), values.dtype)
    if size := dense_size(values):
        return occurring(values, size).nonzero()[0].astype(values.dtype, copy=False)
    ordered = np.sort(values)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def dense_size(values: Array) -> int:
    """The size of a look-up table by value, or 0 if such a table would not pay."""
    if len(values) <= _FEW or values.dtype == object or values.min() < 0:
        return 0
    size = int(values.max()) + 1
    return size if size <= 4 * len(values) else 0


def occurring(values: Array, size: int) -> Mask:
    occurs = np.zeros(size, np.bool_)
    occurs[values.astype(np.intp, copy=False)] = True
    return occurs
