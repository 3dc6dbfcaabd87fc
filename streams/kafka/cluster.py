"""The connection to the broker, and the topics on it."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from dataclasses import dataclass
from typing import Any

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition
from aiokafka.admin import AIOKafkaAdminClient, NewTopic
from aiokafka.errors import (
    CorruptRecordException,
    KafkaError,
    MessageSizeTooLargeError,
    TopicAlreadyExistsError,
    UnknownError,
    for_code,
)

from streams.basics.config import MonitorConfig
from streams.basics.errors import Unavailable
from streams.kafka.demands import RECORD_BYTES, compacted, record_room, too_large
from streams.kafka.security import refusal, security_options
from streams.kafka.topics import MARKER_HEADER, Topics
from streams.store.offsets import is_embedded

_REQUEST_LIMIT_MS = 15_000
FLUSH_SECONDS = 3
_BATCH_BYTES = 16 * 1024
_BROKER_DEFAULT = -1


@dataclass(frozen=True)
class Cluster:
    options: dict[str, Any]
    """What every client needs to connect."""
    log_id: str
    producer: AIOKafkaProducer
    observer: AIOKafkaConsumer
    """Asks for offsets; it reads no record."""
    topics: Topics
    record_bytes: int
    """What a record on the events topic may hold."""

    async def produce(self, topic: str, value: bytes, **placing: Any) -> int:
        """The record's offset, once the broker has confirmed it."""
        try:
            return int((await self.producer.send_and_wait(topic, value, **placing)).offset)
        except MessageSizeTooLargeError:
            raise too_large(topic) from None

    async def partitions(self) -> list[int]:
        """Of the events topic, as of now: one may have been added."""
        metadata = await self.producer.client.fetch_all_metadata()
        found = metadata.partitions_for_topic(self.topics.events)
        if not found:
            raise Unavailable(f"the topic {self.topics.events} does not exist")
        if found != await self.producer.partitions_for(self.topics.events):
            await self.producer.client.force_metadata_update()
        return sorted(found)

    async def mark(self, partition: int) -> int:
        """Produce a record that holds no event. Its offset is the partition's true end."""
        headers = [(MARKER_HEADER, b"")]
        try:
            return await self.produce(self.topics.events, b"", partition=partition, headers=headers)
        except (CorruptRecordException, UnknownError) as error:
            # How a record without a key is refused. The client has no name for the newer of the two codes.
            if isinstance(error, CorruptRecordException) or await self._takes_keys(partition):
                raise compacted(self.topics.events) from None
            raise

    async def _takes_keys(self, partition: int) -> bool:
        with suppress(KafkaError):
            await self.produce(
                self.topics.events, b"", key=b"marker", partition=partition, headers=[(MARKER_HEADER, b"")]
            )
            return True
        return False

    async def first_offsets(self, partitions: Iterable[int]) -> dict[int, int]:
        wanted = [TopicPartition(self.topics.events, partition) for partition in partitions]
        found = await self.observer.beginning_offsets(wanted) if wanted else {}
        return {place.partition: first for place, first in found.items()}

    async def end_offsets(self) -> dict[int, int]:
        wanted = [TopicPartition(self.topics.events, partition) for partition in await self.partitions()]
        return {place.partition: end for place, end in (await self.observer.end_offsets(wanted)).items()}


async def stop_quickly(stop: Callable[[], Awaitable[object]], seconds: float = 1) -> None:
    """A broker that is gone must not hold up the shutdown."""
    stopping = asyncio.ensure_future(stop())
    await asyncio.wait([stopping], timeout=seconds)
    stopping.cancel()
    stopping.add_done_callback(lambda task: task.cancelled() or task.exception())


async def _prepare(options: dict[str, Any], topics: Topics) -> tuple[str, int | None]:
    """Create the topics that are missing, and return the cluster's id and the room in a record."""
    admin = AIOKafkaAdminClient(**options)
    try:
        await admin.start()
        for name in sorted(topics.partitions.keys() - set(await admin.list_topics())):
            topic = NewTopic(name, topics.partitions[name], replication_factor=1)
            topic.replication_factor = _BROKER_DEFAULT  # which the constructor would refuse
            for _, code, *cause in (await admin.create_topics([topic])).topic_errors:
                if code and for_code(code) is not TopicAlreadyExistsError:
                    raise Unavailable(f"the topic {name} cannot be created: {for_code(code)(*cause)}")
        log_id = str((await admin.describe_cluster())["cluster_id"])
        return log_id, RECORD_BYTES if is_embedded(log_id) else await record_room(admin, topics)
    finally:
        await stop_quickly(admin.close)


@asynccontextmanager
async def open_cluster(config: MonitorConfig) -> AsyncIterator[Cluster]:
    options = {
        "bootstrap_servers": config.kafka,
        "client_id": "solvwatch",
        "request_timeout_ms": _REQUEST_LIMIT_MS,
        "metadata_max_age_ms": 10_000,
        **security_options(config.kafka_security),
    }
    async with AsyncExitStack() as clients:
        try:
            topics = Topics(config.prefix)
            cluster_id, room = await _prepare(options, topics)
            # Not idempotent, which the embedded broker refuses: a repeated record holds only duplicates.
            producer = AIOKafkaProducer(
                **options, acks="all", max_batch_size=min(room or _BATCH_BYTES, _BATCH_BYTES)
            )
            observer = AIOKafkaConsumer(**options, enable_auto_commit=False)
            for client in (producer, observer):
                clients.push_async_callback(stop_quickly, client.stop, FLUSH_SECONDS)
                await client.start()
            cluster = Cluster(options, cluster_id, producer, observer, topics, room or RECORD_BYTES)
            if room is None:
                await cluster.mark(0)  # a compacted topic shows by refusing it
        except (KafkaError, OSError, ValueError) as error:
            cause = await refusal(config.kafka, config.kafka_security) or error
            raise Unavailable(f"Kafka at {config.kafka} cannot be used: {cause}") from None
        yield cluster
