"""Records that leave the topic before they are applied."""

import json
import socket
import subprocess
from contextlib import contextmanager

import pytest
from aiokafka import TopicPartition
from aiokafka.admin import NewTopic, RecordsToDelete
from redis import Redis

from streams.embedded import embedded_broker
from streams.embedded.binaries import tansu_binary
from streams.embedded.server import LOOPBACK, free_port
from streams.kafka.cluster import open_cluster
from streams.kafka.topics import EVENTS
from streams.store import keys, losses
from tests.support import service
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.servers import RedisServer

SUNDAY = date("2026-03-01")


async def send_houses(site, books, count):
    """Each adds EUR 8 to row 0270."""
    async with site.producer() as producer:
        for _ in range(count):
            books.position(f"house-{len(books.events)}", "property", "100")
            await producer.send_and_wait(EVENTS, books.news(), partition=0)


async def apply_three_houses(site, books):
    async with site.monitor() as monitor:
        await send_houses(site, books, 3)
        await eventually(lambda: has_row(monitor, 24))


async def has_row(monitor, amount):
    return (await monitor.status("test-eg")).rows["0270"] == amount


async def sealed_row_and_losses(monitor):
    row = (await monitor.seal("test-eg", SUNDAY)).rows["0270"]
    return row, [loss.id.partition("-")[0] for loss in await losses.unresolved(monitor.store)]


def delete_before(kafka, offset):
    kafka.administer(lambda admin: admin.delete_records({TopicPartition(EVENTS, 0): RecordsToDelete(offset)}))


@contextmanager
def own_tansu(directory, port, cluster_id="ours"):
    """As a user would run it: the same address and cluster id at each start."""

    def listens():
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, port)) == 0

    url = f"tcp://{LOOPBACK}:{port}"
    options = [f"--cluster-id={cluster_id}", f"--listener-url={url}", f"--advertised-listener-url={url}"]
    command = [tansu_binary(), "broker", *options, "--storage-engine=memory://tansu/", "--silent"]
    (directory / ".env").touch()
    with subprocess.Popen(command, cwd=directory, env={}, stdout=subprocess.DEVNULL) as process:
        try:
            service.eventually(listens)
            yield f"{LOOPBACK}:{port}"
        finally:
            process.kill()


async def test_retention_past_the_stored_offset_is_a_loss_and_the_rest_is_read(site, apache_kafka):
    books = Books()
    await apply_three_houses(site, books)
    await send_houses(site, books, 4)
    delete_before(apache_kafka, 5)
    async with site.monitor() as monitor:
        assert await sealed_row_and_losses(monitor) == (5 * 8, ["expired"])
        status = await monitor.status("test-eg")
        assert status.status == "incomplete"
        assert "offsets 3 to 4 were deleted" in status.model_dump_json()


async def test_retention_of_applied_records_is_no_loss(site, apache_kafka):
    books = Books()
    await apply_three_houses(site, books)
    await send_houses(site, books, 1)
    delete_before(apache_kafka, 3)
    async with site.monitor() as monitor:
        assert await sealed_row_and_losses(monitor) == (4 * 8, [])


@pytest.mark.parametrize("count", [1, 3, 6])
async def test_a_recreated_topic_is_read_from_its_start(site, apache_kafka, count):
    books = Books()
    await apply_three_houses(site, books)
    apache_kafka.reset_topics()
    apache_kafka.administer(lambda admin: admin.create_topics([NewTopic(EVENTS, 4, 1)]))
    await send_houses(site, books, count)
    async with site.monitor() as monitor:
        assert await sealed_row_and_losses(monitor) == ((3 + count) * 8, ["replaced"])


async def test_a_topic_recreated_under_a_running_monitor_is_read_before_the_close(site, apache_kafka):
    books = Books()
    async with site.monitor() as monitor:
        await send_houses(site, books, 3)
        await eventually(lambda: has_row(monitor, 24))
        apache_kafka.reset_topics()
        async with open_cluster(monitor.config):
            await send_houses(site, books, 1)
        assert await sealed_row_and_losses(monitor) == (4 * 8, ["replaced"])


async def test_a_killed_broker_that_keeps_its_log_is_no_loss(site, apache_kafka):
    books = Books()
    async with site.monitor() as monitor:
        await send_houses(site, books, 3)
        await eventually(lambda: has_row(monitor, 24))
        apache_kafka.kill()
        apache_kafka.start()
        await send_houses(site, books, 1)
        assert await sealed_row_and_losses(monitor) == (4 * 8, [])


@pytest.mark.parametrize(
    ("cluster_id", "count", "kind"), [("ours", 1, "replaced"), ("ours", 6, "replaced"), ("other", 1, "moved")]
)
async def test_a_restarted_tansu_of_the_user_is_a_possible_loss(site, tmp_path, cluster_id, count, kind):
    books, port = Books(), free_port()
    with own_tansu(tmp_path, port) as site.kafka:
        await apply_three_houses(site, books)
    with own_tansu(tmp_path, port, cluster_id):
        async with open_cluster(site.monitor().config):
            await send_houses(site, books, count)
        async with site.monitor() as monitor:
            assert await sealed_row_and_losses(monitor) == ((3 + count) * 8, [kind])


async def test_a_tansu_whose_end_offsets_fall_short_is_no_loss(site, tmp_path):
    books = Books()
    with own_tansu(tmp_path, free_port()) as site.kafka:
        async with site.monitor() as monitor, site.producer(linger_ms=200) as producer:
            for number in range(50):
                await producer.send(
                    EVENTS, books.position(f"p{number}", "property", "100").news(), partition=0
                )
            await eventually(lambda: has_row(monitor, 400))
        async with site.monitor() as monitor:
            await send_houses(site, books, 1)
            assert await sealed_row_and_losses(monitor) == (408, [])


async def test_a_restarted_embedded_broker_is_no_loss(site, tmp_path):
    books = Books()
    await apply_three_houses(site, books)
    with embedded_broker(tmp_path / "second") as broker:
        site.kafka = broker.address
        async with site.monitor() as monitor:
            await send_houses(site, books, 1)
            assert await sealed_row_and_losses(monitor) == (4 * 8, [])


def test_a_loss_is_listed_and_keeps_results_incomplete_until_it_is_resolved(tmp_path):
    with (
        RedisServer(tmp_path / "redis") as server,
        service.served(tmp_path / "data", redis=server.url) as served,
    ):
        served.post("/v1/events", Books().news())
        with Redis.from_url(server.url) as redis:
            redis.hset(keys.LOSSES, "expired-1", "offsets 3 to 4")
        assert "topic:expired-1" in json.dumps(served.get("/v1/entities/test-eg/status"))
        assert service.solvwatch("losses", "--url", served.url).stdout == "expired-1  offsets 3 to 4\n"
        assert service.solvwatch("losses", "--resolve", "expired-1", "--url", served.url).returncode == 0
        assert served.get("/v1/losses") == []
        assert "topic:" not in json.dumps(served.get("/v1/entities/test-eg/status"))
        assert served.http.post("/v1/losses/expired-1/resolve").status_code == 404
