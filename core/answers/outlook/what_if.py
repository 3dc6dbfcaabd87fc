"""The result if some events were added. The book is left as it was."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from core.assessment.incremental import Kept, carry, touches_everything
from core.assessment.live import LiveAssessment
from core.book.book import Amendment, Change
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.measure import Summed
from core.engine.result import UNLESS_EMPTY, UNLESS_NONE, Figures, Result, Value
from core.events import Event
from core.law.capital import CAPITAL
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult
from core.law.measures import MEASURES


class LiquidityWhatIf(Value):
    before: LiquidityResult
    after: LiquidityResult


class WhatIf(Value):
    before: Result
    after: Result
    measures: dict[str, tuple[Figures, Figures]] = UNLESS_EMPTY
    """Before and after, of the summed measures beside capital that are switched on."""
    liquidity: LiquidityWhatIf | None = UNLESS_NONE


@contextmanager
def with_events(
    day: Day, events: Sequence[Event], amendments: Sequence[Amendment] = ()
) -> Iterator[tuple[Day, Change]]:
    """They count on this date even if their `at` lies ahead, and compete with the book's as usual."""
    change = day.book.apply(events)
    try:
        for amendment in amendments:
            day.book.amend(change, amendment)
        yield day.with_book(day.book), change
    finally:
        day.book.discard(change)


def _kept(day: Day, totals_of: Callable[[Summed[Any]], Totals]) -> Kept:
    summed = (each for each in (CAPITAL, *MEASURES) if isinstance(each, Summed) and each.is_on(day))
    return {measure: totals_of(measure) for measure in summed}


@dataclass(frozen=True)
class Standpoint:
    """A book on a date, and the instant up to which it counts events."""

    day: Day
    kept: Kept
    now: dt.datetime

    @classmethod
    def of_live(cls, live: LiveAssessment) -> "Standpoint":
        return cls(live.day, _kept(live.day, live.totals_of), live.now)

    @classmethod
    def of_close(cls, day: Day) -> "Standpoint":
        return cls(day, _kept(day, lambda measure: measure.totals(day)), day.schedule.cutoff(day.date))

    @property
    def totals(self) -> Totals:
        return self.kept[CAPITAL]

    @cached_property
    def result(self) -> Result:
        return CAPITAL.result(self.day, self.totals)

    def _results_with(
        self, events: Sequence[Event], *measures: Summed[Any], amendments: Sequence[Amendment] = ()
    ) -> dict[Summed[Any], Any]:
        with with_events(self.day, events, amendments) as (day, change):
            if touches_everything(change):
                return {measure: measure.of(day) for measure in measures}
            kept = {measure: self.kept[measure].copy() for measure in measures}
            carry(kept, day, change)
            return {measure: measure.result(day, totals) for measure, totals in kept.items()}

    def result_with(self, events: Sequence[Event]) -> Result:
        result: Result = self._results_with(events, CAPITAL)[CAPITAL]
        return result

    def what_if(self, events: Sequence[Event], amendments: Sequence[Amendment] = ()) -> WhatIf:
        after = self._results_with(events, *self.kept, amendments=amendments)
        before = {
            each: each.result(self.day, totals) for each, totals in self.kept.items() if each is not CAPITAL
        }
        others = {each.name: (each.figures(was), each.figures(after[each])) for each, was in before.items()}
        liquidity = None
        if LIQUIDITY in before:
            liquidity = LiquidityWhatIf(before=before[LIQUIDITY], after=after[LIQUIDITY])
        return WhatIf(before=self.result, after=after[CAPITAL], measures=others, liquidity=liquidity)
