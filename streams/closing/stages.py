"""The events that count at several positions of one journal, each read once."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from core.events import Event
from core.events.columns.batch import Batch
from core.events.columns.stored_lines import read_lines
from streams.store.entries import Entry, counting_events


class Stages:
    """It stands at the first of some ascending positions, and advances through them."""

    def __init__(self, entries: Sequence[Entry], positions: Sequence[int]) -> None:
        self._entries, self._positions, self._stage = entries[: positions[-1]], positions, 0
        self._withdrawn_at: defaultdict[bytes, list[int]] = defaultdict(list)
        for place, entry in enumerate(self._entries):
            for line in entry.withdrawn():
                self._withdrawn_at[line].append(place)
        self._held: defaultdict[int, list[Event | Batch]] = defaultdict(list)
        """By the stage at which they cease to count."""
        self._added: list[Event | Batch] = []
        if len(positions) > 1:
            self._take_in()

    def counting(self) -> Iterable[Event | Batch]:
        if len(self._positions) == 1:  # nothing need be held
            return counting_events(self._entries)
        return chain.from_iterable(self._held.values())

    def added(self) -> list[Event | Batch]:
        """Since the stage before."""
        return self._added

    def advance(self) -> bool:
        """False if some events cease to count."""
        self._stage += 1
        self._take_in()
        return not self._held.pop(self._stage, None)

    def _take_in(self) -> None:
        self._added = []
        for end, events in self._new_by_end():
            if end > self._stage:
                read = list(events)
                self._added += read
                self._held[end] += read

    def _new_by_end(self) -> Iterator[tuple[int, Iterable[Event | Batch]]]:
        whole: list[Entry] = []
        parted: defaultdict[int, list[bytes]] = defaultdict(list)
        for place in range(
            self._positions[self._stage - 1] if self._stage else 0, self._positions[self._stage]
        ):
            entry = self._entries[place]
            lines = entry.lines() if self._withdrawn_at else []
            if self._withdrawn_at.keys().isdisjoint(lines) and not entry.withdrawn():
                whole.append(entry)
            else:
                for line in lines:
                    parted[self._end_of(line, place)].append(line)
        yield len(self._positions), counting_events(whole)
        yield from ((end, read_lines(lines)) for end, lines in parted.items())

    def _end_of(self, line: bytes, place: int) -> int:
        """The first stage that includes an entry, after the one at `place`, that withdraws the line."""
        later = (each for each in self._withdrawn_at.get(line, ()) if each > place)
        return bisect_right(self._positions, next(later, len(self._entries)))
