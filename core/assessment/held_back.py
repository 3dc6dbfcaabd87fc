"""Events that wait until time has passed them."""

import datetime as dt
import heapq
from itertools import count

import numpy as np

from core.basics.dates import to_micros
from core.basics.exact import Array
from core.events.columns.batch import Batch
from core.events.envelope import Event


class HeldBack:
    def __init__(self) -> None:
        # Both are heaps by the least `at`. A batch comes with the `at` of each row.
        self._events: list[tuple[dt.datetime, int, Event]] = []
        self._batches: list[tuple[int, int, Batch, Array]] = []
        self._arrival = count()

    def copy(self) -> "HeldBack":
        twin = HeldBack()
        twin._events, twin._batches, twin._arrival = self._events.copy(), self._batches.copy(), self._arrival
        return twin

    def hold(self, event: Event) -> None:
        heapq.heappush(self._events, (event.at, next(self._arrival), event))

    def due_rows(self, batch: Batch, now: dt.datetime) -> Batch:
        """The others are held back."""
        return self._due_rows(batch, batch.micros(), to_micros(now))

    def has_due(self, now: dt.datetime) -> bool:
        if self._events and self._events[0][0] < now:
            return True
        return bool(self._batches) and self._batches[0][0] < to_micros(now)

    def release(self, now: dt.datetime) -> tuple[list[Event], list[Batch]]:
        events, batches = [], []
        while self._events and self._events[0][0] < now:
            events.append(heapq.heappop(self._events)[2])
        while self._batches and self._batches[0][0] < to_micros(now):
            _, _, batch, micros = heapq.heappop(self._batches)
            batches.append(self._due_rows(batch, micros, to_micros(now)))
        return events, batches

    def first_after(self, limit: dt.datetime, most: int) -> tuple[list[tuple[int, str]], int]:
        """The `at` in microseconds and the `event_id` of the first ones, and how many there are in all."""
        found = [(to_micros(at), event.event_id) for at, _, event in self._events if at > limit]
        total = len(found)
        for _, _, batch, micros in self._batches:
            rows = np.flatnonzero(micros > to_micros(limit))
            total += len(rows)
            if len(rows) > most:
                rows = rows[micros[rows] <= np.partition(micros[rows], most)[most]]
            ids = batch.texts("event_id").data[rows].tolist()
            found += heapq.nsmallest(most, zip(micros[rows].tolist(), ids, strict=True))
        return heapq.nsmallest(most, found), total

    def _due_rows(self, batch: Batch, micros: Array, now: int) -> Batch:
        is_due = micros < now
        if not is_due.all():
            later = micros[~is_due]
            heapq.heappush(
                self._batches, (int(later.min()), next(self._arrival), batch.where(~is_due), later)
            )
        return batch.where(is_due)
