"""What ingest is measured beside. Each prints its events a second, from its first record to its last."""

import asyncio
import os
import sys
import time
from uuid import uuid4

import faust
from aiokafka import AIOKafkaConsumer, TopicPartition
from redis.asyncio import Redis

from core.events import canonical, parse_event
from core.events.identity import fingerprint
from streams.kafka.topics import EVENTS, PARTITIONS

PLAIN_JOURNAL = "plain:journal"


async def validate_only(kafka: str, count: int) -> float:
    consumer = AIOKafkaConsumer(
        bootstrap_servers=kafka, auto_offset_reset="earliest", isolation_level="read_committed"
    )
    async with consumer:
        consumer.assign([TopicPartition(EVENTS, partition) for partition in range(PARTITIONS[EVENTS])])
        started, valid = 0.0, 0
        while valid < count:
            for records in (await consumer.getmany(timeout_ms=1000)).values():
                started = started or time.perf_counter()
                for record in records:
                    parse_event(record.value)
                valid += len(records)
        return valid / (time.perf_counter() - started)


async def record_by_record(kafka: str, count: int, redis_url: str, directory: str) -> float:
    """One synced transaction for each event, with its fingerprint and offset. It keeps no status."""
    app = faust.App(
        f"plain-{uuid4().hex}",
        broker=f"kafka://{kafka}",
        store="memory://",
        datadir=directory,
        web_enabled=False,
        topic_disable_leader=True,
        loop=asyncio.get_running_loop(),
    )
    redis, rate = Redis.from_url(redis_url), asyncio.Future[float]()

    @app.agent(app.topic(EVENTS, value_serializer="raw"))
    async def store(stream: faust.StreamT) -> None:
        started, stored = 0.0, 0
        async for record in stream.events():
            started = started or time.perf_counter()
            event = parse_event(record.value)
            line = canonical(event)
            write = redis.pipeline(transaction=True)
            write.hsetnx("plain:seen", event.event_id, fingerprint(line))
            write.xadd(PLAIN_JOURNAL, {"event": line})
            write.hset("plain:offsets", record.message.partition, record.message.offset + 1)
            await write.execute()
            if (stored := stored + 1) == count:
                rate.set_result(count / (time.perf_counter() - started))
                await asyncio.Event().wait()

    await app.start()
    return await rate


async def main(kind: str, kafka: str, count: str, *more: str) -> None:
    consume = {"validate-only": validate_only, "record-by-record": record_by_record}[kind]
    print(await asyncio.wait_for(consume(kafka, int(count), *more), 600), flush=True)
    # Faust would wait for its agent to empty the stream.
    os._exit(0)


if __name__ == "__main__":
    asyncio.run(main(*sys.argv[1:]))
