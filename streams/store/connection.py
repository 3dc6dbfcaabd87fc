"""The connection to Redis, and what solvwatch demands of the server."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any
from urllib.parse import parse_qs, urlsplit
from uuid import uuid4

import structlog
from redis.asyncio import BlockingConnectionPool, Redis
from redis.asyncio.retry import Retry
from redis.backoff import NoBackoff
from redis.exceptions import RedisError

from streams.errors import Unavailable
from streams.health import Fatal
from streams.store import keys
from streams.store.cold import Cold
from streams.store.migrations import migrate

log = structlog.get_logger()

_TIME_LIMIT_SECONDS = 20
DISK_WAIT_MS = 10_000
_TOUCH = "#!lua flags=allow-oom\nreturn redis.call('HINCRBY', KEYS[1], 'syncs', 1)"


@dataclass(frozen=True)
class Store:
    redis: Any
    """A redis.asyncio client; its own annotations do not tell awaited from plain answers."""
    id: str
    can_wait_for_disk: bool
    cold: Cold | None = None

    async def wait_for_disk(self) -> None:
        """Until every earlier write is in the append-only file. WAITAOF needs a write of its own for that."""
        if self.can_wait_for_disk:
            async with self.redis.pipeline(transaction=False) as steps:
                steps.eval(_TOUCH, 1, keys.META).execute_command("WAITAOF", 1, 0, DISK_WAIT_MS)
                _, (synced, _) = await steps.execute()
            if not synced:
                raise Unavailable("Redis has not written to its disk in time")

    async def check_identity(self) -> None:
        if await self.redis.hget(keys.META, "id") != self.id.encode():
            raise Fatal("Redis no longer holds the state that this monitor started on")


def _version(server: dict[str, Any]) -> tuple[int, ...]:
    return tuple(int(part) for part in str(server["redis_version"]).split(".")[:2])


async def _checked(redis: Any) -> Store:
    server = await redis.info()
    if _version(server) < (7, 0):
        raise Unavailable(f"Redis {server['redis_version']} is too old; version 7 or later is needed")
    if (policy := server["maxmemory_policy"]) != "noeviction":
        raise Unavailable(f"Redis has maxmemory-policy {policy}, which drops data; set it to noeviction")
    if not server["aof_enabled"]:
        log.warning("redis_not_durable", advice="set appendonly yes and appendfsync always")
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
    return Store(redis, store_id.decode(), bool(server["aof_enabled"]) and _version(server) >= (7, 2))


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


@asynccontextmanager
async def open_store(url: str, ca_file: Path | None = None, cold: Cold | None = None) -> AsyncIterator[Store]:
    try:
        # No retry inside the client: after a failure, each writer reads what happened and decides.
        pool = BlockingConnectionPool.from_url(
            url,
            max_connections=64,
            socket_timeout=_TIME_LIMIT_SECONDS,
            socket_connect_timeout=5,
            retry=Retry(NoBackoff(), 0),
            protocol=2,
            **_tls_options(url, ca_file),
        )
    except ValueError:
        # The parser's own message may quote a piece of the password.
        raise Unavailable(
            "the Redis URL cannot be used: write redis://user:password@host:port/0, or rediss:// for TLS, "
            "with the password percent-encoded"
        ) from None
    redis = Redis.from_pool(pool)
    try:
        try:
            store = await _checked(redis)
        except (RedisError, OSError) as error:
            raise Unavailable(f"Redis cannot be used: {error}") from None
        yield replace(store, cold=cold)
    finally:
        await redis.aclose()
