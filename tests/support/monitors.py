"""A monitor in the test's own process, on real servers, with a clock that the test sets."""

import asyncio
import datetime as dt
import inspect
import json
from contextlib import asynccontextmanager

from aiokafka import AIOKafkaConsumer, AIOKafkaProducer, TopicPartition

from streams.basics.clock import ManualClock
from streams.basics.config import MonitorConfig
from streams.basics.errors import NotFound
from streams.basics.polling import honour_cancellation
from streams.worker.monitor import Monitor


def instant(text):
    return dt.datetime.fromisoformat(text)


def date(text):
    return dt.date.fromisoformat(text)


async def eventually(look, seconds=30):
    """The first answer that is neither empty nor a NotFound."""
    async with asyncio.timeout(seconds):
        while True:
            honour_cancellation()
            try:
                found = look()
                if found := await found if inspect.isawaitable(found) else found:
                    return found
            except NotFound:
                pass
            await asyncio.sleep(0.05)


class Site:
    """The servers of one installation, and its clock."""

    def __init__(self, kafka, redis, archive):
        self.kafka = kafka
        self.redis = redis
        self.archive = archive
        self.clock = ManualClock(instant("2026-03-02T09:00:00+01:00"))

    def set_time(self, text):
        self.clock.set(instant(text))

    def monitor(self, **settings):
        return Monitor(
            MonitorConfig(**{"kafka": self.kafka, "redis": self.redis, "archive": self.archive} | settings),
            self.clock,
        )

    @asynccontextmanager
    async def producer(self, **options):
        async with AIOKafkaProducer(bootstrap_servers=self.kafka, **options) as producer:
            yield producer

    async def read_topic(self, topic, count):
        async with AIOKafkaConsumer(bootstrap_servers=self.kafka, auto_offset_reset="earliest") as consumer:
            consumer.assign([TopicPartition(topic, 0)])
            async with asyncio.timeout(30):
                return [json.loads((await consumer.getone()).value) for _ in range(count)]
