"""The connection to Redis."""

import asyncio
import datetime as dt
from collections.abc import AsyncIterator, Sequence
from contextlib import AsyncExitStack, asynccontextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Protocol
from urllib.parse import parse_qs, urlsplit
from uuid import uuid4

import structlog
from redis.asyncio import Redis, Sentinel
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

from streams.basics.cancelling import end
from streams.basics.errors import Unavailable
from streams.basics.health import Fatal, known_cause
from streams.store import keys
from streams.store.entries import Entry
from streams.store.server.addresses import sentinels_in
from streams.store.server.demands import abilities_of, not_syncing
from streams.store.server.migrations import migrate
from streams.store.server.pool import PrimaryPool

log = structlog.get_logger()

_TIME_LIMIT_SECONDS = 20
DISK_WAIT_MS = 10_000
_REPLICA_WAIT_MS = 1000
_TOUCH = "#!lua flags=allow-oom\nreturn redis.call('HINCRBY', KEYS[1], 'syncs', 1)"


class Cold(Protocol):
    """The archive, for what Redis has let go of. `trimmed` is the last entry that Redis no longer holds."""

    async def entries(self, entity: str, trimmed: int, after: int, through: int) -> list[Entry]:
        """At least the next one."""

    async def fingerprints(self, entity: str, trimmed: int, event_ids: Sequence[str]) -> dict[str, str]: ...

    async def closes(
        self, entity: str, trimmed: int, wanted: Sequence[tuple[dt.date, int]]
    ) -> list[bytes]: ...


@dataclass(frozen=True)
class Store:
    redis: Any
    """A redis.asyncio client; its own annotations do not tell awaited from plain answers."""
    id: str
    can_wait_for_disk: bool
    cold: Cold | None = None
    prefix: str = ""
    can_wait_for_replicas: bool = False

    @property
    def era(self) -> int:
        """Changes with a failover or restart, after which the last writes may be missing."""
        return int(self.redis.connection_pool.era)

    async def wait_for_disk(self) -> None:
        """Until every earlier write is in the append-only file, and on the replicas that may take over.

        Both waits need a write of their own. A replica that is behind must not hold up a notice.
        """
        replicas = self.redis.connection_pool.replicas if self.can_wait_for_replicas else 0
        if not (self.can_wait_for_disk or replicas):
            return
        async with self.redis.pipeline(transaction=False) as steps:
            steps.eval(_TOUCH, 1, keys.META)
            if self.can_wait_for_disk:
                steps.execute_command("WAITAOF", 1, 0, DISK_WAIT_MS)
            if replicas:
                steps.execute_command("WAIT", replicas, _REPLICA_WAIT_MS)
            answers = await steps.execute()
        if self.can_wait_for_disk and not answers[1][0]:
            raise not_syncing()
        if replicas and answers[-1] < replicas:
            log.warning("replica_behind", advice="a failover to it could repeat a notice")

    async def check_identity(self) -> None:
        if await self.redis.hget(keys.META, "id") != self.id.encode():
            raise Fatal("Redis no longer holds the state that this monitor started on")


async def _checked(redis: Any) -> Store:
    abilities = await abilities_of(redis)
    if not await redis.exists(keys.META):
        async with redis.pipeline() as both:
            await both.hsetnx(keys.META, "format", keys.FORMAT).hsetnx(keys.META, "id", uuid4().hex).execute()
    stored_format, store_id = await redis.hmget(keys.META, ["format", "id"])
    if int(stored_format) > keys.FORMAT:
        raise Unavailable(
            f"Redis holds solvwatch data of format {int(stored_format)}, and this version reads format "
            f"{keys.FORMAT}; upgrade solvwatch"
        )
    await migrate(redis, int(stored_format))
    store = Store(redis, store_id.decode(), abilities.waits_for_disk)
    await store.wait_for_disk()
    return replace(store, can_wait_for_replicas=abilities.waits_for_replicas)


def _tls_options(url: str, ca_file: Path | None) -> dict[str, Any]:
    parts = urlsplit(url)
    if parts.scheme != "rediss":
        if ca_file:
            raise Unavailable("a CA file is set for Redis, but its URL does not start with rediss://")
        return {}
    if parse_qs(parts.query).keys() & {"ssl_cert_reqs", "ssl_check_hostname"}:
        raise Unavailable("Redis's certificate is always verified; set SOLVWATCH_REDIS_CA_FILE instead")
    if ca_file and not ca_file.is_file():
        raise Unavailable(f"the CA file for Redis, {ca_file}, does not exist")
    return {"ssl_cert_reqs": "required", "ssl_check_hostname": True, "ssl_ca_certs": ca_file and str(ca_file)}


def _pool(
    url: str, ca_file: Path | None, prefix: str, data_dir: Path | None, parts: AsyncExitStack
) -> PrimaryPool:
    sentinels = sentinels_in(url)
    url = sentinels.url if sentinels else url
    # No retry inside the client: after a failure, each writer reads what happened and decides.
    options = {"retry": Retry(NoBackoff(), 0), "protocol": 2, **_tls_options(url, ca_file)}
    sentinel = None
    if sentinels:
        own = {"ssl": url.startswith("rediss"), "socket_timeout": 2, "socket_connect_timeout": 2}
        asked = Sentinel(sentinels.addresses, sentinel_kwargs=options | own | sentinels.login)
        for each in asked.sentinels:
            parts.push_async_callback(each.aclose)
        sentinel = asked, sentinels.name
    return PrimaryPool.from_url(
        url,
        prefix=prefix,
        sentinel=sentinel,
        data_dir=data_dir,
        max_connections=64,
        socket_timeout=_TIME_LIMIT_SECONDS,
        socket_connect_timeout=5,
        **options,
    )


@asynccontextmanager
async def open_store(
    url: str,
    ca_file: Path | None = None,
    cold: Cold | None = None,
    prefix: str = "",
    data_dir: Path | None = None,
) -> AsyncIterator[Store]:
    async with AsyncExitStack() as parts:
        try:
            pool = _pool(url, ca_file, prefix, data_dir, parts)
        except ValueError:
            # The parser's own message may quote a piece of the password.
            raise Unavailable(
                "the Redis URL cannot be used: write redis://user:password@host:port/0, or rediss:// for "
                "TLS, with the password percent-encoded"
            ) from None
        redis = Redis.from_pool(pool)
        parts.push_async_callback(redis.aclose)
        try:
            store = await _checked(redis)
        except (RedisError, OSError) as error:
            raise Unavailable(known_cause(error) or f"Redis cannot be used: {error}") from None
        parts.push_async_callback(end, asyncio.create_task(pool.follow(redis)))
        yield replace(store, cold=cold, prefix=prefix)
