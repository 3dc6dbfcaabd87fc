"""Keeps an entity's totals and status in Redis, and raises an alert when its state changes."""

import asyncio
import datetime as dt
import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from alerts.basics.messages import InternalAlert
from alerts.policy.capital import CHANGES_OF_LEVEL, capital_alerts
from alerts.policy.outlook import with_causes
from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.assessment.live import LiveAssessment
from core.book.book import Book
from core.engine.lines import Bucket
from core.engine.result import Result
from streams.live.duty import Duty
from streams.live.ended_entities import ended_on
from streams.store import outside, preferences, totals
from streams.store.leases import Write


@dataclass(frozen=True)
class Snapshot:
    position: int
    now: dt.datetime
    result: Result
    exposures: dict[Bucket, int]
    last_date: dt.date
    """The last that is ever closed."""


class Intraday(Duty):
    def __post_init__(self) -> None:
        self._turn = asyncio.Lock()
        self._published: Snapshot | None = None
        self._had_gaps = False
        self._own_levels: list[Decimal] = []
        # What alerts measure their causes against: the start of the day, or the alert before.
        self._baseline: tuple[weakref.ref[Book], Burdens] | None = None

    def is_current(self) -> bool:
        live = self._follower.live
        return bool(self._published and live.shows(self._published.result, self._resources.clock.now()))

    async def publish(self) -> None:
        async with self._turn:
            await self._publish()

    async def stored_totals(self) -> tuple[Snapshot, dict[str, int]]:
        """The totals as Redis holds them, and the moment that they stand for."""
        async with self._turn:
            return await self._publish(), await totals.read(self._lease)

    async def overrule(self, date: dt.date, differences: Sequence[str]) -> None:
        """The full recompute wins: say so, and build the running totals again."""
        async with self._turn:
            self._follower.drift.append((date, list(differences)))
            await self._follower.forget()
            self._published = None
            await self._publish()

    def _snapshot(self, live: LiveAssessment) -> Snapshot:
        position, last_date = self._follower.position.number, ended_on(live) or dt.date.max
        return Snapshot(position, live.now, live.result(), totals.exposures(live.totals), last_date)

    async def _publish(self) -> Snapshot:
        old, new = self._published, await self._follower.read(self._snapshot)
        drift = list(self._follower.drift)
        # A breach has not ended while a record is missing, and it may end when that is dismissed.
        missing = await outside.some_gaps(self._lease.store, self._lease.entity)
        levels = (await preferences.read(self._lease.store, self._lease.entity)).warning_levels_pct
        has_news = drift or bool(missing) != self._had_gaps or levels != self._own_levels
        self._own_levels = levels
        if old is None or old.result is not new.result or has_news:
            write = Write()
            totals.adjust(self._lease, write, old.exposures if old else None, new.exposures)
            write.do("SET", self._lease.keys.status, new.result.stored())
            alerts: list[InternalAlert] = []
            if new.result.date <= new.last_date:
                alerting, result = capital_alerts(levels, drift), new.result.with_gaps(missing)
                fields, alerts = self._change(alerting, result.date, lambda: result)
                self._progress.update(self._lease, write, **fields)
            change = next((alert for alert in alerts if alert.kind in CHANGES_OF_LEVEL), None)
            if change or old is None or old.result.date != new.result.date:
                causes = await self._new_baseline(name_causes=bool(change))
                if change:
                    alerts = [*(each for each in alerts if each is not change), with_causes(change, causes)]
            await self._courier.commit(write, alerts)
            del self._follower.drift[: len(drift)]
        self._published, self._had_gaps = new, bool(missing)
        return new

    async def _new_baseline(self, name_causes: bool) -> list[Cause]:
        """On a snapshot, as it reads every row. An alert must not queue behind a forecast for it."""
        book, live = await self._follower.read(lambda live: (live.book, live.snapshot()))
        now = await asyncio.to_thread(lambda: Burdens.of(live.day, live.result()))
        baseline, self._baseline = self._baseline, (weakref.ref(book), now)
        if not (name_causes and baseline and baseline[0]() is book):
            return []
        return await asyncio.to_thread(lambda: largest_causes(live.day, baseline[1], now))
