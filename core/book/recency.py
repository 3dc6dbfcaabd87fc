"""The newest instant among a table's live rows, at a cost that does not grow with the table."""

from collections import Counter

import numpy as np

from core.basics.exact import Array

# Berlin's dates begin on a full hour, so the hour decides the date.
_HOUR = 3_600_000_000
_FEW = 64


class Recency:
    def __init__(self) -> None:
        self._rows_by_hour: dict[int, int] = {}
        self._newest = -1
        """No hour that holds a row is later. It may be empty itself."""

    def copy(self) -> "Recency":
        twin = Recency()
        twin._rows_by_hour, twin._newest = self._rows_by_hour.copy(), self._newest
        return twin

    def count(self, micros: Array, sign: int) -> None:
        hours = micros // _HOUR
        if len(hours) <= _FEW:
            counts = dict(Counter(hours.tolist()))
        else:
            found, times = np.unique(hours, return_counts=True)
            counts = dict(zip(found.tolist(), times.tolist(), strict=True))
        for hour, rows in counts.items():
            if left := self._rows_by_hour.get(hour, 0) + sign * rows:
                self._rows_by_hour[hour] = left
                self._newest = max(self._newest, hour)
            else:
                del self._rows_by_hour[hour]

    def newest(self) -> int | None:
        """In microseconds, rounded down to the hour."""
        if self._newest not in self._rows_by_hour:
            self._newest = max(self._rows_by_hour, default=-1)
        return self._newest * _HOUR if self._rows_by_hour else None
