"""The running monitor, as the API and the demo see it."""

import asyncio
import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from contextlib import AsyncExitStack, suppress
from typing import Self, TypeVar

from core.assessment.full import Replay
from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Close
from streams.archive.archivist import archiving
from streams.archive.lookup import ArchiveLookup
from streams.basics.clock import Clock, GuardedClock
from streams.basics.config import MonitorConfig
from streams.basics.errors import NotFound, Unavailable
from streams.basics.health import Health, reaching_servers
from streams.basics.metrics import Metrics
from streams.basics.views import (
    Announcement,
    Dismissal,
    Erasure,
    ErasureReceipt,
    ExplainedReject,
    LiveStatus,
    Load,
    LoadDraft,
    LoadReceipt,
    OpenReject,
    Receipt,
    Reject,
)
from streams.closing.seal_requests import request_seal
from streams.embedded.draining import drained
from streams.ingest.load_records import Undoing
from streams.ingest.loads import sending
from streams.kafka.barrier import Barrier
from streams.kafka.cluster import open_cluster
from streams.kafka.lag import LagMeter
from streams.kafka.outgoing import TopicChannel
from streams.kafka.submission import submit
from streams.live.aside import read_aside
from streams.live.group_waits import read_with_members
from streams.live.status import live_status
from streams.privacy import erasing
from streams.privacy.erasure_requests import erase_on_request
from streams.resources import WorkerResources
from streams.store import closes, journal, keys, loads, messages, open_rejects, rejects, retirements, signing
from streams.store.history import events_through
from streams.store.offsets import Offsets
from streams.store.server.connection import open_store
from streams.worker.app import Worker
from streams.worker.gauges import exposition

T = TypeVar("T")

_BARRIER_SECONDS = 60


