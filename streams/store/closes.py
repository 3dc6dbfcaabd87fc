"""Sealed closes, and requests for them."""

import datetime as dt
from collections.abc import Mapping, Sequence
from uuid import uuid4

from core.engine.result import Close, Value
from streams.store import keys
from streams.store.batches import ANSWER_SECONDS
from streams.store.entries import EntryKind
from streams.store.journal import trimmed_through
from streams.store.leases import Write
from streams.store.outside import note_close
from streams.store.server.connection import Store

_RESTATING = "restate-"


class Voiding(Value):
    """Closes that no longer count. A day's next close takes the next revision, so no number is used twice."""

    entity: str
    at: dt.datetime
    revisions: dict[dt.date, int]
    """Each date is void up to and including this revision."""


def add(write: Write, close: Close) -> None:
    own, body = keys.EntityKeys(close.entity), close.stored()
    write.do("HSET", own.closes, f"{close.date}:{close.revision}", body)
    write.do("HSET", own.revisions, close.date, close.revision)
    note_close(write, close)
    write.record(EntryKind.CLOSE, body)


def void(write: Write, voiding: Voiding) -> None:
    own = keys.EntityKeys(voiding.entity)
    for date, revision in voiding.revisions.items():
        write.do("HSET", own.voided, date, revision)
        write.do("HDEL", own.revisions, date)
        write.do("HDEL", own.closes_with_rejects, date)
    write.record(EntryKind.VOID, voiding.stored())


async def voided(store: Store, entity: str) -> dict[dt.date, int]:
    return await _by_date(store, keys.EntityKeys(entity).voided)


async def revisions(store: Store, entity: str) -> dict[dt.date, int]:
    """The latest revision of each sealed date, in order of date."""
    return await _by_date(store, keys.EntityKeys(entity).revisions)


async def _by_date(store: Store, key: str) -> dict[dt.date, int]:
    held = await store.redis.hgetall(key)
    return {dt.date.fromisoformat(date.decode()): int(held[date]) for date in sorted(held)}


async def read(store: Store, entity: str, wanted: Mapping[dt.date, int]) -> list[Close]:
    """Those of these revisions that exist, in order of date."""
    fields = [f"{date}:{revision}" for date, revision in wanted.items()]
    held = await store.redis.hmget(keys.EntityKeys(entity).closes, fields) if fields else []
    found = [close for close in held if close]
    older = [each for each, close in zip(wanted.items(), held, strict=True) if not close]
    if older and store.cold and (trimmed := await trimmed_through(store, entity)):
        found += await store.cold.closes(entity, trimmed, older)
    return sorted(map(Close.model_validate_json, found), key=lambda close: close.date)


async def request(store: Store, request_id: str, entity: str, date: dt.date) -> None:
    await store.redis.hset(keys.SEAL_REQUESTS, request_id, f"{date} {entity}")


async def request_restating(store: Store, entity: str, dates: Sequence[dt.date]) -> list[str]:
    """Under the installed rules, and all at once. The requests' ids, in the order of the dates."""
    wanted = {f"{_RESTATING}{uuid4().hex}": f"{date} {entity}" for date in dates}
    await store.redis.hset(keys.SEAL_REQUESTS, mapping=wanted)
    return list(wanted)


def to_restate(requests: Mapping[str, dt.date]) -> set[dt.date]:
    return {date for request_id, date in requests.items() if request_id.startswith(_RESTATING)}


async def requests(store: Store) -> dict[str, dict[str, dt.date]]:
    """By entity and request."""
    found: dict[str, dict[str, dt.date]] = {}
    for request_id, wanted in (await store.redis.hgetall(keys.SEAL_REQUESTS)).items():
        date, _, entity = wanted.decode().partition(" ")
        found.setdefault(entity, {})[request_id.decode()] = dt.date.fromisoformat(date)
    return found


def answer(write: Write, request_id: str, revision: int) -> None:
    """Revision 0 says that the day cannot be sealed, as before its cut-off."""
    write.do("HDEL", keys.SEAL_REQUESTS, request_id)
    write.do("SET", keys.answer(request_id), revision, "EX", ANSWER_SECONDS)
