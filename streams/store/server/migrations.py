"""Brings what an earlier release left in Redis to this one's format."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

import structlog
from redis.exceptions import OutOfMemoryError

from core.events.columns.stored_lines import pack_lines
from streams.store import keys
from streams.store.entries import Entry

log = structlog.get_logger()

_RAISE_FORMAT = """#!lua flags=allow-oom
if redis.call('HGET', KEYS[1], 'format') == ARGV[1] then redis.call('HINCRBY', KEYS[1], 'format', 1) end
"""
# A worker that has finished first may have trimmed the entry.
_KEEP_COLUMNS = """#!lua
if #redis.call('XRANGE', KEYS[1], ARGV[1], ARGV[1]) > 0 then redis.call('HSET', KEYS[2], ARGV[1], ARGV[2]) end
"""
_PAGE = 64


async def _pack_columns(redis: Any) -> None:
    """They only save time, so a full Redis does without the rest."""
    try:
        for entity in await redis.hkeys(keys.HEADS):
            await _pack_journal(redis, keys.EntityKeys(entity.decode()))
    except OutOfMemoryError:
        log.warning("columns_not_packed", cause="Redis is full")


async def _pack_journal(redis: Any, own: keys.EntityKeys) -> None:
    after = 0
    while found := await redis.xrange(own.journal, after + 1, count=_PAGE):
        for entry in (Entry.from_stream(*each) for each in found):
            after, id = entry.id.number, str(entry.id)
            is_due = entry.is_large and not await redis.hexists(own.columns, id)
            if is_due and (packed := await asyncio.to_thread(pack_lines, entry.lines())):
                await redis.eval(_KEEP_COLUMNS, 2, own.journal, own.columns, id, packed)


async def _drop_checkpoints(redis: Any) -> None:
    """They keep only the events that the older rules needed. The next are made from the whole history."""
    for entity in await redis.hkeys(keys.HEADS):
        await redis.unlink(keys.EntityKeys(entity.decode()).checkpoint)


_STEPS: dict[int, list[Callable[[Any], Awaitable[None]]]] = {1: [_pack_columns, _drop_checkpoints]}
"""By the format that they start from. A step must bear being run twice, and by two workers at once."""


async def migrate(redis: Any, stored_format: int) -> None:
    for old in range(stored_format, keys.FORMAT):
        for step in _STEPS[old]:
            await step(redis)
        await redis.eval(_RAISE_FORMAT, 1, keys.META, old)
        log.info("migrated", format=old + 1)
