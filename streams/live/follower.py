"""An entity's live assessment, kept level with its journal. Any worker may follow any entity."""

import asyncio
import datetime as dt
import time
from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from itertools import chain
from typing import TypeVar

from core.assessment.full import full_totals
from core.assessment.live import LiveAssessment
from core.basics.dates import ONE_DAY
from core.basics.language import Phrase
from core.events import Event
from core.events.columns.batch import Batch
from streams.basics.clock import TOLERANCE, Clock
from streams.basics.errors import NotFound, Unavailable
from streams.store import journal, totals
from streams.store.checkpoints import Checkpoint
from streams.store.entries import Entry, EntryId, counting_events, withdraws
from streams.store.history import History, history_through
from streams.store.server.connection import Store

T = TypeVar("T")

_EVENTS_OFFERED = 30_000


def _count(events: Sequence[Event | Batch]) -> int:
    return sum(len(each) if isinstance(each, Batch) else 1 for each in events)


async def to_its_end(work: Awaitable[T]) -> T:
    """A caller that is cancelled must not give up a turn while a thread still works in it."""
    task = asyncio.ensure_future(work)
    task.add_done_callback(lambda done: done.cancelled() or done.exception())
    return await asyncio.shield(task)


class Follower:
    def __init__(self, store: Store, clock: Clock, entity: str) -> None:
        self.entity = entity
        self.last_used = time.monotonic()
        self.bytes_followed = 0
        """Of compressed events; how fast it grows tells a load from a day's business."""
        self.drift: list[tuple[dt.date, list[str]]] = []
        """Days whose running totals differed from a full recompute at their cut-off."""
        self.aside = asyncio.Lock()
        """The turn of a long calculation on a snapshot."""
        self._store = store
        self._clock = clock
        self._turn = asyncio.Lock()
        self._offered: dict[int, Sequence[Event | Batch]] = {}
        self._start_over()

    def _start_over(self) -> None:
        self.live = LiveAssessment(self.entity, self._clock.now())
        self.position = EntryId()
        self._checkpoint: Checkpoint | None = None
        self.arrivals: list[tuple[int, dt.datetime]] = []
        """Entries with events, and the least `at` of each, until the sealed closes reflect them."""

    def offer(self, nonce: int, events: Sequence[Event | Batch]) -> None:
        """Events that this worker has just stored, so that they need not be parsed again."""
        self._offered[nonce] = events
        while sum(map(_count, list(self._offered.values()))) > _EVENTS_OFFERED:
            self._offered.pop(next(iter(list(self._offered))), None)

    async def forget(self) -> None:
        async with self._turn:
            self._start_over()

    async def drop_arrivals(self, through: int) -> None:
        async with self._turn:
            self.arrivals = [arrival for arrival in self.arrivals if arrival[0] > through]

    async def read(self, look: Callable[[LiveAssessment], T]) -> T:
        """Look at the assessment as of now, in a thread, while nothing changes it."""
        self.last_used = time.monotonic()
        return await to_its_end(self._read(look))

    async def _read(self, look: Callable[[LiveAssessment], T]) -> T:
        async with self._turn:
            await self._move_to_now()
            await self._catch_up()
            await self._move_to_now()
            if not self.position.number:
                await self._catch_up()
            return await asyncio.to_thread(look, self.live)

    async def _move_to_now(self) -> None:
        now = self._clock.now()
        if self.live.now > now + TOLERANCE:
            # The clock was set back, and an assessment only moves forward.
            self._start_over()
        if self.live.is_current(now) or not self.position.number:
            self.live.advance(now)
        else:
            await self._in_thread(partial(self._advance, now))

    async def _catch_up(self) -> None:
        head = await journal.head_of(self._store, self.entity)
        if head is None:
            raise NotFound(Phrase("no entity {entity!r} is known", entity=self.entity))
        if not await self._follow_to(head):
            self._start_over()
            if not await self._follow_to(head):
                raise Unavailable(
                    Phrase("the journal of {entity!r} in Redis is not whole", entity=self.entity)
                )

    async def _follow_to(self, head: EntryId) -> bool:
        """False if the journal breaks with what was read, withdraws some, or outdates the checkpoint."""
        if not self.position.number:
            history = await history_through(self._store, self.entity, head.number, self.live.date - ONE_DAY)
            await self._in_thread(partial(self._load, history))
        async for entries in journal.pages(self._store, self.entity, self.position.number, head.number):
            page = await journal.with_columns(self._store, self.entity, entries)
            if any(entry.kind.may_withdraw for entry in page) and await asyncio.to_thread(withdraws, page):
                return False
            checkpoint = self._checkpoint
            if checkpoint is not None and await asyncio.to_thread(checkpoint.is_outdated_by, page):
                return False
            if [entry.previous for entry in page] != [self.position, *(entry.id for entry in page[:-1])]:
                return False
            await self._in_thread(partial(self._apply, page))
        return self.position == head

    async def _in_thread(self, change: Callable[[], None]) -> None:
        try:
            await asyncio.to_thread(change)
        except Exception:
            self._start_over()
            raise

    def _load(self, history: History) -> None:
        self.live.add(history.events())
        if checkpoint := history.checkpoint:
            self.position, self._checkpoint = checkpoint.position, checkpoint.without_events()
        if history.entries:
            self._pass(history.entries)

    def _apply(self, page: Sequence[Entry]) -> None:
        """It withdraws nothing."""
        offered = {entry.id: self._offered.get(entry.id.nonce, ()) for entry in page if entry.earliest}
        others = [entry for entry in page if entry.earliest and not offered[entry.id]]
        self.live.add(chain(*offered.values(), counting_events(others)))
        self._pass(page)

    def _pass(self, entries: Sequence[Entry]) -> None:
        for entry in entries:
            if entry.earliest:
                self._offered.pop(entry.id.nonce, None)
                self.bytes_followed += len(entry.body)
                self.arrivals.append((entry.id.number, entry.earliest))
        self.position = entries[-1].id

    def _advance(self, now: dt.datetime) -> None:
        live = self.live
        cutoff = live.schedule.cutoff(live.date)
        if cutoff <= now:
            # A new day is calculated afresh, which would hide a fault in the running totals of the old one.
            live.count_until(cutoff)
            running, recomputed = (
                totals.labelled(each.sums) for each in (live.totals, full_totals(live.day))
            )
            if differences := totals.differences(running, recomputed):
                self.drift.append((live.date, differences))
        live.advance(now)
        live.result()
