"""What other programs produce to the embedded broker, across stops of `solvwatch serve`."""

import asyncio
import json
import signal
from contextlib import suppress

from aiokafka import AIOKafkaProducer
from aiokafka.errors import KafkaError

from streams.embedded import draining, embedded_broker, embedded_redis
from streams.kafka.topics import EVENTS
from streams.store import losses
from streams.worker.monitor import Monitor
from tests.support.books import Books
from tests.support.monitors import Site
from tests.support.service import eventually, served


async def produce_houses(address, books, count):
    """Each adds EUR 8 to row 0270, and is a batch of its own."""
    async with AIOKafkaProducer(bootstrap_servers=address) as producer:
        for _ in range(count):
            books.position(f"house-{len(books.events)}", "property", "100")
            await producer.send_and_wait(EVENTS, books.news(), partition=0)


def test_a_clean_stop_applies_all_and_a_kill_is_a_loss_only_with_other_producers(tmp_path):
    books = Books()
    with served(tmp_path) as first:
        first.process.send_signal(signal.SIGSTOP)
        asyncio.run(produce_houses(first.kafka, books, 200))
        first.process.send_signal(signal.SIGTERM)
        assert first.stop(signal.SIGCONT) == 0
        assert [entry for entry in first.log() if entry["level"] == "error"] == []

    with served(tmp_path) as second:
        assert second.kafka == first.kafka
        assert second.get("/v1/losses") == []
        again = "\n".join(map(json.dumps, books.events)).encode()
        assert second.post("/v1/events", again)["duplicates"] == len(books.events)
        second.stop(signal.SIGKILL)

    with served(tmp_path) as third:
        assert third.get("/v1/losses") == []
        asyncio.run(produce_houses(third.kafka, books, 1))
        eventually(lambda: any(entry["event"] == "broker_has_producers" for entry in third.log()))
        third.stop(signal.SIGKILL)

    with served(tmp_path) as fourth:
        assert fourth.kafka == first.kafka
        [loss] = fourth.get("/v1/losses")
        assert loss["id"].startswith("undrained-")


async def test_a_producer_that_never_pauses_does_not_hold_the_stop_and_is_a_loss(tmp_path, monkeypatch):
    monkeypatch.setattr(draining, "_STRAGGLER_SECONDS", 0.5)
    books = Books()

    def monitor_on(broker):
        unowned = Site(broker.address, url, tmp_path / "archive").monitor()
        return Monitor(unowned.config, unowned.clock, broker.stop)

    async def keep_producing(address):
        while True:
            await produce_houses(address, books, 1)
            await asyncio.sleep(0.05)

    with embedded_redis(tmp_path / "redis") as url:
        with embedded_broker(tmp_path / "broker") as broker:
            async with monitor_on(broker):
                await produce_houses(broker.address, books, 1)
                producing = asyncio.create_task(keep_producing(broker.address))
            producing.cancel()
            with suppress(asyncio.CancelledError, KafkaError):
                await producing
        with embedded_broker(tmp_path / "broker") as broker:
            async with monitor_on(broker) as monitor:
                assert [loss.id[:9] for loss in await losses.unresolved(monitor.store)] == ["undrained"]
