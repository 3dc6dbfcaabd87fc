"""A replay that can also go back and take late events, so that one reading serves closes in any order."""

import datetime as dt
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from core.assessment.full import Replay
from core.book.book import Change
from core.book.groups.copies import origin_of
from core.book.groups.membership import FOREVER, with_members
from core.engine.day import Day
from core.events import Event
from core.events.columns.batch import Batch


class _Step(NamedTuple):
    end: dt.datetime
    """Its events are all before it."""
    events: list[Event] | Batch
    change: Change


class Retracing(Replay):
    """It goes back by undoing what it applied. Where it cannot, as for a group, it begins again.

    `events` gives all that count, each time it is called.
    """

    def __init__(
        self, entity: str, events: Callable[[], Iterable[Event | Batch]], first_date: dt.date
    ) -> None:
        self.entity, self._events = entity, events
        self._floor = FOREVER
        self.begin_again(first_date)

    def begin_again(self, first_date: dt.date) -> None:
        """For when events have ceased to count."""
        self._steps: list[_Step] = []
        self._is_group = False
        floor, self._floor = self._floor, FOREVER
        self._begin(self._events(), first_date)
        self._settled, self._floor = self._reached, floor

    def may_return_to(self, instant: dt.datetime) -> None:
        """What is applied up to this instant need not be kept for undoing. At first nothing is kept."""
        self._floor = instant
        self._settled = max([self._settled, *(step.end for step in self._steps if step.end <= instant)])
        self._steps = [step for step in self._steps if step.end > instant]

    def add(self, events: Iterable[Event | Batch], first_date: dt.date) -> None:
        """Events of any age that have come to count, for the closes from a date on."""
        new = list(self._noting_copies(events))
        if self._is_group:
            self.begin_again(first_date)
        else:
            self._admit(with_members(self.entity, new))

    def until(self, instant: dt.datetime, date: dt.date) -> Day:
        self.go_back_to(instant, date)
        return super().until(instant, date)

    def go_back_to(self, instant: dt.datetime, date: dt.date) -> None:
        """If it is past that instant, which lies on that date."""
        if instant >= self._reached:
            return
        if self._is_group or instant < self._settled:
            self.begin_again(date)
            return
        while self._steps and self._steps[-1].end > instant:
            _, events, change = self._steps.pop()
            self._held.book.discard(change)
            if isinstance(events, Batch):
                self._later_batches.append((int(events.micros().min()), events))
            else:
                self._later += events
        self._later.sort(key=lambda event: event.at)
        self._reached = instant

    def _noting_copies(self, events: Iterable[Event | Batch]) -> Iterator[Event | Batch]:
        for each in events:
            if not isinstance(each, Batch) and origin_of(each) is not None:
                self._is_group = True
            yield each

    def _admit(self, events: Iterable[Event | Batch]) -> None:
        super()._admit(self._noting_copies(events))

    def _keeps_steps(self) -> bool:
        return not self._is_group and self._reached > self._floor

    def _apply(self, events: list[Event]) -> None:
        if self._keeps_steps():
            self._steps.append(_Step(self._reached, events, self._held.book.apply(events)))
        else:
            self._settled = self._reached
            super()._apply(events)

    def _apply_batch(self, batch: Batch) -> None:
        if self._keeps_steps():
            self._steps.append(_Step(self._reached, batch, self._held.book.apply_batch(batch)))
        else:
            self._settled = self._reached
            super()._apply_batch(batch)
