"""The events that still matter, so that a close or a restart need not read an entity's whole history."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np

from core.assessment.compaction import REVIVING_TYPES, Omissions
from core.assessment.full import start_of
from core.events import Event, parse_event
from core.events.columns.batch import Batch
from core.events.columns.packing import Unreadable, unpack
from core.events.columns.stored_lines import LINES_AT_ONCE, pack_lines, read_lines
from streams.store import keys
from streams.store.entries import Entry, EntryId, events_body, lines_in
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
    packed: Sequence[bytes] = ()
    """The columns of each body, or nothing in their place."""

    def events(self) -> Iterator[Event | Batch]:
        for body, packed in zip_longest(self.bodies, self.packed):
            try:
                events = unpack(packed) if packed else None
            except Unreadable:
                events = None
            yield from events or read_lines(lines_in(body))

    def holding(self, lines: Iterable[bytes]) -> "Checkpoint":
        bodies, packed, remaining = [], [], iter(lines)
        while some := list(islice(remaining, LINES_AT_ONCE)):
            bodies.append(events_body(some))
            packed.append(pack_lines(some))
        return replace(self, bodies=bodies, packed=packed)

    def without_events(self) -> "Checkpoint":
        return replace(self, bodies=(), packed=())

    def is_outdated_by(self, entries: Sequence[Entry]) -> bool:
        return any(map(self._lacks_history_for, entries))

    def _lacks_history_for(self, entry: Entry) -> bool:
        if entry.earliest is None:
            return False
        if entry.earliest < start_of(self.first_date) or entry.withdrawn():
            return True
        candidates = filter(_MAY_REVIVE.search, entry.lines_outside_columns())
        return any(map(self.omissions.matter_to, map(parse_event, candidates)))


async def read(store: Store, entity: str) -> Checkpoint | None:
    held = await store.redis.hgetall(keys.EntityKeys(entity).checkpoint)
    if not held:
        return None
    numbers = range(int(held[b"bodies"]))
    return Checkpoint(
        EntryId.parse(held[b"position"]),
        dt.date.fromisoformat(held[b"first_date"].decode()),
        dt.datetime.fromisoformat(held[b"earliest"].decode()),
        Omissions(np.frombuffer(held[b"ids"], "<u8"), frozenset(held[b"histories"].decode().split())),
        [held[b"%d" % number] for number in numbers],
        [held.get(b"columns:%d" % number, b"") for number in numbers],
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
        **{f"columns:{number}": packed for number, packed in enumerate(checkpoint.packed) if packed},
    }
    async with store.redis.pipeline() as together:
        await together.delete(key).hset(key, mapping=fields).execute()
