"""Which entities this worker assesses, and which it only follows to answer questions."""

import asyncio
import time
from contextlib import suppress

from redis.exceptions import RedisError

from core.basics.language import Phrase
from streams.basics.errors import NotFound
from streams.basics.polling import Wakeup
from streams.live.follower import Follower
from streams.live.resources import Services
from streams.store import closes, journal, retirements
from streams.store.batches import Outcome
from streams.store.leases import LeaseLost, Membership
from streams.worker.entity_duties import Tenure, part_name

_LOOK_SECONDS = 0.2
_RETRY_SECONDS = 1
_UNUSED_BOOK_SECONDS = 600


class Roster:
    def __init__(self, services: Services) -> None:
        self.membership = Membership(services.store)
        self.wakeup = Wakeup()
        self._services = services
        self._followers: dict[str, Follower] = {}
        self._tenures: dict[str, Tenure] = {}
        self._not_before: dict[str, float] = {}
        self._awaited: set[str] = set()

    async def start(self) -> None:
        await self.membership.beat()
        self._awaited = set(await retirements.in_use(self._services.store))

    @property
    def books_loading(self) -> int:
        """Of those that this worker found at its start. Later ones do not make it unready."""
        return len(self._awaited)

    @property
    def assessed(self) -> list[str]:
        return list(self._tenures)

    async def follower(self, entity: str) -> Follower:
        if entity not in self._followers and await journal.head_of(self._services.store, entity) is None:
            raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))
        return self._follower(entity)

    def stored(self, outcome: Outcome) -> None:
        for entity, new in outcome.books.items():
            if entity in self._tenures:
                self._followers[entity].offer(int(outcome.nonce), new.events)
        if outcome.books:
            self.wakeup.call()

    def _follower(self, entity: str) -> Follower:
        if entity not in self._followers:
            self._followers[entity] = Follower(self._services.store, self._services.clock, entity)
        return self._followers[entity]

    async def step(self) -> None:
        store = self._services.store
        await store.check_identity()
        tokens = await self.membership.tokens()
        heads, requests = await retirements.in_use(store), await closes.requests(store)
        for entity, tenure in list(self._tenures.items()):
            held = tokens.get(entity) == tenure.lease.token
            if tenure.task.done() or not held or not self.membership.should_assess(entity):
                await self._end(entity)
            elif entity not in heads:
                await self._end(entity)
                self._services.health.recover(part_name(entity))
        for entity, head in heads.items():
            if not self.membership.should_assess(entity):
                self._services.health.recover(part_name(entity))
            elif entity not in self._tenures:
                await self._begin(entity)
            if entity in self._tenures:
                self._tenures[entity].tell(head, requests.get(entity, {}))
        for entity, follower in list(self._followers.items()):
            if entity not in self._tenures and time.monotonic() - follower.last_used > _UNUSED_BOOK_SECONDS:
                del self._followers[entity]
        loaded = {entity for entity, tenure in self._tenures.items() if tenure.has_published}
        self._awaited = set(filter(self.membership.should_assess, (self._awaited & heads.keys()) - loaded))
        await self.wakeup.wait(_LOOK_SECONDS)

    async def stop(self) -> None:
        """Leaving frees all leases at once, so that another worker need not wait for them to run out."""
        tasks = [tenure.task for tenure in self._tenures.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        with suppress(RedisError, OSError):
            async with asyncio.timeout(2):
                await self.membership.leave()

    async def _begin(self, entity: str) -> None:
        if time.monotonic() >= self._not_before.get(entity, 0) and (
            lease := await self.membership.acquire(entity)
        ):
            self._tenures[entity] = Tenure(self._services, lease, self._follower(entity))

    async def _end(self, entity: str) -> None:
        tenure = self._tenures.pop(entity)
        tenure.task.cancel()
        (ending,) = await asyncio.gather(tenure.task, return_exceptions=True)
        if isinstance(ending, Exception):
            self._services.health.report(part_name(entity), ending)
            self._not_before[entity] = time.monotonic() + _RETRY_SECONDS
        with suppress(LeaseLost):
            await tenure.lease.release()
