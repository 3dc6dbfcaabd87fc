"""The two topics that the monitor writes for others to read."""

import asyncio
import json
from dataclasses import dataclass
from typing import Any

from alerts.basics.messages import Message
from streams.kafka.cluster import Cluster
from streams.store import rejects
from streams.store.server.connection import Store


@dataclass(frozen=True)
class TopicChannel:
    cluster: Cluster
    name: str = "kafka"

    def accepts(self, message: Message) -> bool:
        return True

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        value = json.dumps(payload, ensure_ascii=False).encode()
        await self.cluster.produce(self.cluster.topics.alerts, value, key=message.entity.encode())


async def forward_rejects(cluster: Cluster, store: Store) -> None:
    """At least once: a reject leaves Redis only after the broker has it."""
    while queued := await rejects.queued(store):
        sent = [
            await cluster.producer.send(cluster.topics.rejects, record, key=key or None)
            for key, record in queued.values()
        ]
        await asyncio.gather(*sent)
        await rejects.dequeue(store, list(queued))
