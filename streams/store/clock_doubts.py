"""Doubts about the clock. They are stored, so that neither a restart nor another worker ends one."""

import datetime as dt

from core.basics.language import Phrase
from core.engine.result import Value
from streams.store import keys
from streams.store.entries import EntryKind
from streams.store.leases import Write
from streams.store.server.connection import Store
from streams.store.statements import state


class ClockDoubt(Value):
    entity: str
    id: str
    message: Phrase
    since: dt.datetime
    """By the clock in doubt, like `settles_at`."""
    settles_at: dt.datetime


class Confirmation(Value):
    doubt: ClockDoubt
    by: str | None
    at: dt.datetime


def add(write: Write, doubt: ClockDoubt) -> None:
    write.do("HSET", keys.CLOCK_DOUBTS, doubt.entity, doubt.stored())


def remove(write: Write, entity: str) -> None:
    write.do("HDEL", keys.CLOCK_DOUBTS, entity)
    write.do("DEL", keys.EntityKeys(entity).clock_confirmations)


async def read(store: Store, entity: str) -> ClockDoubt | None:
    held = await store.redis.hget(keys.CLOCK_DOUBTS, entity)
    return ClockDoubt.model_validate_json(held) if held else None


async def of_all(store: Store) -> list[ClockDoubt]:
    """A retired entity has no assessor that would end its doubt."""
    held, retired = await store.redis.hgetall(keys.CLOCK_DOUBTS), await store.redis.hkeys(keys.RETIRED)
    return [ClockDoubt.model_validate_json(held[entity]) for entity in sorted(held.keys() - set(retired))]


async def confirm(store: Store, confirmation: Confirmation) -> None:
    """The first confirmation stands."""
    doubt, body = confirmation.doubt, confirmation.stored()
    key = keys.EntityKeys(doubt.entity).clock_confirmations
    await state(store, doubt.entity, key, doubt.id, None, body, EntryKind.CLOCK, body)


async def is_confirmed(store: Store, doubt: ClockDoubt) -> bool:
    return bool(await store.redis.hexists(keys.EntityKeys(doubt.entity).clock_confirmations, doubt.id))
