"""When a side calculation may next look at the book."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager

from core.assessment.live import LiveAssessment
from core.engine.result import Result
from streams.basics.clock import Clock
from streams.live.ended_entities import has_ended
from streams.live.follower import Follower

_LEAST_PAUSE_SECONDS = 1
# The calculation competes with the status for the interpreter, so it gets this share of the time at most.
_SHARE_OF_ENTITY = 0.02
# About a thousand events a second. Half a loaded book would show breaches and calls that never were.
_BURST_BYTES = 20_000
_LONGEST_BURST_SECONDS = 120


class Pacing:
    def __init__(self, follower: Follower, clock: Clock) -> None:
        self._follower = follower
        self._clock = clock
        self._seen: Result | None = None
        self.took = 0.0

    async def until_due(self, has_other_news: Callable[[], Awaitable[bool]] | None = None) -> None:
        """Returns once the book is at rest, and has changed since the last look or there is other news."""
        while True:
            await asyncio.sleep(max(0, self.took / _SHARE_OF_ENTITY - _LEAST_PAUSE_SECONDS))
            await self._pause_while_loading()
            self.took = 0
            live = self._follower.live
            is_seen = self._seen and live.shows(self._seen, self._clock.now())
            if (not is_seen or (has_other_news and await has_other_news())) and not has_ended(live):
                return

    async def _pause_while_loading(self) -> None:
        for _ in range(_LONGEST_BURST_SECONDS // _LEAST_PAUSE_SECONDS):
            before = self._follower.bytes_followed
            await asyncio.sleep(_LEAST_PAUSE_SECONDS)
            if self._follower.bytes_followed - before < _BURST_BYTES:
                return

    @contextmanager
    def looking_at(self, live: LiveAssessment) -> Iterator[Result]:
        started, self._seen = time.thread_time(), live.result()
        try:
            yield self._seen
        finally:
            self.took = time.thread_time() - started
