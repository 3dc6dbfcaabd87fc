"""What solvwatch demands of its topics. What cannot work is refused; what is merely tight is a warning."""

import asyncio

import structlog
from aiokafka.admin import AIOKafkaAdminClient
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from aiokafka.errors import KafkaError, UnknownTopicOrPartitionError

from core.basics.language import Phrase
from streams.basics.errors import Unavailable
from streams.kafka.topics import Topics

log = structlog.get_logger()

RECORD_BYTES = 768 * 1024  # below Kafka's default limit of 1 MB
_FRAME_BYTES = 1024  # a batch's head, a key and the headers
_LIMIT = "max.message.bytes"
_ATTEMPTS = 10


def compacted(topic: str) -> Unavailable:
    return Unavailable(
        Phrase(
            "the topic {topic} is compacted, so it drops events and no day can be closed; set its "
            "cleanup.policy=delete",
            topic=topic,
        )
    )


def too_large(topic: str) -> Unavailable:
    return Unavailable(
        Phrase(
            "a record is larger than the topic {topic} allows; raise its max.message.bytes to 1048588",
            topic=topic,
        )
    )


async def _settings(admin: AIOKafkaAdminClient, topic: str) -> dict[str, str]:
    """Empty where the broker does not tell."""
    for _ in range(_ATTEMPTS):
        try:
            (answer,) = await admin.describe_configs([ConfigResource(ConfigResourceType.TOPIC, topic)])
        except KafkaError:
            break
        code, *_, entries = answer.resources[0]
        if not code:
            return {name: value for name, value, *_ in entries if value is not None}
        if code != UnknownTopicOrPartitionError.errno:  # one just created takes a moment
            break
        await asyncio.sleep(0.2)
    log.warning("topic_not_checked", topic=topic, advice="allow DescribeConfigs on it")
    return {}


async def record_room(admin: AIOKafkaAdminClient, topics: Topics) -> int | None:
    """Checks the topics. The bytes that a record of events may hold, or None if the broker does not tell."""
    room = None
    for topic in topics.partitions:
        settings = await _settings(admin, topic)
        if "compact" in settings.get("cleanup.policy", ""):
            if topic == topics.events:
                raise compacted(topic)
            cause = "it keeps only an entity's last record, and refuses a reject that names no entity"
            log.warning("topic_compacted", topic=topic, cause=cause, advice="set cleanup.policy=delete")
        limit = int(settings.get(_LIMIT, RECORD_BYTES + _FRAME_BYTES))
        if limit < RECORD_BYTES + _FRAME_BYTES:
            cause = f"{_LIMIT} is {limit}, so a longer line or message cannot be sent"
            log.warning("topic_limit_small", topic=topic, cause=cause, advice=f"set {_LIMIT}=1048588")
        if topic == topics.events and settings:
            room = min(max(limit - _FRAME_BYTES, limit // 2), RECORD_BYTES)
    return room
