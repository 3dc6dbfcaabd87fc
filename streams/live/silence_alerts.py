"""Silence is not compliance. The watch waits for neither broker nor book, so it speaks when they hang."""

import asyncio
import datetime as dt
import time
from collections.abc import Iterator

from alerts.basics.messages import AnyNotice, InternalAlert
from alerts.policy.release import reminder_due
from alerts.policy.silence import SilenceAlerts
from alerts.policy.unfiled import unfiled_reminder
from core.assessment.live import LiveAssessment
from core.basics.dates import ONE_DAY
from core.engine.result import Finding
from streams.basics.views import Lag
from streams.live.duty import Duty
from streams.live.ended_entities import has_ended, is_after_end
from streams.store import losses, messages, open_rejects, vitals
from streams.store.leases import Write
from streams.store.vitals import Vitals

_LOOK_SECONDS = 0.5
_NEVER = dt.datetime.max.replace(tzinfo=dt.UTC)
_BROKER_PATIENCE_SECONDS = 30
# After downtime everything is late at first. What is caught up on at once needs no alert.
_CATCH_UP_SECONDS = 10
_QUIET_CATCH_UP_SECONDS = 2
_FILING_LOOKS_PER_REMINDER = 100  # each look reads every notice


class Watch(Duty):
    def __post_init__(self) -> None:
        self._began = time.monotonic()
        self._filings_seen_at: dt.datetime | None = None

    async def run(self) -> None:
        while True:
            await self._look()
            await asyncio.sleep(_LOOK_SECONDS)

    async def keep_expectations(self) -> None:
        """Stores what only the book knows: when the next close is due, and how long the feed may be quiet."""

        def expected(live: LiveAssessment) -> dict[str, object]:
            sealed = self._progress.sealed_through
            date = sealed + ONE_DAY if sealed else live.schedule.day_of(self._progress.first_seen)
            cutoff = _NEVER if is_after_end(live, date) else live.schedule.cutoff(date)
            return {
                "sealed_through": sealed or "",
                "next_close": date,
                "next_cutoff": cutoff.isoformat(),
                "ended": 1 if has_ended(live) else "",
                "quiet_after_minutes": "" if has_ended(live) else live.day.options.quiet_after_minutes or "",
            }

        stored = None
        while True:
            if (current := await self._follower.read(expected)) != stored:
                write = Write()
                write.do("HSET", self._lease.keys.watch, *(part for pair in current.items() for part in pair))
                await self._lease.commit(write)
                stored = current
            await asyncio.sleep(_LOOK_SECONDS)

    async def _look(self) -> None:
        resources, lease, write = self._resources, self._lease, Write()
        state = await vitals.read(lease.store, lease.entity, resources.clock.now())
        lag, lost = await resources.lag.lag(), await losses.open_gaps(lease.store)
        is_watched = not await vitals.has_ended(lease.store, lease.entity)
        suspected = list(self._suspected(state, lag, lost if is_watched else []))
        if is_watched and (reject := await open_rejects.any_one(lease.store, lease.entity)):
            suspected.append(
                (SilenceAlerts(lease.entity, state.now).rejected_events(reject.episode, state.first_seen), 0)
            )
        if reminder := await self._unfiled(state.now):
            suspected.append((reminder, 0))
        alerts = await self._lasting(write, suspected)
        alerts += await self._lag_alert(write, state, lag) if is_watched else []
        if alerts or write.commands:
            await self._courier.commit(write, alerts)

    async def _unfiled(self, now: dt.datetime) -> InternalAlert | None:
        interval, last = self._resources.oversight.filing_reminder, self._filings_seen_at
        is_recent = last and abs((now - last).total_seconds()) < interval / _FILING_LOOKS_PER_REMINDER
        if is_recent or self._resources.clock.is_in_doubt():
            return None
        self._filings_seen_at = now
        store, entity = self._lease.store, self._lease.entity
        found = [*await messages.notices(store, entity), *await messages.backtest_notices(store, entity)]
        return unfiled_reminder((each for each, _ in found if isinstance(each, AnyNotice)), interval, now)

    def _suspected(
        self, state: Vitals, lag: Lag, lost: list[Finding]
    ) -> Iterator[tuple[InternalAlert, float]]:
        """Each alert that is called for, and how many seconds its cause must last."""
        limits, alerts = self._resources.oversight, SilenceAlerts(self._lease.entity, state.now)
        catching_up = bool(lag.events) and lag.seconds <= limits.lag_limit
        if state.is_quiet and state.quiet_after_minutes and not catching_up:
            last = state.last_event_at or state.first_seen
            yield alerts.quiet_feed(last, state.quiet_after_minutes), _QUIET_CATCH_UP_SECONDS
        if state.close_delay(self._resources.close_grace) > limits.close_overdue:
            yield alerts.overdue_close(state.next_close), min(limits.close_overdue, _CATCH_UP_SECONDS)
        for each in state.undelivered:
            if each.seconds > limits.delivery_overdue:
                patience = min(limits.delivery_overdue, _CATCH_UP_SECONDS)
                yield alerts.undelivered_notice(each.notice, each.channels), patience
        for loss in lost:
            yield alerts.lost_events(loss, state.first_seen), 0
        for notice in state.unreleased:
            if due := reminder_due(notice, limits.release_reminder, limits.release_escalation, state.now):
                yield due, 0

    async def _lasting(
        self, write: Write, suspected: list[tuple[InternalAlert, float]]
    ) -> list[InternalAlert]:
        """The start of a suspicion is in Redis, because an assessor that keeps failing never gets old."""
        redis, own, now = self._lease.store.redis, self._lease.keys, time.time()
        since = {id.decode(): float(start) for id, start in (await redis.hgetall(own.suspicions)).items()}
        lasting = []
        for alert, patience in suspected:
            if await redis.hexists(own.messages, alert.id):
                continue
            start = since.pop(alert.id, None)
            if now - (start or now) >= patience:
                lasting.append(alert)
            elif start is None:
                write.do("HSET", own.suspicions, alert.id, now)
        for id in since:
            write.do("HDEL", own.suspicions, id)
        return lasting

    async def _lag_alert(self, write: Write, state: Vitals, lag: Lag) -> list[InternalAlert]:
        limit, own = self._resources.oversight.lag_limit, self._lease.keys
        if state.lagging:
            # A new worker counts the lag from zero, and one that hovers at the limit is still the same lag.
            measured = time.monotonic() - self._began > limit
            if lag.events == 0 or (lag.events and measured and lag.seconds < limit / 2):
                write.do("HDEL", own.watch, "lagging")
            return []
        if lag.seconds <= (min(limit, _BROKER_PATIENCE_SECONDS) if lag.events is None else limit):
            return []
        write.do("HSET", own.watch, "lagging", 1)
        sequence = await self._lease.store.redis.llen(own.alerts)
        return [SilenceAlerts(self._lease.entity, state.now).lag(lag.events, lag.seconds, sequence)]
