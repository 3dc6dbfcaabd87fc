"""Stretches of the topic that were gone before they could be applied."""

import hashlib

import structlog

from core.basics.language import Phrase
from core.engine.result import Finding, Value
from streams.basics.errors import NotFound
from streams.store import keys
from streams.store.server.connection import Store

log = structlog.get_logger()

SUBJECT_PREFIX = "topic:"


class Loss(Value):
    id: str
    message: Phrase


def loss(kind: str, place: str, message: Phrase) -> Loss:
    """Two workers that find the same loss give it the same id."""
    return Loss(id=f"{kind}-{hashlib.sha256(place.encode()).hexdigest()[:10]}", message=message)


def _read(loss_id: str, stored: bytes) -> Loss:
    """Format 1 holds the English message alone."""
    if stored.startswith(b"{"):
        return Loss.model_validate_json(stored)
    return Loss(id=loss_id, message=Phrase.of(stored.decode()))


async def note(store: Store, lost: Loss) -> None:
    if await store.redis.hsetnx(keys.LOSSES, lost.id, lost.stored()):
        log.error("events_lost", id=lost.id, cause=lost.message)


async def unresolved(store: Store) -> list[Loss]:
    held = await store.redis.hgetall(keys.LOSSES)
    return [_read(place.decode(), held[place]) for place in sorted(held)]


async def open_gaps(store: Store) -> list[Finding]:
    """Nobody can tell whose events were lost, so every entity's result has these gaps."""
    return [
        Finding(subject=SUBJECT_PREFIX + each.id, message=each.message, code="lost_events")
        for each in await unresolved(store)
    ]


async def resolve(store: Store, loss_id: str) -> Loss:
    """On the user's word that the events were sent again."""
    async with store.redis.pipeline() as both:
        message, _ = await both.hget(keys.LOSSES, loss_id).hdel(keys.LOSSES, loss_id).execute()
    if message is None:
        raise NotFound(Phrase("no loss {id!r} is open", id=loss_id))
    resolved = _read(loss_id, message)
    log.warning("loss_resolved", id=loss_id, cause=resolved.message.english)
    return resolved
