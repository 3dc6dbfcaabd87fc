"""The events that still matter, so that a close or a restart need not read an entity's whole history."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.assessment.compaction import REVIVING_TYPES, Omissions, horizon_of
from core.events import Event, parse_event
from streams.store import keys
from streams.store.entries import Entry, EntryId, lines_in
from streams.store.server.connection import Store

_MAY_REVIVE = re.compile(b'"type":"(%s)"' % "|".join(REVIVING_TYPES).encode())


@dataclass(frozen=True)
class Checkpoint:
    """Stands for the journal up to `position`, for dates from `first_date` on. It can be made again."""

    position: EntryId
    first_date: dt.date
    earliest: dt.datetime
    """The least `at` of the events that it stands for."""
    omissions: Omissions
    bodies: Sequence[bytes] = ()

    def events(self) -> Iterator[Event]:
        for body in self.bodies:
            yield from map(parse_event, lines_in(body))

    def without_events(self) -> "Checkpoint":
        return replace(self, bodies=())

    def is_outdated_by(self, entries: Sequence[Entry]) -> bool:
        return any(map(self._lacks_history_for, entries))

    def _lacks_history_for(self, entry: Entry) -> bool:
        if entry.earliest is None:
            return False
        if entry.withdrawn():
            return True
        candidates = filter(_MAY_REVIVE.search, entry.lines())
        return entry.earliest < horizon_of(self.first_date) or any(
            map(self.omissions.matter_to, map(parse_event, candidates))
        )


async def read(store: Store, entity: str) -> Checkpoint | None:
    held = await store.redis.hgetall(keys.EntityKeys(entity).checkpoint)
    if not held:
        return None
    return Checkpoint(
        EntryId.parse(held[b"position"]),
        dt.date.fromisoformat(held[b"first_date"].decode()),
        dt.datetime.fromisoformat(held[b"earliest"].decode()),
        Omissions(np.frombuffer(held[b"ids"], "<u8"), frozenset(held[b"histories"].decode().split())),
        [held[b"%d" % number] for number in range(int(held[b"bodies"]))],
    )


async def write(store: Store, entity: str, checkpoint: Checkpoint) -> None:
    """It needs no lease: whoever made it, it is true of the journal."""
    key = keys.EntityKeys(entity).checkpoint
    fields = {
        "position": str(checkpoint.position),
        "first_date": str(checkpoint.first_date),
        "earliest": checkpoint.earliest.isoformat(),
        "ids": checkpoint.omissions.ids.astype("<u8").tobytes(),
        "histories": " ".join(sorted(checkpoint.omissions.histories)),
        "bodies": len(checkpoint.bodies),
        **{str(number): body for number, body in enumerate(checkpoint.bodies)},
    }
    async with store.redis.pipeline() as together:
        await together.delete(key).hset(key, mapping=fields).execute()
