"""A primary, its replica and a Sentinel, all real."""

import asyncio
from contextlib import asynccontextmanager, suppress

from redis.asyncio import Redis
from redis.exceptions import BusyLoadingError

from streams.embedded.server import LOOPBACK
from tests.support.books import Books
from tests.support.monitors import eventually
from tests.support.servers import RedisSentinel, RedisServer

ENTITY = "test-eg"


async def replicated(primary, replica):
    """A link reads "up" as much as a second before the primary starts to stream."""
    mark = await primary.incr("mark")

    async def has_arrived():
        with suppress(BusyLoadingError):
            return await replica.get("mark") == b"%d" % mark

    await eventually(has_arrived)


@asynccontextmanager
async def pair(folder):
    with (
        RedisServer(folder / "first", "--repl-diskless-sync-delay", 0) as first,
        RedisServer(folder / "second", "--replicaof", LOOPBACK, first.port) as second,
    ):
        async with Redis.from_url(first.url) as one, Redis.from_url(second.url) as two:
            await replicated(one, two)
            yield first, second, one, two


@asynccontextmanager
async def moving_address(ports):
    """Like a DNS name: new connections go to the last port, and open ones stay where they are."""

    async def pump(reader, writer):
        with suppress(OSError):
            while data := await reader.read(65536):
                writer.write(data)
        writer.close()

    async def serve(reader, writer):
        far_reader, far_writer = await asyncio.open_connection(LOOPBACK, ports[-1])
        await asyncio.gather(pump(reader, far_writer), pump(far_reader, writer))

    server = await asyncio.start_server(serve, LOOPBACK, 0)
    try:
        yield f"redis://{LOOPBACK}:{server.sockets[0].getsockname()[1]}/0"
    finally:
        server.close()


async def until_ready(monitor, value):
    async def reached():
        return f"\nsolvwatch_ready {value}.0" in (await monitor.metrics()).decode()

    await eventually(reached)


async def test_the_monitor_leaves_a_demoted_primary_and_reads_again_what_the_replica_lacked(site, tmp_path):
    async with pair(tmp_path) as (first, second, one, two):
        ports = [first.port]
        async with moving_address(ports) as url, site.monitor(redis=url) as monitor:
            await until_ready(monitor, 1)
            await replicated(one, two)
            await two.replicaof("NO", "ONE")
            # A reject of no entity: confirmed by the old primary alone, and in no archive.
            assert (await monitor.submit(b"{")).rejected
            await one.replicaof(LOOPBACK, second.port)
            await until_ready(monitor, 0)
            assert "replica" in "; ".join(await eventually(monitor.problems))

            ports.append(second.port)
            await until_ready(monitor, 1)
            assert len(await eventually(lambda: monitor.rejects(None))) == 1
            assert (await monitor.submit(Books().news())).accepted
            assert await two.hexists("sw:heads", ENTITY)


async def test_the_monitor_follows_sentinel_when_the_primary_dies(site, tmp_path):
    async with pair(tmp_path) as (first, _, one, two):
        with RedisSentinel(tmp_path / "sentinel", "Books", first.port, "s3cret") as sentinel:
            # The first Sentinel named is down.
            down = RedisServer(tmp_path / "down").port
            hosts = f"{LOOPBACK}:{down},{LOOPBACK}:{sentinel.port}"
            async with site.monitor(
                redis=f"redis+sentinel://{hosts}/Books?sentinel_password=s3cret"
            ) as monitor:
                news = Books().news()
                await monitor.submit(news)
                site.set_time("2026-03-03T09:00:00+01:00")
                (close,) = await eventually(lambda: monitor.closes(ENTITY))
                await replicated(one, two)
                first.kill()
                await until_ready(monitor, 0)
                await until_ready(monitor, 1)

                assert (await monitor.submit(news)).accepted == 0
                assert await monitor.closes(ENTITY) == [close]
                assert (await two.info("replication"))["role"] == "master"
