"""Batches of records from the partitions that this worker is assigned."""

import asyncio
import time
from collections.abc import Sequence
from dataclasses import dataclass

import structlog
from aiokafka.client import AIOKafkaClient
from aiokafka.errors import KafkaError

from streams.basics.errors import Unavailable
from streams.basics.polling import poll
from streams.kafka import missing
from streams.kafka.cluster import Cluster, stop_quickly
from streams.kafka.continuity import continues
from streams.kafka.fetching import Fetched, fetch
from streams.kafka.group import Group
from streams.kafka.unpacking import Record, unpack
from streams.store.offsets import Anchor, Offsets, is_embedded

log = structlog.get_logger()

_IDLE_SECONDS = 0.2
_CHECK_SECONDS = 10
_DRAIN_SECONDS = 10


@dataclass(frozen=True)
class Batch:
    """All readable records of one partition from `start` up to `end`. Transactions leave holes."""

    partition: int
    start: int
    end: int
    records: Sequence[Record]


class Feed:
    """Two workers may read the same partition for a moment; the offset in each write keeps that harmless."""

    def __init__(self, cluster: Cluster, offsets: Offsets, group: Group) -> None:
        self._cluster = cluster
        self._topic = cluster.topics.events
        self._offsets = offsets
        self._group = group
        self._client = AIOKafkaClient(**cluster.options)
        # Where the feed reads on. None until it has been set to the stored offsets.
        self._next: dict[int, int] | None = None
        self._anchors: dict[int, Anchor | None] = {}
        self._checked_at: dict[int, float] = {}
        self._reported: dict[int, int] = {}
        self._rewind = False
        self._era = offsets.store.era

    @property
    def partitions(self) -> set[int]:
        return set(self._next or ())

    @property
    def is_reading(self) -> bool:
        return self._next is not None

    async def start(self) -> None:
        await self._client.bootstrap()
        await self._client.add_topic(self._topic)

    async def stop(self) -> None:
        await stop_quickly(self._client.close)

    def rewind(self) -> None:
        """Read again from the stored offsets."""
        self._rewind = True

    async def fetch(self) -> list[Batch]:
        ours = self._group.partitions_among(await self._cluster.producer.partitions_for(self._topic))
        if self._era != self._offsets.store.era:
            # The server that took over may lack the last batches.
            self._era, self._rewind = self._offsets.store.era, True
        if self._next is None or self._rewind or ours != self.partitions:
            self._next, self._rewind = None, False
            self._next = await self._assign(ours)
        if not ours:
            await asyncio.sleep(_IDLE_SECONDS)
            return []
        try:
            return await self._batches(self._next)
        except Exception:
            # The positions may have moved past records that were not handed on.
            self.rewind()
            raise

    async def _batches(self, positions: dict[int, int]) -> list[Batch]:
        batches, errors = [], []
        for partition, answer in (await fetch(self._client, self._topic, positions)).items():
            if isinstance(answer, KafkaError):
                errors.append(answer)
            elif batch := await self._batch(partition, positions[partition], answer):
                batches.append(batch)
                positions[partition] = batch.end
        if errors and not batches:
            raise errors[0]
        return batches

    async def _batch(self, partition: int, start: int, answer: Fetched) -> Batch | None:
        anchor = self._anchors[partition]
        is_due = time.monotonic() > self._checked_at.get(partition, float("-inf")) + _CHECK_SECONDS
        if not (answer.data or answer.out_of_range or is_due):
            return None
        # After the fetch: a log that still has the anchor now is the one that the answer came from.
        is_same_log = await continues(self._cluster, partition, anchor)
        self._checked_at[partition] = time.monotonic()
        if answer.out_of_range or not is_same_log:
            await self._start_over(partition, start, is_same_log)
            return None
        found = await asyncio.to_thread(unpack, start, answer.data, answer.aborted)
        if found.anchor is None:
            return None
        furthest = max(found.anchor, anchor or found.anchor)
        lost = [missing.unreadable(self._offsets, partition, *each) for each in found.unreadable]
        if not await self._offsets.move(partition, (anchor, furthest), lost):
            self.rewind()
            return None
        self._anchors[partition] = furthest
        return Batch(partition, start, found.end, found.records)

    async def _start_over(self, partition: int, position: int, is_same_log: bool) -> None:
        """Carry on from the log's first record, and note in the same write what that passes over."""
        self.rewind()
        deadline = time.monotonic() + _DRAIN_SECONDS

        async def drained() -> bool | None:
            """Batches that were handed on are not lost, and must not move the offset afterwards."""
            applied = (await self._offsets.read([partition])).get(partition, 0)
            return True if applied >= position or time.monotonic() > deadline else None

        await poll(drained)
        await self._offsets.store.check_identity()
        stored = (await self._offsets.read([partition]))[partition]
        first = (await self._cluster.first_offsets([partition]))[partition]
        anchor = self._anchors[partition]
        if is_same_log and stored < first:
            loss = missing.expired(self._offsets, partition, stored, first)
        elif not is_same_log or await self._cluster.mark(partition) < stored:
            loss = missing.replaced(self._offsets, partition, stored, anchor)
        elif stored == position:
            raise Unavailable(f"{self._topic}, partition {partition}, does not hand out offset {stored}")
        else:
            return
        await self._offsets.move(partition, (anchor, None), [loss], (stored, first))

    async def report_progress(self) -> None:
        """Kafka's own commits only feed lag monitors."""
        stored = await self._offsets.read(self.partitions)
        if stored and stored != self._reported and await self._group.commit(stored):
            self._reported = stored

    async def _assign(self, partitions: set[int]) -> dict[int, int]:
        await self._offsets.store.check_identity()
        unbegun = partitions - (await self._offsets.read(partitions)).keys()
        for partition, first in (await self._cluster.first_offsets(unbegun)).items():
            await self._begin(partition, first)
        # The anchors first: should another worker start over in between, the next move fails.
        self._anchors = {partition: await self._offsets.anchor(partition) for partition in partitions}
        return await self._offsets.read(partitions)

    async def _begin(self, partition: int, first: int) -> None:
        if first:
            log.warning("topic_starts_late", partition=partition, first_offset=first)
        earlier = [each for each in await self._offsets.other_logs() if not is_embedded(each)]
        has_moved = partition == 0 and earlier and not is_embedded(self._offsets.log_id)
        await self._offsets.begin(
            partition, first, [missing.moved(self._offsets, earlier)] if has_moved else []
        )
