"""Seals an entity's days: when they are due, when asked to, and again when a late event changes them."""

import asyncio
import datetime as dt
import time
from bisect import bisect_left
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

import structlog

from alerts.basics.messages import Message
from core.assessment.retracing import Retracing
from core.basics.dates import BERLIN, ONE_DAY
from core.basics.language import Phrase
from streams.closing.causes import add_causes, days_to_compare
from streams.closing.recompute import Moment, eve_of, recompute
from streams.closing.revising import Revisions, revisions_due
from streams.delivery.courier import Courier
from streams.live.ended_entities import ended, ended_on, is_after_end
from streams.live.follower import Follower
from streams.live.group_copies import Consolidating
from streams.live.intraday import Intraday, Snapshot
from streams.resources import WorkerResources
from streams.store import closes, outside, totals
from streams.store.history import history_through
from streams.store.leases import Lease, Write
from streams.store.progress import Progress

log = structlog.get_logger()

# Late events are gathered until they pause, so that a burst makes one revision.
LATE_PAUSE_SECONDS = 2
LATE_LIMIT_SECONDS = 30


@dataclass(eq=False)
class Closing:
    resources: WorkerResources
    lease: Lease
    follower: Follower
    progress: Progress
    intraday: Intraday
    courier: Courier
    consolidating: Consolidating

    def __post_init__(self) -> None:
        self._revisions: dict[dt.date, int] = {}
        self.last_cutoff: dt.datetime | None = None
        self._cleared_after: dt.date | None = None
        self._late_entry, self._late_first, self._late_last = 0, 0.0, 0.0
        self._mended: set[dt.date] = set()
        self._looked_for_mended = 0.0

    async def load(self) -> None:
        store, entity = self.lease.store, self.lease.entity
        self._revisions = await closes.revisions(store, entity)
        latest = await closes.read(store, entity, dict(list(self._revisions.items())[-1:]))
        self.last_cutoff = latest[0].cutoff if latest else None

    def due_dates(self, now: dt.datetime) -> list[dt.date]:
        """From the day the entity was first seen, so that loading history sends no letters."""
        schedule, progress = self.follower.live.schedule, self.progress
        first = (
            progress.sealed_through + ONE_DAY
            if progress.sealed_through
            else schedule.day_of(progress.first_seen)
        )
        running = schedule.day_of(now - dt.timedelta(seconds=self.resources.close_grace))
        last = min(running - ONE_DAY, ended_on(self.follower.live) or dt.date.max)
        return [first + ONE_DAY * days for days in range((last - first).days + 1)]

    def is_finished(self) -> bool:
        """Whether the entity has ended, and its last day is sealed."""
        live = self.follower.live
        return is_after_end(live, live.date) and not self.due_dates(self.resources.clock.now() + ONE_DAY)

    async def sealed_ahead_of(self, instant: dt.datetime) -> list[dt.date]:
        first = instant.astimezone(BERLIN).date()
        recent = {date: revision for date, revision in self._revisions.items() if date >= first}
        sealed = await closes.read(self.lease.store, self.lease.entity, recent)
        return [close.date for close in sealed if close.cutoff > instant]

    async def void(
        self, write: Write, dates: Collection[dt.date], reason: Phrase, alerts: Sequence[Message] = ()
    ) -> None:
        """Commits the write. The caller sets `sealed_through` back, so that the days are due again."""
        now = self.resources.clock.now()
        if dates:
            revisions = {date: self._revisions[date] for date in sorted(dates)}
            closes.void(write, closes.Voiding(entity=self.lease.entity, at=now, revisions=revisions))
        await self.courier.commit(write, [*self.courier.cancellations(dates, reason), *alerts])
        await self.load()

    async def follow_ending(self) -> None:
        """An end that is stated late stops the notices that have not left. Other closes stay as they are."""
        if ended_on(self.follower.live) == self._cleared_after:
            return
        last, reason = await self.follower.read(lambda live: (ended_on(live), ended(live)))
        later = [date for date in self._revisions if last and date > last]
        if last and (unsent := {notice.date for notice in self.courier.cancellations(later, reason)}):
            write, progress = Write(), self.progress
            if progress.sealed_through and progress.sealed_through > last:
                was_seen = self.follower.live.schedule.day_of(progress.first_seen) <= last
                progress.update(self.lease, write, sealed_through=last if was_seen else None)
            await self.void(write, unsent, reason)
        self._cleared_after = last

    async def look_for_mended(self) -> None:
        """A dismissal is no late event, and a member's is not even in this journal."""
        if time.monotonic() - self._looked_for_mended >= LATE_PAUSE_SECONDS:
            self._looked_for_mended, self._mended = time.monotonic(), await self._mended_dates()

    async def _mended_dates(self) -> set[dt.date]:
        dates = await outside.mended_dates(self.lease.store, self.lease.entity)
        live = self.follower.live
        return {date for date in dates if date < live.date and not is_after_end(live, date)}

    def has_work(self) -> bool:
        now = self.resources.clock.now()
        is_due = bool(self.due_dates(now) or self.courier.run_out(now))
        return is_due or self._late_events_have_paused() or bool(self._mended and not self._late_arrivals())

    async def seal(self, requests: Mapping[str, dt.date]) -> None:
        clock = self.resources.clock
        jump = clock.latest_jump()
        while True:
            asked_at = clock.now()
            await self.resources.wait_for_inputs()
            await self.consolidating.catch_up()
            started = time.perf_counter()
            snapshot, stored_totals = await self.intraday.stored_totals()
            # Days that ended during the wait are of the same catch-up: in parts, it would escape its hold.
            if (due := self.due_dates(asked_at)) == self.due_dates(clock.now()):
                break
        self._mended, mended = set(), await self._mended_dates()
        dates = sorted({*due, *requests.values(), *mended, *self._dates_to_restate(snapshot.position)})
        dates = [date for date in dates if date <= snapshot.last_date]
        revisions, differences = Revisions(), list[str]()
        if dates:
            revisions, recomputed_totals = await self._recompute(dates, snapshot, closes.to_restate(requests))
            differences = totals.differences(stored_totals, recomputed_totals)
        if clock.is_in_doubt() or clock.latest_jump() != jump:
            return
        await self._commit(revisions, snapshot, due, requests)
        await self.courier.end_holds(asked_at)
        self.resources.metrics.close_seconds.observe(time.perf_counter() - started)
        if differences:
            await self.intraday.overrule(snapshot.result.date, differences)

    async def decline(self, requests: Collection[str]) -> None:
        write = Write()
        for request in requests:
            closes.answer(write, request, 0)
        await self.lease.commit(write)

    def _late_arrivals(self) -> list[tuple[int, dt.datetime]]:
        """Entries since the last recompute with an event before the last sealed cut-off, old or new."""
        arrivals = self.follower.arrivals
        if self.last_cutoff is None:
            return []
        cutoff = max(self.last_cutoff, self.follower.live.schedule.cutoff(max(self._revisions)))
        unseen = arrivals[
            bisect_left(arrivals, self.progress.restated_through + 1, key=lambda item: item[0]) :
        ]
        return [(number, earliest) for number, earliest in unseen if earliest < cutoff]

    def _late_events_have_paused(self) -> bool:
        late, now = self._late_arrivals(), time.monotonic()
        if not late:
            self._late_entry = 0
            return False
        if late[-1][0] != self._late_entry:
            self._late_first = self._late_first if self._late_entry else now
            self._late_entry, self._late_last = late[-1][0], now
        return now - self._late_last >= LATE_PAUSE_SECONDS or now - self._late_first >= LATE_LIMIT_SECONDS

    def _dates_to_restate(self, position: int) -> list[dt.date]:
        late = [earliest for number, earliest in self._late_arrivals() if number <= position]
        if not late:
            return []
        first = min(late).astimezone(BERLIN).date()
        return [date for date in self._revisions if date >= first]

    async def _recompute(
        self, dates: list[dt.date], snapshot: Snapshot, asked: Collection[dt.date]
    ) -> tuple[Revisions, dict[str, int]]:
        store, entity = self.lease.store, self.lease.entity
        to_compare = await days_to_compare(store, entity, dates, self._revisions)
        first = min(eve_of(snapshot.result.date), *to_compare.values())
        history = await history_through(store, entity, snapshot.position, first)
        replay = await asyncio.to_thread(Retracing, entity, history.events, first)
        replay.may_return_to(replay.schedule.cutoff(first))
        moment = Moment(snapshot.position, snapshot.now, snapshot.result.date)
        recomputed, current = await asyncio.to_thread(recompute, replay, dates, moment)
        void = await closes.voided(store, entity)
        recomputed = [each.model_copy(update={"revision": void.get(each.date, 0) + 1}) for each in recomputed]
        now = self.resources.clock.now()
        revisions = await revisions_due(store, entity, history, recomputed, self._revisions, now, asked)
        await add_causes(store, revisions, replay, to_compare)
        return revisions, current

    async def _commit(
        self,
        revisions: Revisions,
        snapshot: Snapshot,
        due: Collection[dt.date],
        requests: Mapping[str, dt.date],
    ) -> None:
        write, progress = Write(), self.progress
        for close in revisions.closes:
            closes.add(write, close)
            self._revisions[close.date] = close.revision
            if close.date == max(self._revisions):
                self.last_cutoff = close.cutoff
        running = snapshot.result.date
        for request, date in requests.items():
            is_closed = date < running and date <= snapshot.last_date
            closes.answer(write, request, self._revisions[date] if is_closed else 0)
        # A corrected close time can reopen a sealed day; it is then due again.
        if passed := [date for date in (progress.sealed_through, *due) if date]:
            progress.update(self.lease, write, sealed_through=min(max(passed), running - ONE_DAY))
        progress.update(self.lease, write, restated_through=snapshot.position)
        await self.courier.commit(write, revisions.messages)

        self._late_entry = 0
        await self.follower.drop_arrivals(snapshot.position)
        for close in revisions.closes:
            self.resources.metrics.closes.labels(close.status).inc()
            fields = close.model_dump(
                mode="json", include={"entity", "date", "revision", "status", "shortfall"}
            )
            log.info("sealed", **fields)
