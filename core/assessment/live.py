"""The intraday assessment: the same rules, run on the rows that an event touches."""

import datetime as dt
import heapq
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

from core.assessment.incremental import Kept, carry, touches_everything
from core.book.book import Book
from core.book.groups.consolidation import Consolidation
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.measure import Measure, R, Summed
from core.engine.result import Result
from core.engine.schedule import Schedule
from core.events.envelope import Event
from core.events.institution import Entity
from core.law.capital import CAPITAL
from core.law.regimes import ruled_day


class LiveAssessment:
    """Counts the events before `now`, and holds later ones back until time has passed them."""

    def __init__(self, entity: str, now: dt.datetime) -> None:
        self.entity = entity
        self.now = now
        self._held = Consolidation()
        self.schedule = Schedule(())
        self.date = self.schedule.day_of(now)
        self.statements: list[Entity] = []
        self._future: list[tuple[dt.datetime, int, Event]] = []
        self._arrival = count()
        # Each from when it is first asked for, so that loading a book calculates it once.
        self._kept: Kept = {}
        self._result: Result | None = None

    @property
    def book(self) -> Book:
        return self._held.book

    @property
    def day(self) -> Day:
        return ruled_day(self.entity, self.book, self.date)

    @property
    def totals(self) -> Totals:
        return self.totals_of(CAPITAL)

    def totals_of(self, measure: Summed[Any]) -> Totals:
        if measure not in self._kept:
            self._kept[measure] = measure.totals(self.day)
        return self._kept[measure]

    def measured(self, measure: Measure[R]) -> R:
        day = self.day
        if isinstance(measure, Summed) and measure.is_on(day):
            found: R = measure.result(day, self.totals_of(measure))
            return found
        return measure.of(day)

    def result(self) -> Result:
        """The same object as long as nothing has changed."""
        if self._result is None:
            self._result = self.measured(CAPITAL)
        return self._result

    def is_current(self, now: dt.datetime) -> bool:
        """Whether moving to this instant would leave the result as it is."""
        nothing_due = all(at >= now for at, _, _ in self._future[:1])
        return self._result is not None and nothing_due and self.schedule.day_of(now) <= self.date

    def shows(self, result: Result, now: dt.datetime) -> bool:
        return self._result is result and self.is_current(now)

    def held_back(self) -> list[Event]:
        return [event for _, _, event in self._future]

    def add(self, events: Iterable[Event]) -> None:
        due = []
        for event in events:
            if type(event) is Entity:
                self.statements.append(event)
                self.schedule = Schedule(self.statements)
            if event.at < self.now:
                due.append(event)
            else:
                heapq.heappush(self._future, (event.at, next(self._arrival), event))
        self._apply(due)
        self._follow_schedule()

    def count_until(self, now: dt.datetime) -> None:
        """Take in what was held back, but stay on the date. At a cut-off this gives the day's totals."""
        self.now = max(self.now, now)
        due = []
        while self._future and self._future[0][0] < self.now:
            due.append(heapq.heappop(self._future)[2])
        self._apply(due)

    def advance(self, now: dt.datetime) -> None:
        """Time never runs back here, even if a clock does."""
        self.count_until(now)
        self._follow_schedule()

    def _follow_schedule(self) -> None:
        date = self.schedule.day_of(self.now)
        if date != self.date:
            self.date, self._kept, self._result = date, {}, None

    def _apply(self, events: Sequence[Event]) -> None:
        if not events:
            return
        change = self._held.apply(events)
        self._result = None
        if change is None or touches_everything(change):
            self._kept = {}
        elif self._kept:
            carry(self._kept, self.day, change)
