"""§ 3(3): once a day, erases the names whose time has run out."""

import asyncio
import datetime as dt
from collections.abc import Iterator

from core.basics.dates import BERLIN
from core.events import Event, parse_event
from streams.basics.views import ErasureReason
from streams.live.follower import Follower
from streams.privacy.erasing import erase
from streams.privacy.names import held_names
from streams.privacy.relationships import ended_before, long_ended, open_relationships
from streams.resources import WorkerResources
from streams.store.history import History, history_through, reaches_back_before

_LOOK_SECONDS = 0.5


def _with_undone_counterparties(history: History) -> Iterator[Event]:
    """Their names are still held, and run out like those of a relationship that never came about."""
    yield from map(parse_event, history.lines())
    withdrawn = (line for entry in history.entries for line in entry.withdrawn())
    yield from (parse_event(line) for line in withdrawn if b'"type":"counterparty"' in line)


class Retention:
    def __init__(self, resources: WorkerResources, follower: Follower, first_seen: dt.datetime) -> None:
        self._resources = resources
        self._follower = follower
        self._first_seen = first_seen
        # Not on the first day: while history is loading, an open relationship can look ended.
        self._swept = first_seen.astimezone(BERLIN).date()

    async def run(self) -> None:
        """A failure here is reported and tried again. It holds up no close and no notice."""
        await self._resources.health.repeat(f"erasure for {self._follower.entity}", self._step, _LOOK_SECONDS)

    async def _step(self) -> None:
        today = self._resources.clock.now().astimezone(BERLIN).date()
        if today > self._swept:
            await self._sweep(ended_before(today))
            self._swept = today

    async def _sweep(self, limit: dt.datetime) -> None:
        store, follower, entity = self._resources.store, self._follower, self._follower.entity
        if not await reaches_back_before(store, entity, follower.position.number, limit):
            return
        # After downtime, new business may still be waiting on the broker.
        await self._resources.barrier.wait()
        names = await held_names(store, entity)
        still_open, position = await follower.read(
            lambda live: (open_relationships(live.day), follower.position.number)
        )
        if not (closed := names.keys() - still_open):
            return
        events = _with_undone_counterparties(await history_through(store, entity, position))
        ended = await asyncio.to_thread(long_ended, entity, events, limit, self._first_seen)
        if due := {id: names[id] for id in sorted(closed & ended)}:
            await erase(store, entity, due, ErasureReason.RETENTION_ENDED, self._resources.clock.now())
