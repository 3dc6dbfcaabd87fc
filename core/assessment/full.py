"""The full recompute: every row, from the events alone."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from itertools import filterfalse, islice

from core.basics.dates import FIRST_YEAR, LAST_YEAR, ONE_DAY, to_micros
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.book.groups.consolidation import Consolidation
from core.book.groups.membership import with_members
from core.engine.day import Day
from core.engine.result import Result
from core.engine.schedule import Schedule, berlin_instant
from core.events.columns.batch import Batch
from core.events.envelope import Event
from core.events.institution import MIDNIGHT, Entity
from core.law.capital import CAPITAL
from core.law.regimes import ruled_day

_BATCH = 5000


def check_date(date: dt.date) -> dt.date:
    if not FIRST_YEAR <= date.year <= LAST_YEAR:
        raise Refused(
            Phrase(
                "the date {date} is outside the years {first_year} to {last_year}",
                date=date,
                first_year=FIRST_YEAR,
                last_year=LAST_YEAR,
            )
        )
    return date


full_totals, full_result = CAPITAL.totals, CAPITAL.of


def start_of(date: dt.date) -> dt.datetime:
    """No cut-off precedes its date's midnight."""
    return berlin_instant(date - ONE_DAY, MIDNIGHT)


class Replay:
    """An entity's past, walked forward from the start of one date."""

    def __init__(self, entity: str, events: Iterable[Event | Batch], first_date: dt.date) -> None:
        self.entity = entity
        self._begin(events, first_date)

    def _begin(self, events: Iterable[Event | Batch], first_date: dt.date) -> None:
        self._held = Consolidation()
        self._later: list[Event] = []
        self._later_batches: list[tuple[int, Batch]] = []
        """Each with its least `at`, so that a day passes over those of later days."""
        self._statements: list[Entity] = []
        self._reached = start_of(check_date(first_date))
        self._admit(with_members(self.entity, events))

    def _admit(self, events: Iterable[Event | Batch]) -> None:
        single = self._beside_batches(events)
        while some := list(islice(single, _BATCH)):
            self._statements += [event for event in some if type(event) is Entity]
            self._later += [event for event in some if event.at >= self._reached]
            self._apply([event for event in some if event.at < self._reached])
        self._later.sort(key=lambda event: event.at)
        self.schedule = Schedule(self._statements)

    def _apply(self, events: list[Event]) -> None:
        self._held.apply(events)

    def _apply_batch(self, batch: Batch) -> None:
        self._held.apply_batch(batch)

    def _beside_batches(self, events: Iterable[Event | Batch]) -> Iterator[Event]:
        for each in events:
            if isinstance(each, Batch):
                self._take(each, to_micros(self._reached))
            else:
                yield each

    def _take_waiting(self, instant: dt.datetime, counts: Callable[[Batch], bool]) -> None:
        waiting, self._later_batches, end = self._later_batches, [], to_micros(instant)
        for earliest, batch in waiting:
            if earliest < end and counts(batch):
                self._take(batch, end)
            else:
                self._later_batches.append((earliest, batch))

    def _take(self, batch: Batch, end: int) -> None:
        micros = batch.micros()
        is_due = micros < end
        if is_due.any():
            self._apply_batch(batch.where(is_due))
        if not is_due.all():
            self._later_batches.append((int(micros[~is_due].min()), batch.where(~is_due)))

    def until(self, instant: dt.datetime, date: dt.date) -> Day:
        """The book of the events before an instant, seen on a date. It replaces the one returned before."""
        if instant < self._reached:
            raise ValueError("a replay only moves forward")
        self._reached = instant
        due = bisect_left(self._later, instant, key=lambda event: event.at)
        self._apply(self._later[:due])
        del self._later[:due]
        self._take_waiting(instant, lambda _: True)
        return ruled_day(self.entity, self._held.book, date)

    def partly_until(
        self, instant: dt.datetime, date: dt.date, counts: Callable[[Event | Batch], bool]
    ) -> Day:
        """As `until`, but with only some of the events and batches. The others stay to come."""
        due = bisect_left(self._later, instant, key=lambda event: event.at)
        self._apply(list(filter(counts, self._later[:due])))
        self._later[:due] = filterfalse(counts, self._later[:due])
        self._take_waiting(instant, counts)
        return ruled_day(self.entity, self._held.book, date)

    def close_of(self, date: dt.date) -> Day:
        return self.until(self.schedule.cutoff(date), date)


def assess(events: Iterable[Event | Batch], entity: str, day: dt.date) -> Result:
    """The close of one date. Events of other entities are passed over, unless they are its members."""
    return full_result(Replay(entity, events, day).close_of(day))
