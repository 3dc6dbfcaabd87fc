"""Each entity's record of what happened, in order. The book is whatever its events add up to."""

import datetime as dt
from collections.abc import AsyncIterator
from typing import Any

from core.basics.dates import from_micros
from streams.store import keys
from streams.store.entries import (
    Entry,
    EntryId,
    EntryKind,
)
from streams.store.server.connection import Store

_PAGE = 64


def _entry(id: bytes, fields: dict[bytes, Any]) -> Entry:
    earliest = fields[b"earliest"].decode()
    return Entry(
        EntryId.parse(id),
        EntryId.parse(fields[b"previous"]),
        EntryKind(fields[b"kind"].decode()),
        from_micros(int(fields[b"recorded_ms"]) * 1000),
        dt.datetime.fromisoformat(earliest) if earliest else None,
        fields[b"body"],
    )


async def heads(store: Store) -> dict[str, EntryId]:
    """Every entity, with its last entry."""
    return {name.decode(): EntryId.parse(id) for name, id in (await store.redis.hgetall(keys.HEADS)).items()}


async def head_of(store: Store, entity: str) -> EntryId | None:
    head = await store.redis.hget(keys.HEADS, entity)
    return EntryId.parse(head) if head else None


async def holds(store: Store, entity: str, id: EntryId) -> bool:
    return bool(await store.redis.xrange(keys.EntityKeys(entity).journal, str(id), str(id)))


async def trimmed_through(store: Store, entity: str) -> int:
    return int(await store.redis.hget(keys.TRIMMED, entity) or 0)


async def pages(store: Store, entity: str, after: int, through: int) -> AsyncIterator[list[Entry]]:
    """From the archive as far as Redis has let go of them."""
    journal = keys.EntityKeys(entity).journal
    while after < through:
        page = [
            _entry(*found) for found in await store.redis.xrange(journal, after + 1, through, count=_PAGE)
        ]
        skips = not page or page[0].id.number > after + 1
        if skips and store.cold and after < (trimmed := await trimmed_through(store, entity)):
            page = await store.cold.entries(entity, trimmed, after, through)
        if not page:
            return
        after = page[-1].id.number
        yield page
