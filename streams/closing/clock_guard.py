"""Doubts the clock after a jump, or when a stored date is ahead of it, and puts right what it has done."""

import datetime as dt
from dataclasses import dataclass
from uuid import uuid4

from alerts.basics.messages import AlertKind, HoldReason
from alerts.policy.clock import clock_alert, jumped, stored_ahead, voided, with_advice
from core.basics.dates import ONE_DAY
from core.basics.language import Phrase
from streams.basics.clock import TOLERANCE, GuardedClock, Jump, JumpState
from streams.closing.sealing import Closing
from streams.delivery.courier import Courier
from streams.live.follower import Follower
from streams.store import clock_doubts, occasions
from streams.store.clock_doubts import ClockDoubt
from streams.store.leases import Lease, Write
from streams.store.progress import Progress


@dataclass
class Timekeeping:
    lease: Lease
    clock: GuardedClock
    follower: Follower
    progress: Progress
    courier: Courier
    closing: Closing

    async def load(self) -> None:
        self._doubt = self._inherited = await clock_doubts.read(self.lease.store, self.lease.entity)
        jump = self.clock.latest_jump()
        self._known_jump = jump.id if jump and jump.state is not JumpState.OPEN else None

    async def allows_sealing(self) -> bool:
        jump, now = self.clock.latest_jump(), self.clock.now()
        if jump and jump.id != self._known_jump:
            self._known_jump = jump.id
            await self._raise(jump.id, jumped(jump.to, jump.by), jump.to)
        if self._doubt:
            await self._review(self._doubt, jump if jump and jump.id == self._doubt.id else None, now)
        if not self._doubt and (stored := self._stored_ahead()):
            await self._raise(uuid4().hex[:12], stored_ahead(stored, now), now)
        return self._doubt is None

    def _stored_ahead(self) -> dt.datetime | None:
        stored = max(self.progress.first_seen, self.closing.last_cutoff or self.progress.first_seen)
        return stored if stored > self.clock.now() + TOLERANCE else None

    async def _raise(self, id: str, cause: Phrase, since: dt.datetime) -> None:
        if self._doubt and self._doubt.id == id:
            return
        entity, settling, write = self.lease.entity, self.clock.settling, Write()
        text = with_advice(cause, settling)
        self._doubt = ClockDoubt(entity=entity, id=id, message=text, since=since, settles_at=since + settling)
        clock_doubts.add(write, self._doubt)
        alert = clock_alert(entity, AlertKind.CLOCK_JUMP, id, text, self.clock.now())
        await self.courier.commit(write, [] if self.closing.is_finished() else [alert])

    async def _review(self, doubt: ClockDoubt, jump: Jump | None, now: dt.datetime) -> None:
        """`jump` is the cause of the doubt, if this process saw it."""
        if jump:
            is_undone, has_lasted = jump.state is JumpState.UNDONE, jump.state is JumpState.ACCEPTED
        else:
            is_undone, has_lasted = now < doubt.since - TOLERANCE, now >= doubt.settles_at
        write = Write()
        clock_doubts.remove(write, doubt.entity)
        if is_undone:
            await self.lease.commit(write)
            self._doubt = None
        elif has_lasted or await clock_doubts.is_confirmed(self.lease.store, doubt):
            self.clock.accept(doubt.id)
            # Much later after a restart, it is rather the clock of that time that was behind,
            # unless what is stored is ahead of this clock too.
            is_stale = doubt is self._inherited and now - doubt.since > ONE_DAY and not self._stored_ahead()
            await self._settle(write, doubt.id, now if is_stale else doubt.since, jump)
            self._doubt = None

    async def _settle(self, write: Write, episode: str, true: dt.datetime, jump: Jump | None) -> None:
        """Whatever was stored by the instant `true`, and dated after it, came too early."""
        progress, lease, now = self.progress, self.lease, self.clock.now()
        last_ended = await self.follower.read(lambda live: live.schedule.day_of(true)) - ONE_DAY
        early = await self.closing.sealed_ahead_of(true)
        if progress.first_seen > true:
            first_seen = min(true, progress.first_seen + jump.by) if jump else true
            progress.update(lease, write, first_seen=first_seen, sealed_through=None)
        if progress.sealed_through and progress.sealed_through > last_ended:
            progress.update(lease, write, sealed_through=last_ended)
        alerts = (
            [clock_alert(lease.entity, AlertKind.CLOSES_VOIDED, episode, voided(early), now)] if early else []
        )
        occasions.note(write, lease.entity, HoldReason.CLOCK_JUMP, at=now)
        await self.closing.void(write, early, Phrase("the day was sealed before it had ended"), alerts)
