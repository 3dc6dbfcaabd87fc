"""The result if some events were added. The book is left as it was."""

import datetime as dt
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from core.assessment.full import full_result, full_totals
from core.assessment.incremental import effect_of, touches_everything
from core.assessment.live import LiveAssessment
from core.book.book import Change
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.result import Result, Value
from core.events import Event
from core.law.regimes import regime_of


class WhatIf(Value):
    before: Result
    after: Result


@contextmanager
def with_events(day: Day, events: Sequence[Event]) -> Iterator[tuple[Day, Change]]:
    """They count on this date even if their `at` lies ahead, and compete with the book's as usual."""
    change = day.book.apply(events)
    try:
        yield day.with_book(day.book), change
    finally:
        day.book.discard(change)


@dataclass(frozen=True)
class Standpoint:
    """A book on a date, and the instant up to which it counts events."""

    day: Day
    totals: Totals
    now: dt.datetime

    @classmethod
    def of_live(cls, live: LiveAssessment) -> "Standpoint":
        return cls(live.day, live.totals, live.now)

    @classmethod
    def of_close(cls, day: Day) -> "Standpoint":
        return cls(day, full_totals(day), day.schedule.cutoff(day.date))

    @cached_property
    def result(self) -> Result:
        return regime_of(self.day).result(self.day, self.totals)

    def result_with(self, events: Sequence[Event]) -> Result:
        with with_events(self.day, events) as (day, change):
            if touches_everything(change):
                return full_result(day)
            totals = self.totals.copy()
            totals.merge(effect_of(day.entity, day.book, day.date, change))
            return regime_of(day).result(day, totals)

    def what_if(self, events: Sequence[Event]) -> WhatIf:
        return WhatIf(before=self.result, after=self.result_with(events))
