"""The events that came after a close was sealed, and belong before its cut-off."""

import datetime as dt
import re
from collections.abc import Iterable
from functools import cache

import numpy as np

from core.basics.dates import to_micros
from core.engine.result import LateEvent
from core.events import parse_event
from streams.store.entries import Entry, event_id_of

LATE_EVENTS_LISTED = 50
# In a canonical line the envelope comes first, and a quote inside a text is escaped.
_AT = re.compile(rb',"at":"([^"]+)"')


def _changed_by(entry: Entry) -> Iterable[bytes]:
    """A corrected row is added and withdrawn under one id, and named once."""
    lines = [*entry.withdrawn(), *entry.lines()]
    return {event_id_of(line): line for line in lines}.values()


def _at_of(line: bytes) -> bytes:
    found = _AT.search(line)
    assert found is not None
    return found[1]


def _micros(at: bytes) -> int:
    return to_micros(dt.datetime.fromisoformat(at.decode()))


def _late_event(line: bytes) -> LateEvent:
    event = parse_event(line)
    subject = event.subjects()[0]
    return LateEvent(
        event_id=event.event_id,
        type=event.type,
        subject=f"{subject.type}:{subject.id}".rstrip(":"),
        at=event.at,
    )


class Arrivals:
    """What some entries add or withdraw. Only the events that get listed are parsed."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._lines: list[bytes] = []
        numbers: list[int] = []
        for entry in entries:
            self._lines += _changed_by(entry)
            numbers += [entry.id.number] * (len(self._lines) - len(numbers))
        self._numbers = np.array(numbers, np.int64)
        self._micros = np.fromiter(map(cache(_micros), map(_at_of, self._lines)), np.int64)
        self._listed = cache(_late_event)

    def late(self, position: int, cutoff: dt.datetime) -> tuple[list[LateEvent], int]:
        """The first of those that came after an entry and lie before a cut-off, and how many there are."""
        places = np.flatnonzero((self._numbers > position) & (self._micros < to_micros(cutoff)))
        return [self._listed(self._lines[place]) for place in places[:LATE_EVENTS_LISTED]], len(places)
