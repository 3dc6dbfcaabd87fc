"""Entities that were made by mistake. Nothing of them is deleted, and a new event brings one back."""

import datetime as dt
from collections.abc import Mapping, Sequence

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from streams.basics.errors import NotFound
from streams.store import journal, keys
from streams.store.entries import Entry, EntryId, EntryKind
from streams.store.leases import Write
from streams.store.server.connection import Store
from streams.store.statements import state

_REVIVING = (EntryKind.EVENTS, EntryKind.LOAD)


class Retirement(Value):
    entity: str
    by: str | None
    at: dt.datetime
    reason: str
    journal_position: int


async def retire(store: Store, entity: str, reason: str, by: str | None, now: dt.datetime) -> Retirement:
    """An entity that is retired already stays as it is."""
    if not reason.strip():
        raise Refused(Phrase("give the reason for retiring the entity; it is kept for the auditor"))
    head = await journal.head_of(store, entity)
    if head is None:
        raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))
    await in_use(store, {entity: head})
    new = Retirement(entity=entity, by=by, at=now, reason=reason.strip(), journal_position=head.number)
    await state(store, entity, keys.RETIRED, entity, None, new.stored(), EntryKind.RETIREMENT, new.stored())
    return Retirement.model_validate_json(await store.redis.hget(keys.RETIRED, entity) or new.stored())


async def in_use(store: Store, heads: Mapping[str, EntryId] | None = None) -> dict[str, EntryId]:
    """The entities that are not retired, each with its last entry. It ends the retirements that are over."""
    found = dict(await journal.heads(store) if heads is None else heads)
    for retirement in map(Retirement.model_validate_json, await store.redis.hvals(keys.RETIRED)):
        if (entity := retirement.entity) in found:
            since = journal.pages(store, entity, retirement.journal_position, found[entity].number)
            if any([entry.kind in _REVIVING async for page in since for entry in page]):
                await store.redis.hdel(keys.RETIRED, entity)
            else:
                del found[entity]
    return found


def restore(write: Write, entity: str, entries: Sequence[Entry]) -> None:
    last = next((each for each in reversed(entries) if each.kind in (EntryKind.RETIREMENT, *_REVIVING)), None)
    if last and last.kind is EntryKind.RETIREMENT:
        write.do("HSET", keys.RETIRED, entity, last.body.decode())
