"""Sealed closes, and requests for them."""

import datetime as dt
from collections.abc import Mapping, Sequence
from uuid import uuid4

from core.result import Close
from streams.store import keys
from streams.store.batches import ANSWER_SECONDS
from streams.store.connection import Store
from streams.store.journal import EntryKind, trimmed_through
from streams.store.leases import Write
from streams.store.outside import note_close

_RESTATING = "restate-"


def add(write: Write, close: Close) -> None:
    own, body = keys.EntityKeys(close.entity), close.stored()
    write.do("HSET", own.closes, f"{close.date}:{close.revision}", body)
    write.do("HSET", own.revisions, close.date, close.revision)
    note_close(write, close)
    write.record(EntryKind.CLOSE, body)


async def revisions(store: Store, entity: str) -> dict[dt.date, int]:
    """The latest revision of each sealed date, in order of date."""
    held = await store.redis.hgetall(keys.EntityKeys(entity).revisions)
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
    """Revision 0 says that the cut-off has not passed."""
    write.do("HDEL", keys.SEAL_REQUESTS, request_id)
    write.do("SET", keys.answer(request_id), revision, "EX", ANSWER_SECONDS)
