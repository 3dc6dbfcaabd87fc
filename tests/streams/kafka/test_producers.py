"""What other people's producers write to Apache Kafka."""

import asyncio

import pytest
from aiokafka.admin import NewPartitions
from confluent_kafka import Producer

from streams.kafka.topics import EVENTS
from streams.kafka.unpacking import MAX_UNPACKED_BYTES
from streams.store import losses
from tests.support.books import Books
from tests.support.cases import NAMES, case_lines, expected_closes
from tests.support.monitors import date, eventually
from tests.support.service import renamed, served

pytestmark = pytest.mark.kafka

CODECS = ["none", "gzip", "snappy", "lz4", "zstd"]
SUNDAY = date("2026-03-01")


def house(books, name, amount="100"):
    """Weighted at 100 %, so 8 % of it goes to row 0270."""
    return books.position(name, "property", amount).news()


def produce_with_librdkafka(address, values, **settings):
    failures = []
    producer = Producer({"bootstrap.servers": address} | settings)
    for value in values:
        producer.produce(EVENTS, value, on_delivery=lambda error, _: failures.append(error))
    assert (producer.flush(30), any(failures)) == (0, False)


async def test_a_committed_transaction_is_read_and_an_aborted_one_is_not(site):
    books = Books()
    async with site.monitor() as monitor, site.producer(transactional_id="ledger") as producer:
        await monitor.submit(books.news())
        for amount, commits in [("100", True), ("2000", False), ("30000", True), ("400000", False)]:
            await producer.begin_transaction()
            for partition in (0, 1):
                value = house(books, f"{amount}-{partition}", amount)
                await producer.send_and_wait(EVENTS, value, partition=partition)
            await (producer.commit_transaction() if commits else producer.abort_transaction())
        assert (await monitor.seal("test-eg", SUNDAY)).rows["0270"] == 4816  # 8 % of 2 × 30,100

        async with producer.transaction():
            await producer.send(EVENTS, house(books, "last"), partition=2)

        async def caught_up():
            status = await monitor.status("test-eg")
            return (status.rows["0270"], status.lag.events, status.rejects) == (4824, 0, 0)

        await eventually(caught_up)


async def test_an_open_transaction_holds_a_close_back(site):
    books = Books()
    async with site.monitor() as monitor, site.producer(transactional_id="slow") as producer:
        await monitor.submit(books.news())
        async with producer.transaction():
            await producer.send_and_wait(EVENTS, house(books, "house"))
            sealing = asyncio.ensure_future(monitor.seal("test-eg", SUNDAY))
            await asyncio.wait([sealing], timeout=2)
            assert not sealing.done()
        assert ((await sealing).revision, (await sealing).rows["0270"]) == (1, 8)


async def test_each_compression_is_read_from_aiokafka_and_from_librdkafka(site):
    books = Books()
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        for codec in CODECS:
            async with site.producer(compression_type=None if codec == "none" else codec) as producer:
                for number in range(50):
                    await producer.send(EVENTS, house(books, f"aiokafka-{codec}-{number}"))
            values = [house(books, f"librdkafka-{codec}-{number}") for number in range(50)]
            await asyncio.to_thread(
                produce_with_librdkafka, site.kafka, values, **{"compression.type": codec}
            )
        assert (await monitor.seal("test-eg", SUNDAY)).rows["0270"] == 500 * 8
        assert await losses.unresolved(monitor.store) == []


async def test_a_batch_past_the_limit_is_a_loss_and_the_next_one_is_read(site):
    books = Books()
    large = {"compression_type": "zstd", "max_request_size": 2 * MAX_UNPACKED_BYTES}
    async with site.monitor() as monitor, site.producer(**large) as producer:
        await producer.send_and_wait(EVENTS, b" " * MAX_UNPACKED_BYTES, partition=0)
        await producer.send_and_wait(EVENTS, house(books, "house"), partition=0)
        assert (await monitor.seal("test-eg", SUNDAY)).rows["0270"] == 8
        [loss] = await losses.unresolved(monitor.store)
        assert "offset 0" in loss.message and "32 MiB" in loss.message


async def test_a_close_waits_for_a_partition_that_was_just_added(site, apache_kafka):
    books = Books()
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        apache_kafka.administer(lambda admin: admin.create_partitions({EVENTS: NewPartitions(5)}))
        async with site.producer(metadata_max_age_ms=200) as producer:

            async def is_there():
                return 4 in await producer.partitions_for(EVENTS)

            await eventually(is_there)
            await producer.send_and_wait(EVENTS, house(books, "house"), partition=4)
        assert (await monitor.seal("test-eg", SUNDAY)).rows["0270"] == 8


@pytest.mark.timeout(240)
def test_the_cases_seal_to_their_expected_rows_in_a_served_process(site, tmp_path):
    with served(tmp_path / "data", kafka=site.kafka, redis=site.redis) as service:
        for name in NAMES:
            produce_with_librdkafka(site.kafka, renamed(case_lines(name), name).splitlines())
            for expected in expected_closes(name):
                close = service.post(f"/v1/entities/{name}/closes/{expected['date']}")
                assert {field: close[field] for field in expected} == expected
