"""What others produce to the embedded broker is applied before it ends, or else noted as lost.

The monitor's own records need neither: their senders get an answer only once they are applied.
"""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager, suppress

import structlog
from aiokafka.client import AIOKafkaClient
from aiokafka.errors import KafkaError, UnknownTopicOrPartitionError

from core.basics.language import Phrase
from streams.basics.cancelling import end
from streams.basics.health import RETRY_SECONDS, Health, describe
from streams.kafka.barrier import Barrier
from streams.kafka.cluster import FLUSH_SECONDS, Cluster, stop_quickly
from streams.kafka.fetching import fetch
from streams.kafka.topics import MARKER_HEADER, RECEIPT_HEADER
from streams.kafka.unpacking import unpack
from streams.store import keys, losses
from streams.store.offsets import Offsets

log = structlog.get_logger()

_AT_RISK = "log-at-risk"  # in META: the embedded log that others have produced to, until it is drained
_STALL_SECONDS = 10
_QUIET_SECONDS = 1
_STRAGGLER_SECONDS = 5
_LOOK_SECONDS = 0.1


@asynccontextmanager
async def drained(
    working: AbstractAsyncContextManager[None],
    cluster: Cluster,
    offsets: Offsets,
    health: Health,
    stop_broker: Callable[[], None] | None,
) -> AsyncIterator[None]:
    """Runs the worker. Without `stop_broker`, the broker outlives the monitor and needs no draining."""
    await _note_undrained_log(offsets)
    if stop_broker is None:
        async with working:
            yield
        return
    drain = _Drain(cluster, offsets)
    watching = asyncio.create_task(drain.watch())
    is_quiet = False
    try:
        async with working:
            try:
                yield
            finally:
                if not health.failure.done():
                    is_quiet = await drain.until_quiet()
    finally:
        await end(watching)
        await drain.finish(is_quiet, stop_broker)


async def _note_undrained_log(offsets: Offsets) -> None:
    redis = offsets.store.redis
    log_id = (await redis.hget(keys.META, _AT_RISK) or b"").decode()
    if log_id and log_id != offsets.log_id:
        message = Phrase(
            "the embedded broker ended without being drained; records that other programs had produced "
            "to it before this start may be lost"
        )
        await losses.note(offsets.store, losses.loss("undrained", log_id, message))
        await redis.hdel(keys.META, _AT_RISK)


class _Drain:
    """Reads the topic for itself, so that it also sees the records which a stuck worker has not reached."""

    def __init__(self, cluster: Cluster, offsets: Offsets) -> None:
        self._cluster = cluster
        self._topic = cluster.topics.events
        self._offsets = offsets
        self._client = AIOKafkaClient(**cluster.options)
        self._connecting = asyncio.Lock()
        self._is_connected = False
        self._has_others = False

    async def watch(self) -> None:
        """Until the first record of another producer is on file."""
        positions: dict[int, int] = {}
        while True:
            try:
                if await self._finds_others(positions):
                    log.info("broker_has_producers")
                    return
                await asyncio.sleep(_LOOK_SECONDS)
            except Exception as error:  # the worker meets the same failure, and reports it
                log.debug("watch_failed", cause=describe(error))
                await asyncio.sleep(RETRY_SECONDS)

    async def until_quiet(self) -> bool:
        """The backlog may take as long as it moves. Producers that do not pause get a few seconds."""
        try:
            async with asyncio.timeout(_STALL_SECONDS) as limit:
                if not await self._finds_others(await self._applied()) and not self._has_others:
                    return True
                log.info("draining_broker")
                await self._apply_backlog(limit)
            async with asyncio.timeout(_STRAGGLER_SECONDS):
                while True:
                    before = await self._applied()
                    await asyncio.sleep(_QUIET_SECONDS)
                    if not await self._finds_others(before):
                        return True
        except Exception as error:
            log.warning("drain_given_up", cause=describe(error))
            return False

    async def finish(self, is_quiet: bool, stop_broker: Callable[[], None]) -> None:
        """Nothing is awaited between the last look at the topic and the broker's end."""
        # A client that outlived the broker would log errors.
        clients = self._cluster.producer, self._cluster.observer
        await asyncio.gather(*(stop_quickly(client.stop, FLUSH_SECONDS) for client in clients))
        with suppress(Exception):  # then the log stays at risk
            async with asyncio.timeout(_STALL_SECONDS if is_quiet else 2):
                if not await self._finds_others(await self._applied()) and is_quiet:
                    stop_broker()
                    await self._client.close()
                    await self._offsets.store.redis.hdel(keys.META, _AT_RISK)
                    self._has_others = False
        if self._has_others:
            log.error("broker_not_drained", advice="stop its producers before the monitor")
        await stop_quickly(self._client.close)

    async def _apply_backlog(self, limit: asyncio.Timeout) -> None:
        backlog = asyncio.create_task(Barrier(self._cluster, self._offsets).wait())
        try:
            seen = None
            while not (await asyncio.wait([backlog], timeout=_LOOK_SECONDS))[0]:
                if (applied := await self._applied()) != seen:
                    seen = applied
                    limit.reschedule(asyncio.get_running_loop().time() + _STALL_SECONDS)
            backlog.result()
        finally:
            backlog.cancel()

    async def _applied(self) -> dict[int, int]:
        return await self._offsets.read(await self._partitions())

    async def _finds_others(self, positions: dict[int, int]) -> bool:
        """Moves `positions` to the end of the topic, unless it meets a record of another producer."""
        for partition in await self._partitions():
            positions.setdefault(partition, 0)
        while True:
            before = dict(positions)
            for partition, answer in (await fetch(self._client, self._topic, before)).items():
                if isinstance(answer, KafkaError):
                    raise answer
                if not answer.data:
                    continue
                found = await asyncio.to_thread(unpack, before[partition], answer.data, answer.aborted)
                if found.unreadable or any(
                    dict(record.headers).keys().isdisjoint({RECEIPT_HEADER, MARKER_HEADER})
                    for record in found.records
                ):
                    self._has_others = True
                    await self._offsets.store.redis.hset(keys.META, _AT_RISK, self._offsets.log_id)
                    return True
                positions[partition] = found.end
            if positions == before:
                return False

    async def _partitions(self) -> set[int]:
        async with self._connecting:
            if not self._is_connected:
                await self._client.bootstrap()
                await self._client.add_topic(self._topic)
                self._is_connected = True
        if not (found := self._client.cluster.partitions_for_topic(self._topic)):
            raise UnknownTopicOrPartitionError(self._topic)
        return set(found)
