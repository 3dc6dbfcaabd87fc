import pytest
from aiokafka.admin import NewTopic
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType
from redis.asyncio import Redis
from structlog.testing import capture_logs

from streams.basics.errors import MonitorError, Unavailable
from streams.embedded.binaries import valkey_binary
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.servers import RedisServer

RIGHTS = "on >pw ~sw:* +@read +@write +@transaction -@dangerous +eval +time +info +ping +select"


class Valkey(RedisServer):
    """It has WAITAOF, which the system's server may lack."""

    def _command(self):
        return [valkey_binary(), *super()._command()[1:]]


async def refusal(opening):
    with pytest.raises(Unavailable) as refused:
        async with opening:
            pass
    return str(refused.value)


async def warnings_of(url):
    with capture_logs() as lines:
        async with open_store(url):
            return [line["event"] for line in lines if line["log_level"] == "warning"]


async def test_a_redis_that_could_confirm_no_letter_is_refused_and_a_slow_sync_is_a_warning(tmp_path):
    with Valkey(tmp_path / "redis") as server:
        url, limited = server.url, server.url.replace("//", "//limited:pw@")
        async with Redis.from_url(url) as admin:
            assert await warnings_of(url) == []
            await admin.execute_command(f"ACL SETUSER limited {RIGHTS}")
            assert "+waitaof" in await refusal(open_store(limited))
            await admin.execute_command("ACL SETUSER limited +waitaof")
            assert await warnings_of(limited) == []
            await admin.config_set("appendfsync", "everysec")
            assert await warnings_of(url) == ["redis_not_durable"]
            await admin.config_set("appendfsync", "no")
            assert "appendfsync always" in await refusal(open_store(url))


async def test_a_redis_without_an_append_only_file_starts_and_a_replica_does_not(tmp_path):
    with RedisServer(tmp_path / "redis", "--appendonly", "no") as redis:
        assert await warnings_of(redis.url) == ["redis_not_durable"]
        async with Redis.from_url(redis.url) as admin:
            await admin.replicaof("127.0.0.1", RedisServer(tmp_path / "unstarted").port)
        assert "replica" in await refusal(open_store(redis.url))


async def test_installations_with_different_prefixes_share_both_servers_and_nothing_else(site, tmp_path):
    async with site.monitor(prefix="test", archive=tmp_path / "other") as trial:
        assert (await trial.submit(Books().news() + b"\n{")).accepted
        assert (await site.read_topic("test.solvwatch.rejects", 1))[0]["topic"] == "test.solvwatch.events"
        site.set_time("2026-03-03T09:00:00+01:00")
        await eventually(lambda: trial.closes("test-eg"))
        async with Redis.from_url(site.redis) as redis:
            assert {key[:8] for key in await redis.keys()} == {b"test:sw:"}
        async with site.monitor() as production:
            assert (await production.submit(b"{")).rejected
            assert await production.entities() == []
            assert len(await trial.rejects(None)) == 1


@pytest.mark.kafka
async def test_a_compacted_topic_is_refused_and_a_small_limit_is_kept_to(site, apache_kafka):
    for prefix, settings in (
        ("a", {"cleanup.policy": "compact,delete"}),
        ("b", {"max.message.bytes": "8000"}),
    ):
        topic = NewTopic(f"{prefix}.solvwatch.events", 1, 1, topic_configs=settings)
        apache_kafka.administer(lambda admin, topic=topic: admin.create_topics([topic]))
    assert "a.solvwatch.events is compacted" in await refusal(site.monitor(prefix="a"))

    with capture_logs() as lines:
        async with site.monitor(prefix="b") as monitor:
            assert (await monitor.submit(b"\n".join([Books().news()] * 100))).duplicates
            with pytest.raises(Unavailable, match=r"max\.message\.bytes"):
                await monitor.submit(b"x" * 9000)
            site.set_time("2026-03-03T09:00:00+01:00")
            await monitor.seal("test-eg", date("2026-03-02"))
    assert "topic_limit_small" in [line["event"] for line in lines]


@pytest.mark.kafka
async def test_a_topic_compacted_after_the_start_is_named_when_a_day_is_closed(site, apache_kafka):
    # A name of its own: when Kafka restarts, a new topic can get the settings of a deleted namesake.
    async with site.monitor(prefix="c") as monitor:
        await monitor.submit(Books().news())
        topic = ConfigResource(ConfigResourceType.TOPIC, "c.solvwatch.events", {"cleanup.policy": "compact"})
        apache_kafka.administer(lambda admin: admin.alter_configs([topic]))

        async def fault():
            try:
                await monitor.seal("test-eg", date("2026-03-02"))
            except MonitorError as error:
                return "is compacted" in str(error)

        await eventually(fault)
