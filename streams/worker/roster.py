"""Which entities this worker assesses, and which it only follows to answer questions."""

import asyncio
import time
from contextlib import suppress
from itertools import filterfalse

from redis.exceptions import RedisError

from core.basics.language import Phrase
from streams.archive import place
from streams.basics.errors import NotFound
from streams.basics.polling import Wakeup
from streams.kafka.group import SESSION_SECONDS, Group
from streams.live.follower import Follower
from streams.resources import WorkerResources
from streams.store import closes, journal, retirements
from streams.store.batches import Outcome
from streams.store.leases import Holder, LeaseLost
from streams.worker.entity_duties import EntityDuties, part_name

_LOOK_SECONDS = 0.2
_RETRY_SECONDS = 1
_UNUSED_BOOK_SECONDS = 600


class Roster:
    """It follows the consumer group. While that has no say, it keeps its entities and adopts orphans."""

    def __init__(self, resources: WorkerResources, group: Group) -> None:
        self.holder = Holder(resources.store, place.identity(resources.archivist.path))
        self._group = group
        self.wakeup = Wakeup()
        self._resources = resources
        self._followers: dict[str, Follower] = {}
        self._duties: dict[str, EntityDuties] = {}
        self._not_before: dict[str, float] = {}
        self._awaited: set[str] = set()

    async def start(self) -> None:
        self._awaited = set(await retirements.in_use(self._resources.store))

    @property
    def books_loading(self) -> int:
        """Of those that this worker found at its start. Later ones do not make it unready."""
        return len(self._awaited)

    @property
    def assessed(self) -> list[str]:
        return list(self._duties)

    async def follower(self, entity: str) -> Follower:
        if entity not in self._followers and await journal.head_of(self._resources.store, entity) is None:
            raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))
        return self._follower(entity)

    def stored(self, outcome: Outcome) -> None:
        for entity, new in outcome.books.items():
            if entity in self._duties:
                self._followers[entity].offer(int(outcome.nonce), [*new.batches, *new.events])
        if outcome.books:
            self.wakeup.call()

    def _follower(self, entity: str) -> Follower:
        if entity not in self._followers:
            self._followers[entity] = Follower(self._resources.store, self._resources.clock, entity)
        return self._followers[entity]

    async def step(self) -> None:
        store = self._resources.store
        await store.check_identity()
        tokens = await self.holder.tokens()
        self._group.note_work()
        heads, requests = await retirements.in_use(store), await closes.requests(store)
        for entity, duties in list(self._duties.items()):
            held = tokens.get(entity) == duties.lease.token
            if duties.task.done() or not held or self._is_anothers(entity):
                await self._end(entity)
            elif entity not in heads:
                await self._end(entity)
                self._resources.health.recover(part_name(entity))
        for entity, head in heads.items():
            if self._is_anothers(entity):
                self._resources.health.recover(part_name(entity))
            elif entity not in self._duties:
                await self._begin(entity)
            if entity in self._duties:
                self._duties[entity].tell(head, requests.get(entity, {}))
        await self.holder.answer_knocks(self._duties)
        for entity, follower in list(self._followers.items()):
            if entity not in self._duties and time.monotonic() - follower.last_used > _UNUSED_BOOK_SECONDS:
                del self._followers[entity]
        loaded = {entity for entity, duties in self._duties.items() if duties.has_published}
        self._awaited = set(filterfalse(self._is_anothers, (self._awaited & heads.keys()) - loaded))
        await self.wakeup.wait(_LOOK_SECONDS)

    async def stop(self) -> None:
        tasks = [duties.task for duties in self._duties.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        with suppress(RedisError, OSError):
            async with asyncio.timeout(2):
                await self.holder.release_all()

    def _is_anothers(self, entity: str) -> bool:
        return self._group.assigns(entity) is False

    async def _begin(self, entity: str) -> None:
        patience = 0 if self._group.assigns(entity) else SESSION_SECONDS
        if time.monotonic() >= self._not_before.get(entity, 0) and (
            lease := await self.holder.acquire(entity, patience)
        ):
            self._duties[entity] = EntityDuties(self._resources, lease, self._follower(entity))

    async def _end(self, entity: str) -> None:
        duties = self._duties.pop(entity)
        duties.task.cancel()
        (ending,) = await asyncio.gather(duties.task, return_exceptions=True)
        if isinstance(ending, Exception):
            self._resources.health.report(part_name(entity), ending)
            self._not_before[entity] = time.monotonic() + _RETRY_SECONDS
        with suppress(LeaseLost):
            await duties.lease.release()
