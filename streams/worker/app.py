"""The Faust app: an agent that stores batches, and the tasks around it."""

import asyncio
from collections.abc import AsyncIterable, AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager
from functools import partial
from typing import Any

import faust

from streams.basics.cancelling import stoppable
from streams.ingest.committing import store_batch
from streams.ingest.fetches import ReadBatch, read_batch, writes_of
from streams.kafka.cluster import Cluster
from streams.kafka.feed import Feed
from streams.kafka.group import Group
from streams.kafka.outgoing import forward_rejects
from streams.privacy.rewriting import Rewriter
from streams.resources import WorkerResources
from streams.store import leases
from streams.store.offsets import Offsets
from streams.worker.roster import Roster


class _App(faust.App):
    """Faust's own consumer holds every agent back until it has joined, so `Group` and `Feed` replace it."""

    class BootStrategy(faust.App.BootStrategy):  # type: ignore[misc,valid-type]
        enable_kafka = False

    async def on_first_start(self) -> None:
        """There are no tables, so no directories are needed."""


class Worker:
    def __init__(self, cluster: Cluster, offsets: Offsets, resources: WorkerResources) -> None:
        self._group = Group(cluster, offsets.store.id)
        self.roster = Roster(resources, self._group)
        self.feed = Feed(cluster, offsets, self._group)
        self.rewriter = Rewriter(resources.store)
        self._cluster = cluster
        self._offsets = offsets
        self._resources = resources
        # One batch is stored while the next is read; a burst stays on the broker, not in memory.
        self._room = asyncio.Semaphore(1)

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        async with AsyncExitStack() as parts:
            if not await self._offsets.read([0]):
                # No worker has read this broker yet, so whoever holds a lease is not in its group.
                await leases.revoke_all(self._offsets.store)
            await self._group.join()
            parts.push_async_callback(self._group.leave)
            await self.roster.start()
            parts.push_async_callback(self.roster.stop)
            parts.push_async_callback(self.feed.stop)
            await self.feed.start()
            app = self._app()
            parts.push_async_callback(app.stop)
            await app.start()
            # Faust would open its channels only once its own consumer had partitions.
            app.flow_control.resume()
            yield

    def _app(self) -> Any:
        app: Any = _App("solvwatch", store="memory://", web_enabled=False, loop=asyncio.get_running_loop())
        batches, health = app.channel(), self._resources.health

        @app.agent(batches)  # type: ignore[untyped-decorator]
        async def ingest(stream: AsyncIterable[ReadBatch]) -> None:
            async for batch in stream:
                for write in writes_of(batch):
                    await stoppable(health.insist("ingest", partial(self._store, write)))
                self._room.release()

        async def fetch() -> None:
            for batch in await self.feed.fetch():
                try:
                    read = await asyncio.to_thread(read_batch, batch)
                except Exception:
                    self.feed.rewind()
                    raise
                await self._room.acquire()
                await batches.send(value=read)

        def keep(part: str, step: Callable[[], Awaitable[None]], pause: float = 0) -> None:
            async def task() -> None:
                await stoppable(health.repeat(part, step, pause))

            app.task(task)

        keep("feed", fetch)
        keep("roster", self.roster.step)
        keep("group", self._group.check, pause=1)
        keep("broker", self._resources.lag.sample, pause=1)
        keep("commits", self.feed.report_progress, pause=5)
        keep("rejects", self._forward_rejects, pause=0.2)
        keep("archive", self._archive, pause=0.2)
        keep("erasure", self.rewriter.catch_up, pause=1)
        return app

    async def _store(self, batch: ReadBatch) -> None:
        outcome = await store_batch(self._offsets, self._resources.clock, batch)
        if outcome is None:
            self.feed.rewind()
            return
        counted = self._resources.metrics.events
        counted.labels("accepted").inc(sum(len(new.lines) for new in outcome.books.values()))
        counted.labels("duplicate").inc(outcome.duplicates)
        counted.labels("rejected").inc(len(outcome.rejects))
        self.roster.stored(outcome)

    async def _archive(self) -> None:
        await self._resources.archivist.catch_up(await self.roster.holder.archived_by_others())

    async def _forward_rejects(self) -> None:
        # One worker is enough.
        if 0 in self.feed.partitions:
            await forward_rejects(self._cluster, self._resources.store)
