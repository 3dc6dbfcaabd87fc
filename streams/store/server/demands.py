"""What solvwatch demands of Redis. What cannot work is refused; what risks data is a warning."""

from typing import Any, NamedTuple

import structlog
from redis.exceptions import NoPermissionError, ResponseError

from core.basics.language import Phrase
from streams.basics.errors import Unavailable

log = structlog.get_logger()

_DURABLE = "set appendonly yes and appendfsync always"


class Abilities(NamedTuple):
    waits_for_disk: bool
    waits_for_replicas: bool


def _version(server: dict[str, Any]) -> tuple[int, ...]:
    return tuple(int(part) for part in str(server["redis_version"]).split(".")[:2])


def not_syncing() -> Unavailable:
    return Unavailable(
        Phrase(
            "Redis does not sync its append-only file, so no close or letter could be confirmed; set "
            "appendfsync always and no-appendfsync-on-rewrite no, and check its disk"
        )
    )


async def _has_waitaof(redis: Any) -> bool:
    try:
        await redis.execute_command("WAITAOF", 0, 0, 1)
    except NoPermissionError:
        raise Unavailable(
            Phrase(
                "the Redis user may not run WAITAOF, so no letter could be written; add +waitaof to its "
                "ACL rule"
            )
        ) from None
    except ResponseError as error:
        log.warning("redis_lacks_waitaof", cause=str(error), advice=_DURABLE)
        return False
    return True


async def _has_wait(redis: Any, replicas: int) -> bool:
    try:
        await redis.execute_command("WAIT", 0, 1)
    except ResponseError as error:
        if replicas:
            log.warning("replicas_not_awaited", cause=str(error), advice="add +wait to the user's ACL rule")
        return False
    return True


async def _syncs(redis: Any) -> bool:
    """False only on evidence: the documented ACL rule does not let the monitor read the configuration."""
    try:
        settings = await redis.config_get("*appendfsync*")
    except ResponseError:
        log.info("redis_sync_unknown", advice="add +config|get to the user's ACL rule to have it checked")
        return True
    for name, safe in (("appendfsync", "always"), ("no-appendfsync-on-rewrite", "no")):
        if (found := settings.get(name, safe)) != safe:
            cause = f"with {name} {found}, a crash of its machine loses confirmed events"
            log.warning("redis_not_durable", cause=cause, advice=f"set {name} {safe}")
    return bool(settings.get("appendfsync") != "no")


async def abilities_of(redis: Any) -> Abilities:
    server = await redis.info()
    if _version(server) < (7, 0):
        raise Unavailable(f"Redis {server['redis_version']} is too old; version 7 or later is needed")
    if server.get("redis_mode", server.get("server_mode")) == "sentinel":
        raise Unavailable(Phrase("this is a Sentinel; write the URL as redis+sentinel://host:port/NAME/0"))
    if (policy := server["maxmemory_policy"]) != "noeviction":
        raise Unavailable(f"Redis has maxmemory-policy {policy}, which drops data; set it to noeviction")
    waits_for_disk = False
    if server["aof_enabled"]:
        waits_for_disk = _version(server) >= (7, 2) and await _has_waitaof(redis)
        if not await _syncs(redis) and waits_for_disk:
            raise not_syncing()
    else:
        log.warning("redis_not_durable", cause="it keeps no append-only file", advice=_DURABLE)
    return Abilities(waits_for_disk, await _has_wait(redis, server.get("connected_slaves", 0)))
