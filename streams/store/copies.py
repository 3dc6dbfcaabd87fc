"""Members' events in a group's journal, and how far each member's journal has been read."""

import datetime as dt
import json
from collections.abc import Sequence

from pydantic import BaseModel

from core.book.groups.membership import NEVER
from core.events import MAX_LINE_BYTES, Event, canonical
from core.events.identity import fingerprint
from core.events.membership import Membership
from streams.basics.errors import MonitorError
from streams.store import keys
from streams.store.entries import EntryKind, events_body
from streams.store.leases import Lease, LeaseLost, Write
from streams.store.load_entries import LoadEntry
from streams.store.scripts import nonce, script
from streams.store.server.connection import Store


class Bookmark(BaseModel):
    """It only saves work: without it a member's journal is read again, and nothing is copied twice."""

    answers: list[Membership] = []
    answers_through: int = 0
    """The entry of the member's journal up to which `answers` has its `entity` events."""
    copied_through: int = 0
    until: dt.datetime = NEVER
    """Up to `copied_through`, every event from before this instant is copied."""
    level_with: int = 0
    """The member's head when nothing was last left to do."""

    def is_level(self, head: int, until: dt.datetime) -> bool:
        return self.level_with >= head and self.until >= until


async def bookmark(store: Store, group: str, member: str) -> Bookmark:
    held = await store.redis.hget(keys.EntityKeys(group).bookmarks, member)
    return Bookmark.model_validate_json(held) if held else Bookmark()


async def set_bookmark(lease: Lease, member: str, mark: Bookmark) -> None:
    write = Write()
    write.do("HSET", lease.keys.bookmarks, member, mark.model_dump_json())
    await lease.commit(write)


def write_of(
    lease: Lease, events: Sequence[Event], now: dt.datetime, withdrawn: Sequence[Event] = ()
) -> tuple[str, bytes]:
    """The arguments of `append`, for events that the journal lacks, and those that it must drop."""
    lines = [canonical(event) for event in events]
    for event, line in zip(events, lines, strict=True):
        if len(line) > MAX_LINE_BYTES:
            raise MonitorError(f"with its member's name, the event {event.event_id!r} is too long to copy")
    undo = LoadEntry(caused=lines, withdrawn=list(map(canonical, withdrawn)))
    fields = {
        "kind": EntryKind.UNDO if withdrawn else EntryKind.EVENTS,
        "freed": [event.event_id for event in withdrawn],
        "entity": lease.entity,
        "token": lease.token,
        "nonce": nonce(),
        "now": now.isoformat(),
        "from_feed": any(event.type != "fx_rates" for event in events),
        "earliest": min(event.at for event in (*events, *withdrawn)).isoformat(),
        "ids": [event.event_id for event in events],
        "fingerprints": list(map(fingerprint, lines)),
    }
    return json.dumps(fields, ensure_ascii=False), events_body(undo.as_lines() if withdrawn else lines)


async def append(lease: Lease, write: tuple[str, bytes]) -> None:
    own = lease.keys
    declared = (keys.LEASES, keys.HEADS, own.journal, own.seen, own.progress, own.revised)
    if not await lease.store.redis.eval(script("copy"), len(declared), *declared, *write):
        raise LeaseLost("another worker has taken this entity over")
