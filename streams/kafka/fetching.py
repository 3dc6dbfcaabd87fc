"""Fetch requests to the leaders of the events topic."""

import asyncio
import random
from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from aiokafka import TopicPartition
from aiokafka.client import AIOKafkaClient
from aiokafka.errors import KafkaError, LeaderNotAvailableError, OffsetOutOfRangeError, for_code
from aiokafka.protocol.fetch import FetchRequest

_WAIT_MS = 100
_PARTITION_BYTES = 4 * 2**20
_ANSWER_BYTES = 16 * 2**20


class Fetched(NamedTuple):
    data: bytes
    aborted: list[tuple[int, int]]
    out_of_range: bool = False


async def fetch(
    client: AIOKafkaClient,
    topic: str,
    offsets: Mapping[int, int],
    size: int = _PARTITION_BYTES,
    committed: bool = True,
) -> dict[int, Fetched | KafkaError]:
    """A partition whose leader fails gets the error, so that the others are still read."""
    found: dict[int, Fetched | KafkaError] = {}
    by_leader = defaultdict[int | None, list[int]](list)
    # Only the first partition of a request may exceed `size`, so each must get its turn at that.
    for partition in random.sample(list(offsets), len(offsets)):
        by_leader[client.cluster.leader_for_partition(TopicPartition(topic, partition))].append(partition)

    async def ask(leader: int | None, partitions: list[int]) -> None:
        wanted = [(topic, [(partition, offsets[partition], size) for partition in partitions])]
        try:
            if leader is None or leader < 0:
                raise LeaderNotAvailableError(topic)
            answer = await client.send(leader, FetchRequest(_WAIT_MS, 1, _ANSWER_BYTES, committed, wanted))
        except KafkaError as error:
            found.update(dict.fromkeys(partitions, error))
            return
        found.update(dict.fromkeys(partitions, Fetched(b"", [])))
        for _, answers in answer.topics:
            for partition, code, _, *rest in answers:
                if code and code != OffsetOutOfRangeError.errno:
                    found[partition] = for_code(code)(f"{topic}, partition {partition}")
                else:
                    aborted = rest[-3 if answer.API_VERSION >= 11 else -2]
                    found[partition] = Fetched(rest[-1] or b"", aborted or [], out_of_range=bool(code))

    await asyncio.gather(*(ask(*each) for each in by_leader.items()))
    if any(isinstance(each, KafkaError) for each in found.values()):
        client.force_metadata_update()
    return found
