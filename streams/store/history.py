"""The events behind a close: from the checkpoint where it serves, else from the first entry on."""

import asyncio
import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from core.basics.language import Phrase
from core.events import Event
from core.events.columns.batch import Batch
from streams.basics.errors import Unavailable
from streams.store import checkpoints, journal
from streams.store.checkpoints import Checkpoint
from streams.store.entries import Entry, EntryKind, counting, counting_events, events_body, lines_in
from streams.store.server.connection import Store


@dataclass(frozen=True)
class History:
    checkpoint: Checkpoint | None
    entries: list[Entry]

    def events(self) -> Iterator[Event | Batch]:
        """They are read as they are taken."""
        later = counting_events(self.entries)
        return chain(self.checkpoint.events(), later) if self.checkpoint else later

    def bodies(self) -> list[bytes]:
        """Of every event that ever counted, also of those that were withdrawn since."""
        later = (
            entry.body if entry.kind is EntryKind.EVENTS else events_body(lines)
            for entry in self.entries
            if (lines := entry.lines())
        )
        return [*(self.checkpoint.bodies if self.checkpoint else ()), *later]

    def lines(self) -> Iterator[bytes]:
        kept = map(lines_in, self.checkpoint.bodies if self.checkpoint else ())
        return chain.from_iterable(chain(kept, counting(self.entries)))


async def _entries(store: Store, entity: str, after: int, through: int) -> list[Entry]:
    entries: list[Entry] = []
    async for page in journal.pages(store, entity, after, through):
        entries += await journal.with_columns(store, entity, page)
    if len(entries) != through - after:
        raise Unavailable(Phrase("the journal of {entity!r} in Redis is not whole", entity=entity))
    return entries


async def whole_journal(store: Store, entity: str, through: int) -> list[Entry]:
    return await _entries(store, entity, 0, through)


async def history_through(
    store: Store, entity: str, position: int, first_date: dt.date | None = None
) -> History:
    """Up to an entry. With `first_date`, it need only give the right results from that date on."""
    checkpoint = await checkpoints.read(store, entity) if first_date else None
    if (
        checkpoint
        and first_date
        and checkpoint.first_date <= first_date
        and checkpoint.position.number <= position
    ):
        later = await _entries(store, entity, checkpoint.position.number, position)
        if not await asyncio.to_thread(checkpoint.is_outdated_by, later):
            return History(checkpoint, later)
    return History(None, await _entries(store, entity, 0, position))


async def events_through(
    store: Store, entity: str, position: int, first_date: dt.date | None = None
) -> Iterator[Event | Batch]:
    return (await history_through(store, entity, position, first_date)).events()


async def reaches_back_before(store: Store, entity: str, position: int, instant: dt.datetime) -> bool:
    """Whether any event up to an entry is that old. None is parsed."""
    checkpoint = await checkpoints.read(store, entity)
    if checkpoint and checkpoint.earliest < instant:
        return True
    async for page in journal.pages(store, entity, checkpoint.position.number if checkpoint else 0, position):
        if any(entry.earliest and entry.earliest < instant for entry in page):
            return True
    return False
