"""This worker in Kafka's consumer group, which says who reads a partition and who assesses an entity."""

import asyncio
import time
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from hashlib import blake2b
from typing import Any, NamedTuple

from aiokafka import TopicPartition
from aiokafka.client import AIOKafkaClient
from aiokafka.consumer.group_coordinator import GroupCoordinator
from aiokafka.consumer.subscription_state import SubscriptionState
from aiokafka.coordinator.assignors.roundrobin import RoundRobinPartitionAssignor
from aiokafka.errors import GroupAuthorizationFailedError, KafkaError
from aiokafka.protocol.group import LeaveGroupRequest
from aiokafka.structs import OffsetAndMetadata

from core.basics.language import Phrase
from streams.basics.cancelling import end
from streams.basics.errors import Unavailable
from streams.kafka.cluster import Cluster, stop_quickly

SESSION_SECONDS = 6  # the least that Kafka allows by default
_HEARTBEAT_MS = 500
_RETRY_MS = 250
_STUCK_SECONDS = 10
_LEAVE_SECONDS = 1


@lru_cache(maxsize=2**16)
def home_partition(entity: str, partitions: int) -> int:
    """Rendezvous hashing: few entities move when a partition is added. Events may be on any partition."""
    return max(range(partitions), key=lambda number: blake2b(f"{number}:{entity}".encode()).digest())


class Share(NamedTuple):
    partitions: frozenset[int]
    out_of: int


class _Assignor(RoundRobinPartitionAssignor):  # type: ignore[misc]
    """Tells all members how many partitions were dealt, since each learns of a new one at its own time."""

    share: Share | None = None

    @classmethod
    def assign(cls, cluster: Any, members: Any) -> Any:
        shares = super().assign(cluster, members)
        dealt = sum(len(share.partitions()) for share in shares.values())
        for share in shares.values():
            share.user_data = dealt.to_bytes(4)
        return shares

    def on_assignment(self, assignment: Any) -> None:
        dealt = int.from_bytes(assignment.user_data or b"")
        ours = frozenset(place.partition for place in assignment.partitions())
        self.share = Share(ours, dealt) if dealt else None


class _Member(GroupCoordinator):  # type: ignore[misc]
    """The group protocol without a consumer's fetching. It notes when the broker last confirmed its share."""

    confirmed_at = float("-inf")

    async def _on_join_complete(self, *outcome: Any) -> None:
        await super()._on_join_complete(*outcome)
        self.confirmed_at = time.monotonic()

    async def _do_heartbeat(self) -> bool:
        asked_at = time.monotonic()
        if is_member := bool(await super()._do_heartbeat()):
            self.confirmed_at = asked_at
        return is_member

    def request_rejoin(self) -> None:
        self.confirmed_at = float("-inf")
        super().request_rejoin()

    @property
    def is_confirmed(self) -> bool:
        return not self._rejoin_needed_fut.done() and time.monotonic() < self.confirmed_at + SESSION_SECONDS

    @property
    def has_crashed(self) -> bool:
        return bool(self._coordination_task.done())

    async def leave(self) -> None:
        """`close` alone would wait for a join that is under way, or for a broker that is gone."""
        self._closing.set_result(None)
        await end(self._coordination_task)  # first, since it starts the other two
        for task in filter(None, (self._heartbeat_task, self._commit_refresh_task)):
            await end(task)
        if self.member_id and self.coordinator_id is not None:
            with suppress(KafkaError, TimeoutError):
                async with asyncio.timeout(_LEAVE_SECONDS):
                    # Not on the group's connection, where a join may still wait for its answer.
                    await self._client.send(
                        self.coordinator_id, LeaveGroupRequest(self.group_id, self.member_id)
                    )


class Group:
    """It joins in the background: that takes seconds, and the fences in Redis make work safe meanwhile."""

    def __init__(self, cluster: Cluster, store_id: str) -> None:
        self.name = cluster.topics.named(f"solvwatch-{store_id}")
        self._options = cluster.options
        self._topic = cluster.topics.events
        self._assignor = _Assignor()

    async def join(self) -> None:
        self._client = AIOKafkaClient(**self._options)
        self._subscription = SubscriptionState()
        self._subscription.subscribe({self._topic})
        try:
            await self._client.bootstrap()
            await self._client.add_topic(self._topic)
        except BaseException:
            await stop_quickly(self._client.close)
            raise
        self._member = self._new_member()

    def _new_member(self) -> _Member:
        return _Member(
            self._client,
            self._subscription,
            group_id=self.name,
            assignors=[self._assignor],
            enable_auto_commit=False,
            session_timeout_ms=SESSION_SECONDS * 1000,
            rebalance_timeout_ms=SESSION_SECONDS * 1000,
            heartbeat_interval_ms=_HEARTBEAT_MS,
            retry_backoff_ms=_RETRY_MS,
            max_poll_interval_ms=_STUCK_SECONDS * 1000,
        )

    async def leave(self) -> None:
        await self._member.leave()
        await stop_quickly(self._client.close)

    async def check(self) -> None:
        """Raises what keeps this worker out of the group. It tries again after each call."""
        try:
            self._member.check_errors()
        except GroupAuthorizationFailedError:
            raise Unavailable(
                Phrase("Kafka refuses the consumer group {group}; allow Read on it", group=self.name)
            ) from None
        finally:
            if self._member.has_crashed:
                crashed, self._member = self._member, self._new_member()
                self._member.request_rejoin()
                await crashed.leave()

    def note_work(self) -> None:
        """A worker that stops calling this, as one without Redis does, leaves its share to the others."""
        with self._subscription.fetch_context():
            pass

    def partitions_among(self, existing: set[int]) -> set[int]:
        """The latest share, and all of them before the first."""
        share = self._assignor.share
        return existing & share.partitions if share else existing

    def assigns(self, entity: str) -> bool | None:
        """None while the group has no say: during a join, without a broker, and after standing still."""
        share = self._assignor.share
        if share is None or not self._member.is_confirmed:
            return None
        return home_partition(entity, share.out_of) in share.partitions

    async def commit(self, offsets: Mapping[int, int]) -> bool:
        """Whether Kafka has taken them."""
        if self._member.is_confirmed:
            places = {
                TopicPartition(self._topic, partition): OffsetAndMetadata(offset, "")
                for partition, offset in offsets.items()
            }
            with suppress(KafkaError, TimeoutError):
                async with asyncio.timeout(SESSION_SECONDS):
                    await self._member.commit_offsets(self._subscription.subscription.assignment, places)
                return True
        return False