class Monitor:
    def __init__(
        self, config: MonitorConfig, clock: Clock, stop_broker: Callable[[], None] | None = None
    ) -> None:
        """`stop_broker` ends a broker that lives only as long as this monitor."""
        self._stop_broker = stop_broker
        self.config = config
        self.clock = GuardedClock(clock, config.oversight.clock_settling)

    async def __aenter__(self) -> Self:
        config = self.config
        async with AsyncExitStack() as parts, reaching_servers():
            self.store = await parts.enter_async_context(
                open_store(
                    config.redis,
                    config.redis_ca_file,
                    ArchiveLookup(config.archive),
                    config.prefix,
                    config.archive.parent,
                )
            )
            self._cluster = await parts.enter_async_context(open_cluster(config))
            offsets = Offsets(self.store, self._cluster.log_id)
            self._resources = WorkerResources(
                store=self.store,
                clock=self.clock,
                barrier=Barrier(self._cluster, offsets),
                channels=(*config.channels, TopicChannel(self._cluster)),
                close_grace=config.close_grace,
                history_days=config.history_days,
                oversight=config.oversight,
                lag=LagMeter(self._cluster, offsets),
                archivist=await parts.enter_async_context(archiving(self.store, config.archive)),
                health=Health(),
                metrics=Metrics(),
            )
            self._worker = Worker(self._cluster, offsets, self._resources)
            await parts.enter_async_context(
                drained(
                    self._worker.running(), self._cluster, offsets, self._resources.health, self._stop_broker
                )
            )
            self._parts = parts.pop_all()
        return self

    async def __aexit__(self, *ending: object) -> None:
        await self._parts.aclose()

    @reaching_servers()
    async def submit(self, body: bytes) -> Receipt:
        """JSON Lines. Returns once every line is stored or rejected."""
        return await submit(self._cluster, self.store, body)

    async def load(self, draft: LoadDraft, bodies: Iterable[bytes]) -> LoadReceipt:
        """Bodies of JSON Lines that count whole or not at all. Lines are numbered through all of them."""
        return await self.end_load(draft, [name for body in bodies for name in await self.send_parts(body)])

    @reaching_servers()
    async def send_parts(self, body: bytes) -> list[str]:
        """They count for nothing until `end_load` names them."""
        return await sending.send_parts(self._cluster, sending.whole_lines(body))

    @reaching_servers()
    async def end_load(self, draft: LoadDraft, parts: Sequence[str]) -> LoadReceipt:
        receipt = await sending.end_load(self._cluster, self.store, draft, parts)
        if await self.store.redis.exists(keys.REWRITES_DUE):
            # The load counts either way, and a rewrite that fails here stays due.
            with suppress(Unavailable):
                await self._worker.rewriter.rewrite()
        return receipt

    @reaching_servers()
    async def loads(self, entity: str) -> list[Load]:
        return (await loads.register(self.store, await self._known(entity))).listed()

    @reaching_servers()
    async def undo(self, entity: str, id: str, by: str | None) -> Load:
        """A load that is undone already stays as it is."""
        if not (await self._load(entity, id)).undone:
            await sending.send_and_wait(self._cluster, self.store, Undoing(undo=id, entity=entity, by=by))
        return await self._load(entity, id)

    async def _load(self, entity: str, id: str) -> Load:
        for load in await self.loads(entity):
            if load.id == id:
                return load
        raise NotFound(Phrase("{entity!r} has no load {id!r}", entity=entity, id=id))

    @reaching_servers()
    async def entities(self) -> list[str]:
        return sorted(await retirements.in_use(self.store))

    @reaching_servers()
    async def status(self, entity: str) -> LiveStatus:
        follower = await self._worker.roster.follower(entity)
        return await live_status(self._resources, follower, entity)

    @reaching_servers()
    async def seal(self, entity: str, day: dt.date) -> Close:
        """The entity's assessor seals, on whichever worker it runs."""
        await self._apply_earlier_events()
        roster = self._worker.roster
        revision = await request_seal(
            self._resources, await roster.follower(entity), entity, day, roster.wakeup.call
        )
        return await self.close(entity, day, revision)

    @reaching_servers()
    async def close(self, entity: str, day: dt.date, revision: int | None = None) -> Close:
        latest = (await closes.revisions(self.store, await self._known(entity))).get(day)
        if latest is None:
            raise NotFound(Phrase("{day} is not sealed for {entity!r}", day=day, entity=entity))
        found = await closes.read(self.store, entity, {day: latest if revision is None else revision})
        if not found:
            raise NotFound(
                Phrase(
                    "{day} has no revision {revision}; its latest is {latest}",
                    day=day,
                    revision=revision,
                    latest=latest,
                )
            )
        return found[0]

    @reaching_servers()
    async def closes(self, entity: str) -> list[Close]:
        return await closes.read(
            self.store, entity, await closes.revisions(self.store, await self._known(entity))
        )

    @reaching_servers()
    async def notices(self, entity: str) -> list[Announcement]:
        return await messages.notices(self.store, await self._known(entity))

    @reaching_servers()
    async def backtest_notices(self, entity: str) -> list[Announcement]:
        return await messages.backtest_notices(self.store, await self._known(entity))

    @reaching_servers()
    async def alerts(self, entity: str) -> list[Announcement]:
        return await messages.alerts(self.store, await self._known(entity))

    @reaching_servers()
    async def release(self, entity: str, notice_id: str, name: str | None) -> Announcement:
        """One of the two releases of a § 6 or back-test notice."""
        return await signing.release(self.store, await self._known(entity), notice_id, name, self.clock.now())

    @reaching_servers()
    async def acknowledge(self, entity: str, alert_id: str, name: str | None) -> Announcement:
        return await signing.acknowledge(
            self.store, await self._known(entity), alert_id, name, self.clock.now()
        )

    @reaching_servers()
    async def rejects(self, entity: str | None) -> list[Reject]:
        """The latest ones. An entity whose events were all rejected has some too."""
        found = await rejects.latest(self.store, entity)
        if entity is not None and not found:
            await self._known(entity)
        return found

    @reaching_servers()
    async def open_rejects(self, entity: str | None) -> list[ExplainedReject]:
        found = await rejects.still_open(self.store, entity)
        if entity is not None and not found:
            await self._known(entity)
        return found

    @reaching_servers()
    async def dismiss(
        self, entity: str | None, ids: Sequence[str], reason: str, by: str | None
    ) -> list[OpenReject]:
        return await open_rejects.dismiss(
            self.store, entity, ids, Dismissal(by=by, at=self.clock.now(), reason=reason)
        )

    @reaching_servers()
    async def erase(self, entity: str, counterparty: str) -> ErasureReceipt:
        """§ 3(3), on request. It covers every event produced before the call."""
        await self._apply_earlier_events()
        mentioned = await self.look(
            entity, lambda live: live.book.names["counterparty"].known([counterparty])
        )
        return await erase_on_request(
            self.store, self._worker.rewriter, entity, counterparty, bool(mentioned), self.clock
        )

    @reaching_servers()
    async def erasures(self, entity: str) -> list[Erasure]:
        return await erasing.recorded(self.store, await self._known(entity))

    @reaching_servers()
    async def look(self, entity: str, look: Callable[[LiveAssessment], T]) -> T:
        """Runs in a thread on the live assessment, which it must leave as it found it."""
        found, _ = await read_with_members(self.store, await self._worker.roster.follower(entity), look)
        return found

    @reaching_servers()
    async def look_aside(self, entity: str, look: Callable[[LiveAssessment], T]) -> T:
        """As `look`, for what reads the whole book. It gets a snapshot, so the status does not wait."""
        return await read_aside(self.store, await self._worker.roster.follower(entity), look)

    @reaching_servers()
    async def look_back(self, close: Close, look: Callable[[Day], T]) -> T:
        """Runs in a thread on the book that a revision was calculated from."""
        events = await events_through(self.store, close.entity, close.journal_position, close.date)
        return await asyncio.to_thread(
            lambda: look(Replay(close.entity, events, close.date).close_of(close.date))
        )

    async def problems(self) -> list[str]:
        found = [f"{part}: {cause}" for part, cause in self._resources.health.problems.items()]
        if loading := self._worker.roster.books_loading:
            found.append(Phrase("books: {loading} still loading", loading=loading))
        return found if self._worker.feed.is_reading else [*found, Phrase("feed: waiting for partitions")]

    @reaching_servers()
    async def metrics(self, other_problems: Sequence[str] = ()) -> bytes:
        is_ready = not (other_problems or await self.problems())
        return await exposition(self._resources, is_ready)

    async def failure(self) -> str:
        """Returns only when the worker cannot go on."""
        return await asyncio.shield(self._resources.health.failure)

    async def _apply_earlier_events(self) -> None:
        async with asyncio.timeout(_BARRIER_SECONDS):
            await self._resources.barrier.wait()

    async def _known(self, entity: str) -> str:
        if await journal.head_of(self.store, entity) is None:
            raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))
        return entity
