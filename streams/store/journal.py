"""Each entity's record of what happened, in order. The book is whatever its events add up to."""

from collections.abc import AsyncIterator
from dataclasses import replace

from streams.store import keys
from streams.store.entries import Entry, EntryId
from streams.store.server.connection import Store

_PAGE = 64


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
        found = await store.redis.xrange(journal, after + 1, through, count=_PAGE)
        page = [Entry.from_stream(*each) for each in found]
        skips = not page or page[0].id.number > after + 1
        if skips and store.cold and after < (trimmed := await trimmed_through(store, entity)):
            page = await store.cold.entries(entity, trimmed, after, through)
        if not page:
            return
        after = page[-1].id.number
        yield page


async def with_columns(store: Store, entity: str, page: list[Entry]) -> list[Entry]:
    """For whoever goes on to read their events."""
    if not (large := [str(entry.id) for entry in page if entry.is_large]):
        return page
    held = dict(zip(large, await store.redis.hmget(keys.EntityKeys(entity).columns, large), strict=True))
    return [replace(entry, packed=packed) if (packed := held.get(str(entry.id))) else entry for entry in page]
