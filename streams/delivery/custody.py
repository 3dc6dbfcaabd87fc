"""Decides, as notices are issued, which are held and which wait for two people."""

import datetime as dt
from collections.abc import Sequence

from alerts.basics.messages import AnyNotice, Hold, HoldReason, Message, Notice, Release
from alerts.policy import holds
from alerts.policy.release import waiting_alert
from core.basics.dates import BERLIN, ONE_DAY
from streams.resources import WorkerResources
from streams.store import occasions
from streams.store.leases import Lease, Write
from streams.store.offsets import is_embedded
from streams.store.progress import Progress


class Custody:
    """Both are stored with the notice, so no worker with other settings can skip them."""

    def __init__(self, resources: WorkerResources, lease: Lease) -> None:
        self._resources = resources
        self._lease = lease
        self._length = dt.timedelta(seconds=resources.oversight.hold_seconds)

    async def take_stock(self, write: Write, held: Sequence[AnyNotice]) -> list[AnyNotice]:
        """As an assessor starts. Returns those of `held` whose hold begins anew.

        What a restored store holds may have been cancelled since its backup was taken.
        """
        entity, now, is_restored = self._lease.entity, self._resources.clock.now(), False
        await self._note_downtime(write, now)
        for occasion in await occasions.read(self._lease.store, entity):
            if occasion.at is None or occasion.is_over(self._length, now):
                occasions.drop(write, entity, occasion)
            if occasion.at is None:
                occasions.note(write, entity, occasion.reason, now, occasion.since)
                is_restored |= occasion.reason is HoldReason.RESTORED
        if not (is_restored and self._length):
            return []
        return [holds.held_anew(notice, HoldReason.RESTORED, self._length, now) for notice in held]

    async def _note_downtime(self, write: Write, now: dt.datetime) -> None:
        """The embedded broker lives only with the monitor: nobody could send while unsealed days ended."""
        lease, offsets = self._lease, self._resources.barrier.offsets
        known = await lease.store.redis.hget(lease.keys.watch, "log")
        if not is_embedded(offsets.log_id) or known == offsets.log_id.encode():
            return
        write.do("HSET", lease.keys.watch, "log", offsets.log_id)
        if await offsets.other_logs():
            progress = await Progress.read(lease)
            since = progress.first_seen
            if progress.sealed_through:
                since = dt.datetime.combine(progress.sealed_through + ONE_DAY, dt.time(microsecond=1), BERLIN)
            occasions.note(write, lease.entity, HoldReason.BROKER_DOWNTIME, now, since)

    async def admitted(
        self, announced: Sequence[Message], cancelled: Sequence[AnyNotice], detained: Sequence[AnyNotice]
    ) -> list[Message]:
        """Of the notices that had not left, `cancelled` go at the same time, and `detained` stay."""
        notices = [message for message in announced if isinstance(message, AnyNotice)]
        if not notices:
            return list(announced)
        now, dates = self._resources.clock.now(), len({notice.date for notice in notices})
        noted = await occasions.read(self._lease.store, self._lease.entity)
        lasting = [occasion for occasion in noted if not occasion.is_over(self._length, now)]
        shortfalls = [notice.id for notice in notices if isinstance(notice, Notice)]
        admitted = list[Message]()
        for message in announced:
            if not isinstance(message, AnyNotice):
                admitted.append(message)
                continue
            life: dict[str, object] = {}
            replaced = next((each for each in cancelled if each.id == message.replaces), None)
            reasons = holds.reasons_to_hold(message, dates, lasting, now)
            if hold := self._hold(reasons, holds.unchecked_until(message, detained, now), replaced, now):
                life["hold"] = hold
            if message.id in shortfalls and len(shortfalls) > 1:
                life["together"] = shortfalls
            if self._resources.oversight.two_person_release:
                life["release"] = Release()
            admitted.append(message.model_copy(update=life))
            if "release" in life:
                admitted.append(waiting_alert(message, now))
        return admitted

    def _hold(
        self,
        reasons: list[HoldReason],
        unchecked_until: dt.datetime | None,
        replaced: AnyNotice | None,
        now: dt.datetime,
    ) -> Hold | None:
        if not self._length or not (reasons or unchecked_until):
            return None
        hold = holds.new_hold(reasons or [HoldReason.MANY_DATES], self._length, replaced, now)
        if unchecked_until and not reasons:
            return hold.model_copy(update={"until": min(hold.until, unchecked_until)})
        return hold
