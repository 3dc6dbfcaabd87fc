"""Keeps this worker's archive level with every journal in Redis. To a shared one, the assessor copies."""

import asyncio
from collections import defaultdict
from collections.abc import AsyncIterator, Container
from contextlib import asynccontextmanager
from pathlib import Path

import structlog

from alerts.basics.messages import HoldReason
from streams.archive import place
from streams.archive.appending import append, diverged
from streams.archive.folders import Folder, folders_in
from streams.archive.lookup import behind
from streams.basics.errors import MonitorError
from streams.basics.health import Fatal, describe
from streams.store import journal, occasions
from streams.store.entries import EntryId, EntryKind
from streams.store.leases import Holder
from streams.store.server.connection import Store

log = structlog.get_logger()

_LAST_COPY_SECONDS = 5


class Archivist:
    def __init__(self, store: Store, archive: Path) -> None:
        self.path = archive
        self._store = store
        self._archived: dict[str, EntryId] = {}
        self._turns: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def check(self) -> None:
        """Before anything is sealed or sent: Redis must know everything that the archive does."""
        for folder in await asyncio.to_thread(folders_in, self.path):
            if head := await asyncio.to_thread(folder.head):
                last = self._archived[head.entity] = EntryId.parse(head.id.encode())
                in_redis = last.number > await journal.trimmed_through(self._store, head.entity)
                if in_redis and not await journal.holds(self._store, head.entity, last):
                    raise diverged(head.entity)
        for entity in await journal.heads(self._store):
            await self._last_archived(entity)
        if place.is_a_copy(self.path):
            await occasions.note_for_all(self._store, HoldReason.RESTORED, at=None)
        place.settle(self.path)

    async def _last_archived(self, entity: str) -> EntryId:
        trimmed = await journal.trimmed_through(self._store, entity)
        if self._archived.get(entity, EntryId()).number < trimmed:
            # Another worker may have been writing the same folder.
            head = await asyncio.to_thread(Folder.of(self.path, entity).head)
            if head is None or EntryId.parse(head.id.encode()).number < trimmed:
                raise behind(entity)
            self._archived[entity] = EntryId.parse(head.id.encode())
        return self._archived.get(entity, EntryId())

    async def catch_up(self, left_to_others: Container[str] = ()) -> None:
        """One entity's damaged folder does not stop the others."""
        failures = []
        archived = dict(self._archived)
        heads = await journal.heads(self._store)
        for entity in archived.keys() - heads.keys():
            if archived[entity].number:
                raise diverged(entity)
        for entity, head in heads.items():
            try:
                if head != archived.get(entity) and entity not in left_to_others:
                    await self.copy(entity)
            except (OSError, MonitorError) as error:
                if isinstance(error, Fatal):
                    raise
                failures.append(error)
        if failures:
            raise failures[0]

    async def copy(self, entity: str) -> None:
        async with self._turns[entity]:
            last = await self._last_archived(entity)
            head = await journal.head_of(self._store, entity) or EntryId()
            if head.number <= last.number and head != last:
                raise diverged(entity)
            # A record that Redis could still lose would leave the archive ahead of it.
            await self._store.wait_for_disk()
            async for page in journal.pages(self._store, entity, last.number, head.number):
                written = await asyncio.to_thread(append, Folder.of(self.path, entity), entity, page)
                self._archived[entity] = EntryId.parse(written.id.encode())
                if any(entry.kind is EntryKind.CLOSE for entry in page):
                    # Kept elsewhere, this hash also exposes an archive that was rewritten as a whole.
                    log.info("archived", entity=entity, record=written.id, hash=written.hash)

    async def copy_if_possible(self, entity: str) -> None:
        """Before a message leaves. An archive that cannot be written must not hold up a notice."""
        try:
            await self.copy(entity)
        except (OSError, MonitorError) as error:
            if isinstance(error, Fatal):
                raise
            log.warning("not_archived", entity=entity, cause=describe(error))


@asynccontextmanager
async def archiving(store: Store, archive: Path) -> AsyncIterator[Archivist]:
    archivist = Archivist(store, archive)
    await archivist.check()
    try:
        yield archivist
    finally:
        try:
            async with asyncio.timeout(_LAST_COPY_SECONDS):
                await archivist.catch_up(await Holder(store, place.identity(archive)).archived_by_others())
        except Exception as error:
            log.warning("not_archived", cause=describe(error))
