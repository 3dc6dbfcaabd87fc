"""Brings what an earlier release left in Redis to this one's format."""

from collections.abc import Awaitable, Callable
from typing import Any

import structlog

from streams.store import keys

log = structlog.get_logger()

_RAISE_FORMAT = """#!lua flags=allow-oom
if redis.call('HGET', KEYS[1], 'format') == ARGV[1] then redis.call('HINCRBY', KEYS[1], 'format', 1) end
"""


async def _drop_checkpoints(redis: Any) -> None:
    """They keep only the events that the older rules needed. The next are made from the whole history."""
    for entity in await redis.hkeys(keys.HEADS):
        await redis.unlink(keys.EntityKeys(entity.decode()).checkpoint)


_STEPS: dict[int, list[Callable[[Any], Awaitable[None]]]] = {1: [_drop_checkpoints]}
"""By the format that they start from. A step must bear being run twice, and by two workers at once."""


async def migrate(redis: Any, stored_format: int) -> None:
    for old in range(stored_format, keys.FORMAT):
        for step in _STEPS[old]:
            await step(redis)
        await redis.eval(_RAISE_FORMAT, 1, keys.META, old)
        log.info("migrated", format=old + 1)
