"""Mishaps after which an entity's notices are held for a check."""

import datetime as dt

from alerts.basics.messages import HoldReason
from alerts.policy.holds import Occasion
from streams.store import journal, keys
from streams.store.leases import Write
from streams.store.server.connection import Store


def note(
    write: Write, entity: str, reason: HoldReason, at: dt.datetime | None, since: dt.datetime | None = None
) -> None:
    write.do("SADD", keys.EntityKeys(entity).occasions, Occasion(reason=reason, at=at, since=since).stored())


def drop(write: Write, entity: str, occasion: Occasion) -> None:
    write.do("SREM", keys.EntityKeys(entity).occasions, occasion.stored())


async def note_for_all(
    store: Store, reason: HoldReason, at: dt.datetime | None, since: dt.datetime | None = None
) -> None:
    """Before the worker starts, so that no close comes first."""
    occasion = Occasion(reason=reason, at=at, since=since).stored()
    for entity in await journal.heads(store):
        await store.redis.sadd(keys.EntityKeys(entity).occasions, occasion)
    await store.wait_for_disk()


async def read(store: Store, entity: str) -> list[Occasion]:
    held = await store.redis.smembers(keys.EntityKeys(entity).occasions)
    return [Occasion.model_validate_json(each) for each in held]
