"""The winning events of the subjects that are too few, or too irregular, for columns."""

from bisect import bisect_right, insort
from collections.abc import Iterator
from typing import TypeVar

from core.events.catalogue import type_of
from core.events.envelope import Event, Subject

E = TypeVar("E", bound=Event)
RecordPatch = dict[Subject, Event | None]
"""The other state of some subjects: the old one after a write, the new one after a swap."""

_NO_LIMIT = 2**63


class Records:
    def __init__(self) -> None:
        self._winners: dict[Subject, Event] = {}
        self._whens: dict[str, dict[str, list[int]]] = {}

    def copy(self) -> "Records":
        twin = Records()
        twin._winners = self._winners.copy()
        twin._whens = {
            name: {id: whens.copy() for id, whens in series.items()} for name, series in self._whens.items()
        }
        return twin

    def apply(self, event: Event, patch: RecordPatch) -> None:
        for subject in event.subjects():
            held = self._winners.get(subject)
            if held is None or held.precedence < event.precedence:
                patch.setdefault(subject, held)
                self._put(subject, event)

    def swap(self, patch: RecordPatch) -> None:
        for subject, event in patch.items():
            patch[subject] = self._winners.get(subject)
            self._put(subject, event)

    def newest_first(self, model: type[E], id: str = "", up_to: int = _NO_LIMIT) -> Iterator[E]:
        """The series of one id, such as an instrument's prices up to a date, without what was removed."""
        name = type_of(model)
        whens = self._whens.get(name, {}).get(id, [])
        for place in range(bisect_right(whens, up_to) - 1, -1, -1):
            event = self._winners[Subject(name, id, whens[place])]
            if isinstance(event, model):
                yield event

    def latest(self, model: type[E], id: str = "", up_to: int = _NO_LIMIT) -> E | None:
        return next(self.newest_first(model, id, up_to), None)

    def every(self, model: type[E], up_to: int = _NO_LIMIT) -> dict[str, E]:
        """The latest of each id."""
        found = ((id, self.latest(model, id, up_to)) for id in self._whens.get(type_of(model), ()))
        return {id: event for id, event in found if event is not None}

    def _put(self, subject: Subject, event: Event | None) -> None:
        series = self._whens.setdefault(subject.type, {})
        if event is None:
            del self._winners[subject]
            series[subject.id].remove(subject.when)
            if not series[subject.id]:
                del series[subject.id]
            return
        if subject not in self._winners:
            insort(series.setdefault(subject.id, []), subject.when)
        self._winners[subject] = event
