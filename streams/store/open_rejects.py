"""Rejects that are neither mended nor dismissed. Each change to them is an entry of the entity's journal."""

from collections.abc import Iterable, Sequence

import structlog

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from streams.basics.errors import NotFound
from streams.basics.views import Dismissal, OpenReject
from streams.store import journal, keys
from streams.store.entries import Entry, EntryId, EntryKind
from streams.store.leases import Write
from streams.store.scripts import nonce, script
from streams.store.server.connection import Store

log = structlog.get_logger()

MAX_OPEN = 10_000
OVERFLOW_ID = "more-rejects"
"""Stands for all that came while `MAX_OPEN` were open. Only a person can settle it."""


class Change(Value):
    """The body of a journal entry. A reject that is put back to an earlier time is in both lists."""

    settled: list[OpenReject]
    opened: list[OpenReject]
    marks: list[str]
    """Of every rejected line, so that reading the topic again opens none twice."""
    load: str | None = None
    """The load that settled them. If it is undone, they are open again."""
    dismissal: Dismissal | None = None


def _changes(entries: Iterable[Entry]) -> list[Change]:
    return [Change.model_validate_json(entry.body) for entry in entries if entry.kind is EntryKind.REJECTS]


def _in_order(rejects: Iterable[OpenReject]) -> list[OpenReject]:
    return sorted(
        rejects, key=lambda each: (each.rejected_at, each.partition, each.offset, each.line, each.id)
    )


def after(entries: Iterable[Entry]) -> list[OpenReject]:
    """Those that a journal leaves open."""
    held: dict[str, OpenReject] = {}
    for change in _changes(entries):
        for reject in change.settled:
            held.pop(reject.id, None)
        held |= {reject.id: reject for reject in change.opened}
    return _in_order(held.values())


async def read(store: Store, entity: str | None, position: int | None = None) -> list[OpenReject]:
    """Oldest first: now, or as of a recent entry of the journal."""
    own = keys.EntityKeys(entity or "")
    async with store.redis.pipeline() as together:
        stored, head = await together.hvals(own.open_rejects).hget(keys.HEADS, entity or "").execute()
    held = {reject.id: reject for reject in map(OpenReject.model_validate_json, stored)}
    if entity and head and position is not None:
        pages = journal.pages(store, entity, position, EntryId.parse(head).number)
        for change in reversed([change async for page in pages for change in _changes(page)]):
            for reject in change.opened:
                held.pop(reject.id, None)
            held |= {reject.id: reject for reject in change.settled}
    return _in_order(held.values())


async def count(store: Store, entity: str | None) -> int:
    return int(await store.redis.hlen(keys.EntityKeys(entity or "").open_rejects))


async def any_one(store: Store, entity: str) -> OpenReject | None:
    found = await store.redis.hrandfield(keys.EntityKeys(entity).open_rejects, 1, withvalues=True)
    return OpenReject.model_validate_json(found[1]) if found else None


async def dismiss(
    store: Store, entity: str | None, ids: Sequence[str], dismissal: Dismissal
) -> list[OpenReject]:
    """All of them, or none."""
    if not dismissal.reason.strip():
        raise Refused(Phrase("reason: say why the rejected record is not needed"))
    own = keys.EntityKeys(entity or "")
    declared = (keys.HEADS, own.journal, own.open_rejects)
    arguments = (entity or "", nonce(), dismissal.model_dump_json(), *dict.fromkeys(ids))
    done, *found = await store.redis.eval(script("dismiss"), len(declared), *declared, *arguments)
    if not done:
        raise NotFound(Phrase("no reject {id!r} is open; nothing was dismissed", id=found[0].decode()))
    await store.wait_for_disk()
    log.warning("rejects_dismissed", entity=entity, ids=ids, by=dismissal.by, reason=dismissal.reason)
    return _in_order(map(OpenReject.model_validate_json, found))


def restore(write: Write, entity: str, entries: Sequence[Entry]) -> None:
    own = keys.EntityKeys(entity)
    for reject in after(entries):
        write.do("HSET", own.open_rejects, reject.id, reject.model_dump_json())
    for change in _changes(entries):
        if change.marks:
            write.do("SADD", own.reject_marks, *change.marks)
        if change.load:
            mended = ",".join(reject.model_dump_json() for reject in change.settled)
            write.do("HSET", own.mended_rejects, change.load, f"[{mended}]")
