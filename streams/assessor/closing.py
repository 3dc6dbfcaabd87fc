"""Seals an entity's days: when they are due, when asked to, and again when a late event changes them."""

import asyncio
import datetime as dt
import time
from bisect import bisect_left
from collections.abc import Collection, Mapping

import structlog

from core.dates import BERLIN, ONE_DAY
from streams.assessor.causes import add_causes
from streams.assessor.consolidating import Consolidating
from streams.assessor.courier import Courier
from streams.assessor.follower import Follower
from streams.assessor.intraday import Intraday, Snapshot
from streams.assessor.recompute import Moment, recompute
from streams.assessor.revising import Revisions, revisions_due
from streams.assessor.services import Services
from streams.history import events_through
from streams.store import closes, outside, totals
from streams.store.leases import Lease, Write
from streams.store.progress import Progress

log = structlog.get_logger()

# Late events are gathered until they pause, so that a burst makes one revision.
LATE_PAUSE_SECONDS = 2
LATE_LIMIT_SECONDS = 30


class Closing:
    def __init__(
        self,
        services: Services,
        lease: Lease,
        follower: Follower,
        progress: Progress,
        intraday: Intraday,
        courier: Courier,
        consolidating: Consolidating,
    ) -> None:
        self._services = services
        self._lease = lease
        self._follower = follower
        self._progress = progress
        self._intraday = intraday
        self._courier = courier
        self._consolidating = consolidating
        self._revisions: dict[dt.date, int] = {}
        self._last_cutoff: dt.datetime | None = None
        self._late_entry, self._late_first, self._late_last = 0, 0.0, 0.0
        self._mended: set[dt.date] = set()
        self._looked_for_mended = 0.0

    async def load(self) -> None:
        store, entity = self._lease.store, self._lease.entity
        self._revisions = await closes.revisions(store, entity)
        for close in await closes.read(store, entity, dict(list(self._revisions.items())[-1:])):
            self._last_cutoff = close.cutoff

    def due_dates(self, now: dt.datetime) -> list[dt.date]:
        """From the day the entity was first seen, so that loading history sends no letters."""
        schedule, progress = self._follower.live.schedule, self._progress
        first = (
            progress.sealed_through + ONE_DAY
            if progress.sealed_through
            else schedule.day_of(progress.first_seen)
        )
        running = schedule.day_of(now - dt.timedelta(seconds=self._services.close_grace))
        return [first + ONE_DAY * days for days in range((running - first).days)]

    async def look_for_mended(self) -> None:
        """A dismissal is no late event, and a member's is not even in this journal."""
        if time.monotonic() - self._looked_for_mended >= LATE_PAUSE_SECONDS:
            self._looked_for_mended, self._mended = time.monotonic(), await self._mended_dates()

    async def _mended_dates(self) -> set[dt.date]:
        dates = await outside.mended_dates(self._lease.store, self._lease.entity)
        return {date for date in dates if date < self._follower.live.date}

    def has_work(self) -> bool:
        is_due = bool(self.due_dates(self._services.clock.now()))
        return is_due or self._late_events_have_paused() or bool(self._mended and not self._late_arrivals())

    async def seal(self, requests: Mapping[str, dt.date]) -> None:
        asked_at = self._services.clock.now()
        await self._services.wait_for_inputs()
        await self._consolidating.catch_up()
        started = time.perf_counter()
        snapshot, stored_totals = await self._intraday.stored_totals()
        due = self.due_dates(asked_at)
        self._mended, mended = set(), await self._mended_dates()
        dates = sorted({*due, *requests.values(), *mended, *self._dates_to_restate(snapshot.position)})
        revisions, differences = Revisions(), list[str]()
        if dates:
            revisions, recomputed_totals = await self._recompute(dates, snapshot, closes.to_restate(requests))
            differences = totals.differences(stored_totals, recomputed_totals)
        await self._commit(revisions, snapshot, due, requests)
        self._services.metrics.close_seconds.observe(time.perf_counter() - started)
        if differences:
            await self._intraday.overrule(snapshot.result.date, differences)

    def _late_arrivals(self) -> list[tuple[int, dt.datetime]]:
        """Entries since the last recompute with an event before the last sealed cut-off, old or new."""
        arrivals = self._follower.arrivals
        if self._last_cutoff is None:
            return []
        cutoff = max(self._last_cutoff, self._follower.live.schedule.cutoff(max(self._revisions)))
        unseen = arrivals[
            bisect_left(arrivals, self._progress.restated_through + 1, key=lambda item: item[0]) :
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
        store, entity = self._lease.store, self._lease.entity
        events = await events_through(
            store, entity, snapshot.position, min(dates[0], snapshot.result.date) - ONE_DAY
        )
        moment = Moment(snapshot.position, snapshot.now, snapshot.result.date)
        recomputed, current = await asyncio.to_thread(recompute, entity, events, dates, moment)
        now = self._services.clock.now()
        revisions = await revisions_due(store, entity, recomputed, self._revisions, now, asked)
        await add_causes(store, revisions, self._revisions)
        return revisions, current

    async def _commit(
        self,
        revisions: Revisions,
        snapshot: Snapshot,
        due: Collection[dt.date],
        requests: Mapping[str, dt.date],
    ) -> None:
        write, progress = Write(), self._progress
        for close in revisions.closes:
            closes.add(write, close)
            self._revisions[close.date] = close.revision
            if close.date == max(self._revisions):
                self._last_cutoff = close.cutoff
        running = snapshot.result.date
        for request, date in requests.items():
            closes.answer(write, request, self._revisions[date] if date < running else 0)
        # A corrected close time can reopen a sealed day; it is then due again.
        ended = [date for date in (progress.sealed_through, *due) if date]
        if ended:
            progress.update(self._lease, write, sealed_through=min(max(ended), running - ONE_DAY))
        progress.update(self._lease, write, restated_through=snapshot.position)
        await self._courier.commit(write, revisions.messages)

        self._late_entry = 0
        await self._follower.drop_arrivals(snapshot.position)
        for close in revisions.closes:
            self._services.metrics.closes.labels(close.status).inc()
            fields = close.model_dump(
                mode="json", include={"entity", "date", "revision", "status", "shortfall"}
            )
            log.info("sealed", **fields)
