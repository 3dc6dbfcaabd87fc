"""A primary Redis, its replica and a Sentinel, which changes their roles only when it is told to."""

import asyncio
from contextlib import contextmanager, suppress

from redis.asyncio import Redis
from redis.exceptions import RedisError

from streams.embedded.server import LOOPBACK
from tests.support.monitors import eventually
from tests.support.servers import RedisSentinel, RedisServer

_NAME, _PASSWORD = "books", "s3cret"
_PROMPT = ["--repl-diskless-sync-delay", "0"]
_NOTICED_SECONDS = 1.5  # the workers count the replicas once a second


class RedisPair:
    def __init__(self, primary, replica, sentinel):
        self.primary, self._replica, self._sentinel = primary, replica, sentinel
        self.url = f"redis+sentinel://{LOOPBACK}:{sentinel.port}/{_NAME}/0?sentinel_password={_PASSWORD}"

    def kill(self):
        self.primary.kill()

    def start(self):
        self.primary.start()

    def _ask_sentinel(self):
        return Redis(host=LOOPBACK, port=self._sentinel.port, password=_PASSWORD)

    async def sit_out_restarts(self):
        async with self._ask_sentinel() as sentinel:
            await sentinel.execute_command("SENTINEL", "SET", _NAME, "down-after-milliseconds", 600_000)

    async def fail_over(self):
        """The primary dies, and comes back as the replica of its successor."""
        async with Redis.from_url(self._replica.url) as replica, self._ask_sentinel() as sentinel:

            async def is_linked():
                with suppress(RedisError):
                    return (await replica.info("replication"))["master_link_status"] == "up"

            async def has_taken_over():
                with suppress(RedisError):  # under way, or it does not know the replica yet
                    await sentinel.execute_command("SENTINEL", "FAILOVER", _NAME)
                await asyncio.sleep(0.2)
                _, port = await sentinel.execute_command("SENTINEL", "GET-MASTER-ADDR-BY-NAME", _NAME)
                return int(port) == self._replica.port

            await eventually(is_linked, 60)
            await asyncio.sleep(_NOTICED_SECONDS)
            await asyncio.to_thread(self.primary.kill)
            await eventually(has_taken_over, 90)
        self.primary, self._replica = self._replica, self.primary
        self.primary.arguments = _PROMPT
        self._replica.arguments = [*_PROMPT, "--replicaof", LOOPBACK, str(self.primary.port)]
        await asyncio.to_thread(self._replica.start)


@contextmanager
def redis_pair(directory):
    with (
        RedisServer(directory / "first", *_PROMPT) as first,
        RedisServer(directory / "second", *_PROMPT, "--replicaof", LOOPBACK, first.port) as second,
        RedisSentinel(directory / "sentinel", _NAME, first.port, _PASSWORD) as sentinel,
    ):
        yield RedisPair(first, second, sentinel)
