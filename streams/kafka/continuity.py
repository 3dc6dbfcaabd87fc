"""Whether a partition is still the log that the stored offset counts in."""

from aiokafka.errors import KafkaError

from streams.basics.errors import Unavailable
from streams.kafka.cluster import Cluster
from streams.kafka.fetching import fetch
from streams.kafka.unpacking import split
from streams.store.offsets import Anchor, is_embedded


async def continues(cluster: Cluster, partition: int, anchor: Anchor | None) -> bool:
    """False only on evidence. A reported end offset is none, because some brokers report it short."""
    if anchor is None or is_embedded(cluster.log_id):
        return True
    topic, wanted = cluster.topics.events, {partition: anchor.offset}
    answer = (await fetch(cluster.producer.client, topic, wanted, 1, committed=False))[partition]
    if isinstance(answer, KafkaError):
        raise answer
    if anchor in (batch.anchor for batch in split(answer.data)):
        return True
    if (await cluster.first_offsets([partition]))[partition] > anchor.offset:
        return True  # retention has taken the anchor, as it takes every record in the end
    if any(split(answer.data)) or await cluster.mark(partition) <= anchor.offset:
        return False
    raise Unavailable(f"{topic}, partition {partition}, does not hand out offset {anchor.offset}")
