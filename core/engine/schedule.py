"""§ 2(1): when each business date ends."""

import datetime as dt
from bisect import bisect_right
from collections.abc import Iterable
from functools import lru_cache

from core.basics.dates import BERLIN, ONE_DAY
from core.events.institution import MIDNIGHT, Entity


@lru_cache(1024)
def berlin_instant(day: dt.date, time: str) -> dt.datetime:
    """The first instant, in UTC, at which Berlin's clocks show HH:MM:SS on that day or a later time."""
    hours, minutes, seconds = map(int, time.split(":"))
    wall = dt.datetime.combine(day, dt.time()) + dt.timedelta(hours=hours, minutes=minutes, seconds=seconds)
    instant = wall.replace(tzinfo=BERLIN).astimezone(dt.UTC)
    if instant.astimezone(BERLIN).replace(tzinfo=None) != wall:
        # The clocks skip this time; they jump on the full hour.
        return instant.replace(minute=0, second=0)
    return instant


class Schedule:
    """The cut-offs of one entity. A new close time counts from the day after the one it is stated on."""

    def __init__(self, statements: Iterable[Entity]) -> None:
        self._from = [dt.date.min]
        self._times = [MIDNIGHT]
        winners = {event.at: event for event in sorted(statements, key=lambda event: event.precedence)}
        for number, event in enumerate(winners.values()):
            first_day = self.day_of(event.at) + ONE_DAY if number else event.at.astimezone(BERLIN).date()
            self._from.append(first_day)
            self._times.append(event.close_time)

    def cutoff(self, day: dt.date) -> dt.datetime:
        return berlin_instant(day, self._times[bisect_right(self._from, day) - 1])

    def day_of(self, instant: dt.datetime) -> dt.date:
        """The business date; the cut-off itself belongs to the next one."""
        day = instant.astimezone(BERLIN).date()
        return day if instant < self.cutoff(day) else day + ONE_DAY
