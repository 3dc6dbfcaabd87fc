"""The demo keeps off the user's own servers wherever it can."""

import asyncio
from collections.abc import Callable

from aiokafka import AIOKafkaConsumer
from aiokafka.errors import KafkaError
from redis import Redis, RedisError

from core.basics.errors import Refused
from solvwatch.basics.errors import Failed
from solvwatch.settings import ServerSettings, from_environment, revealed
from streams.basics.errors import Unavailable
from streams.embedded.programs import broker_program, store_program
from streams.kafka.topics import EVENTS

_WHY_EMPTY = "a real monitor would take the example for a real book and notify its recipients"


def kafka_if_needed() -> str | None:
    kafka = _instead_of(broker_program, lambda settings: settings.kafka)
    if kafka is not None and EVENTS in asyncio.run(_topics(kafka)):
        raise Refused(f"the demo needs a SOLVWATCH_KAFKA without the topic {EVENTS}: {_WHY_EMPTY}")
    return kafka


def redis_if_needed() -> str | None:
    url = _instead_of(store_program, lambda settings: revealed(settings.redis))
    if url is not None and _holds_keys(url):
        raise Refused(f"the demo needs an empty database in SOLVWATCH_REDIS: {_WHY_EMPTY}")
    return url


def _instead_of(binary: Callable[[], object], setting: Callable[[ServerSettings], str | None]) -> str | None:
    try:
        binary()
    except Unavailable:
        if (own_server := setting(from_environment(ServerSettings))) is None:
            raise
        return own_server
    return None


async def _topics(kafka: str) -> set[str]:
    consumer = AIOKafkaConsumer(bootstrap_servers=kafka)
    try:
        await consumer.start()
        return set(await consumer.topics())
    except KafkaError as error:
        raise Failed(f"cannot reach SOLVWATCH_KAFKA: {error}") from error
    finally:
        await consumer.stop()


def _holds_keys(url: str) -> bool:
    try:
        with Redis.from_url(url, socket_timeout=5) as redis:
            return bool(redis.dbsize())
    except RedisError as error:
        raise Failed(f"cannot reach SOLVWATCH_REDIS: {error}") from error
