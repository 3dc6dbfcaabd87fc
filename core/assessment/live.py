"""The intraday assessment: the same rules, run on the rows that an event touches."""

import datetime as dt
from collections.abc import Iterable, Sequence
from copy import copy
from typing import Any

from core.assessment.held_back import HeldBack
from core.assessment.incremental import Kept, carry, touches_everything
from core.book.book import Book, Change
from core.book.groups.consolidation import Consolidation
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.measure import Measure, R, Summed
from core.engine.result import Result
from core.engine.schedule import Schedule
from core.events.columns.batch import Batch
from core.events.envelope import Event
from core.events.institution import Entity
from core.law.capital import CAPITAL
from core.law.measures import switched_on
from core.law.regimes import ruled_day

# A load may hold a whole book, and an event as an object takes ten times the memory of its row.
_EVENTS_AT_ONCE = 20_000


class LiveAssessment:
    """Counts the events before `now`, and holds later ones back until time has passed them."""

    def __init__(self, entity: str, now: dt.datetime) -> None:
        self.entity = entity
        self.now = now
        self._held = Consolidation()
        self.schedule = Schedule(())
        self.date = self.schedule.day_of(now)
        self.statements: list[Entity] = []
        self.held_back = HeldBack()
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

    def snapshot(self) -> "LiveAssessment":
        """To look at in another thread while this one moves on. It has the same `result` object."""
        self.result()
        for measure in switched_on(self.day):
            if isinstance(measure, Summed):
                self.totals_of(measure)
        twin = copy(self)
        twin._held = Consolidation(self.book.snapshot())
        twin.statements, twin.held_back = self.statements.copy(), self.held_back.copy()
        twin._kept = {measure: totals.copy() for measure, totals in self._kept.items()}
        return twin

    def is_current(self, now: dt.datetime) -> bool:
        """Whether moving to this instant would leave the result as it is."""
        nothing_due = not self.held_back.has_due(now)
        return self._result is not None and nothing_due and self.schedule.day_of(now) <= self.date

    def shows(self, result: Result, now: dt.datetime) -> bool:
        return self._result is result and self.is_current(now)

    def add(self, events: Iterable[Event | Batch]) -> None:
        due: list[Event] = []
        for event in events:
            if isinstance(event, Batch):
                self._apply_batch(self.held_back.due_rows(event, self.now))
                continue
            if type(event) is Entity:
                self.statements.append(event)
                self.schedule = Schedule(self.statements)
            if event.at < self.now:
                due.append(event)
            else:
                self.held_back.hold(event)
            if len(due) == _EVENTS_AT_ONCE:
                self._apply(due)
                due = []
        self._apply(due)
        self._follow_schedule()

    def count_until(self, now: dt.datetime) -> None:
        """Take in what was held back, but stay on the date. At a cut-off this gives the day's totals."""
        self.now = max(self.now, now)
        events, batches = self.held_back.release(self.now)
        self._apply(events)
        for batch in batches:
            self._apply_batch(batch)

    def advance(self, now: dt.datetime) -> None:
        """Time never runs back here, even if a clock does."""
        self.count_until(now)
        self._follow_schedule()

    def _follow_schedule(self) -> None:
        date = self.schedule.day_of(self.now)
        if date != self.date:
            self.date, self._kept, self._result = date, {}, None

    def _apply(self, events: Sequence[Event]) -> None:
        if events:
            self._follow(self._held.apply(events))

    def _apply_batch(self, batch: Batch) -> None:
        if len(batch):
            self._follow(self._held.apply_batch(batch))

    def _follow(self, change: Change | None) -> None:
        self._result = None
        if change is None or touches_everything(change):
            self._kept = {}
        elif self._kept:
            carry(self._kept, self.day, change)
