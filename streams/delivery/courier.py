"""Delivers an entity's outbox, at least once on each channel. A failing channel holds up no other."""

import asyncio
import datetime as dt
import time
from collections.abc import Collection, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import structlog

from alerts.basics.deliveries import Delivery, DeliveryState
from alerts.basics.messages import AnyNotice, Message, Notice, NoticeState
from alerts.channels import Addressed, Channel
from alerts.channels.folder import FolderChannel
from alerts.channels.outbox import attempt, attempt_together, is_asked_to_wait, pending
from alerts.channels.recipients import outdated, owed, refusal_alerts
from alerts.policy import holds
from alerts.policy.release import INWARD_CHANNEL, is_held
from core.basics.language import Phrase
from streams.basics.cancelling import stoppable
from streams.basics.errors import Unavailable
from streams.basics.polling import Wakeup
from streams.basics.views import Announcement
from streams.delivery.custody import Custody
from streams.resources import WorkerResources
from streams.store import filings, messages, preferences, signing
from streams.store.leases import Lease, Write

log = structlog.get_logger()

_RETRY_CHECK_SECONDS = 0.25
_IDLE_SECONDS = 60
# People confirm or release notices one by one. Mail waits until they pause, so that it is one letter.
GATHER_SECONDS = 5


class _Due(NamedTuple):
    message: Message
    delivery: Delivery
    to: list[str]


class Courier:
    def __init__(self, resources: WorkerResources, lease: Lease) -> None:
        self._resources = resources
        self._lease = lease
        self._clock = resources.clock
        self._custody = Custody(resources, lease)
        self._wakeups = {channel.name: Wakeup() for channel in resources.channels}
        self._outbox: dict[str, Announcement] = {}
        self._last_place = 0
        self._last_freed = float("-inf")
        self._noting = asyncio.Lock()

    async def load(self) -> None:
        for announcement, place in await messages.outbox(self._lease.store, self._lease.entity):
            self._outbox[announcement.message.id] = announcement
            self._last_place = place
        write = Write()
        held = [notice for notice in self._detained() if notice.state is NoticeState.HELD]
        anew = await self._custody.take_stock(write, held)
        for notice in anew:
            messages.note_life(write, notice, "hold")
            self._keep(notice)
        if write.commands:
            alerts = holds.alerts_about(anew, self._clock.now())
            await self.commit(write, await self._unannounced(list(alerts)))

    def cancellations(self, dates: Collection[dt.date], reason: Phrase) -> list[AnyNotice]:
        """Those dates' notices of which no letter has left, cancelled and ready for `commit`."""
        now = self._clock.now()
        return [holds.cancelled(notice, reason, now) for notice in self._detained() if notice.date in dates]

    async def commit(self, write: Write, announced: Sequence[Message]) -> None:
        """The messages enter Redis in the same write as their cause, and leave only after it.

        A notice that is marked as cancelled leaves the outbox in that write.
        """
        cancelled = [each for each in announced if isinstance(each, AnyNotice) and each.cancelled]
        for notice in cancelled:
            self._cancel(write, notice)
        for notice in self._detained():
            if any(each.id in notice.together for each in cancelled):
                self._write_again(write, notice.id)  # the joint letter has lost a date
        new = await self._custody.admitted(
            [each for each in announced if not (isinstance(each, AnyNotice) and each.cancelled)],
            cancelled,
            self._detained(),
        )
        notices = [*cancelled, *(each for each in new if isinstance(each, AnyNotice))]
        new += holds.alerts_about(notices, self._clock.now())
        channels = await self._channels() if new else []
        announcements = [Announcement(message, pending(channels, message)) for message in new]
        for announcement in announcements:
            self._last_place += 1
            messages.add(write, announcement, self._last_place)
        await self._lease.commit(write, to_disk=bool(write.entries))
        for announcement in announcements:
            message = announcement.message
            self._outbox[message.id] = announcement
            self._resources.metrics.messages.labels(message.kind).inc()
            log.info("announced", entity=message.entity, kind=str(message.kind), id=message.id)
            for wakeup in self._wakeups.values():
                wakeup.call()

    def _cancel(self, write: Write, notice: AnyNotice) -> None:
        """Without a pause, so that no channel takes the notice between the check and the write."""
        if all(each.id != notice.id for each in self._detained()):
            raise Unavailable(f"{notice.id} began to leave while it was corrected; the close is done again")
        made = [
            each for each in self._outbox.pop(notice.id).deliveries if each.state is DeliveryState.DELIVERED
        ]
        messages.note_life(write, notice, "cancelled")
        messages.note_deliveries(write, Announcement(notice, made))

    def _detained(self) -> list[AnyNotice]:
        return [
            each for each, _ in self._outbox.values() if isinstance(each, AnyNotice) and each.can_be_cancelled
        ]

    def _keep(self, message: Message) -> None:
        self._outbox[message.id] = self._outbox[message.id]._replace(message=message)

    async def _channels(self) -> list[Channel]:
        return await preferences.channels_of(self._lease.store, self._lease.entity, self._resources.channels)

    async def _unannounced(self, alerts: Sequence[Message]) -> list[Message]:
        redis, known = self._lease.store.redis, self._lease.keys.messages
        return [
            each
            for id, each in {each.id: each for each in alerts}.items()
            if not await redis.hexists(known, id)
        ]

    def run_out(self, now: dt.datetime) -> list[AnyNotice]:
        return [notice for notice in self._detained() if holds.has_run_out(notice, now)]

    async def end_holds(self, now: dt.datetime) -> None:
        """Only once the closes have taken in all that was sent by `now`: a correction may be among it."""
        store, entity = self._lease.store, self._lease.entity
        for notice in self.run_out(now):
            await signing.amend(store, entity, notice.id, "hold", partial(holds.ended, now=now))

    async def _follow_lives(self) -> None:
        """Any worker may have taken a release, a confirmation or a passage on measures."""
        store, entity = self._lease.store, self._lease.entity
        while True:
            ids = [notice.id for notice in self._detained()]
            write = Write()
            for id, changed in zip(ids, await messages.life_changes(store, entity, ids), strict=True):
                if id in self._outbox and isinstance(before := self._outbox[id].message, AnyNotice):
                    self._keep(after := before.model_copy(update=changed))
                    if after.state is NoticeState.ISSUED:
                        self._last_freed = time.monotonic()
                    if after.measures != before.measures:
                        self._write_again(write, id)
            if write.commands:
                await self._lease.commit(write)
            await asyncio.sleep(_RETRY_CHECK_SECONDS)

    def _write_again(self, write: Write, id: str) -> None:
        announcement = self._outbox[id]
        announcement.deliveries[:] = [
            Delivery(channel=each.channel) if each.channel == INWARD_CHANNEL else each
            for each in announcement.deliveries
        ]
        messages.note_deliveries(write, announcement)

    async def run(self) -> None:
        async with asyncio.TaskGroup() as rounds:
            rounds.create_task(stoppable(self._follow_lives()))
            for place in range(len(self._resources.channels)):
                rounds.create_task(stoppable(self._serve(place)))

    async def _serve(self, place: int) -> None:
        channel = self._resources.channels[place]
        while True:
            while any(self._open_delivery(id, channel) for id in self._outbox):
                if isinstance(channel, Addressed):
                    channel = (await self._channels())[place]
                if not (parcel := self._next_parcel(channel)):
                    break
                await self._deliver(channel, parcel)
            await self._wakeups[channel.name].wait(_RETRY_CHECK_SECONDS if self._outbox else _IDLE_SECONDS)

    def _open_delivery(self, message_id: str, channel: Channel) -> Delivery | None:
        deliveries = self._outbox[message_id].deliveries if message_id in self._outbox else []
        waiting = (delivery for delivery in deliveries if delivery.is_open)
        return next((delivery for delivery in waiting if delivery.channel == channel.name), None)

    def _due(self, channel: Channel) -> Iterator[_Due]:
        """Never a letter before the one that it amends."""
        now = self._clock.now()
        opened = (self._open_delivery(id, channel) for id in self._outbox)
        if any(each and is_asked_to_wait(each, now) for each in opened):
            return
        gathers = isinstance(channel, Addressed) and time.monotonic() - self._last_freed < GATHER_SECONDS
        awaited = {notice.id for notice in self._detained()} if gathers else set()
        for message, _ in self._outbox.values():
            delivery = self._open_delivery(message.id, channel)
            if not delivery or not delivery.is_due(now) or is_held(message, channel.name):
                continue
            if isinstance(message, Notice) and awaited.intersection(message.together):
                continue
            amends = message.refers_to if isinstance(message, AnyNotice) else None
            to = owed(channel, delivery, self._open_delivery(amends.id, channel) if amends else None)
            if to is not None:
                yield _Due(message, delivery, to)

    def _next_parcel(self, channel: Channel) -> list[_Due]:
        """Notices before alerts, first tries before retries. One mail takes all shortfalls that are due."""
        due = list(self._due(channel))
        if not due:
            return []
        first = min(due, key=lambda each: (not isinstance(each.message, AnyNotice), each.delivery.attempts))
        if not (isinstance(channel, Addressed) and isinstance(first.message, Notice)):
            return [first]
        regime = first.message.close.regime
        return [
            each
            for each in due
            if isinstance(each.message, Notice) and (each.to, each.message.close.regime) == (first.to, regime)
        ]

    async def _deliver(self, channel: Channel, parcel: Sequence[_Due]) -> None:
        # A Redis that is rebuilt from the archive must know of every message that has left.
        await self._resources.archivist.copy_if_possible(self._lease.entity)
        # Proves the lease, and that the message is on disk, right before anything leaves.
        claim = Write()
        claim.do("HSET", self._lease.keys.progress, "sending", parcel[0].message.id)
        await self._lease.commit(claim, to_disk=True)

        outcomes = await self._attempt(channel, parcel)
        async with self._noting:
            write, alerts = Write(), list[Message]()
            for (message, delivery, _), outcome in zip(parcel, outcomes, strict=False):
                self._resources.metrics.deliveries.labels(channel.name, outcome.state).inc()
                if outcome.error:
                    log.warning("delivery_failed", id=message.id, channel=channel.name, cause=outcome.error)
                await filings.note_mail(self._lease.store, message, outcome, self._resources.oversight)
                alerts += refusal_alerts(message, delivery, outcome, self._clock.now())
            alerts = await self._unannounced(alerts)
            for due, outcome in zip(parcel, outcomes, strict=False):
                self._note(write, due, outcome)
                if outcome.taken_by:
                    self._close_amended(write, channel, due.message)
            await (self.commit(write, alerts) if alerts else self._lease.commit(write))
        await self._resources.archivist.copy_if_possible(self._lease.entity)

    async def _attempt(self, channel: Channel, parcel: Sequence[_Due]) -> list[Delivery]:
        message, delivery, to = parcel[0]
        if isinstance(channel, Addressed):
            letters = [(each.message, each.delivery) for each in parcel]
            return await attempt_together(channel, letters, to, self._clock.now())
        if isinstance(channel, FolderChannel) and (joint := await self._joint_letter(message)):
            channel = channel.with_joint_letter(joint)
        if message.id not in self._outbox:  # cancelled on its way to the folder
            return []
        return [
            await attempt(channel, message, delivery, self._outbox[message.id].deliveries, self._clock.now())
        ]

    async def _joint_letter(self, message: Message) -> list[Notice]:
        """It comes with the first of its notices, and again with one that has a passage on measures."""
        if not isinstance(message, Notice) or not message.together:
            return []
        shared = await messages.sharing_a_letter(self._lease.store, message)
        return shared if len(shared) > 1 and (message.id == shared[0].id or message.measures) else []

    def _close_amended(self, write: Write, channel: Channel, message: Message) -> None:
        """An address that is added later must not get an old notice without the letter that amends it."""
        while isinstance(message, AnyNotice) and message.refers_to:
            if not (earlier := self._open_delivery(message.refers_to.id, channel)):
                return
            message = self._outbox[message.refers_to.id].message
            if not (closed := outdated(earlier)).is_open:
                self._note(write, _Due(message, earlier, []), closed)

    def _note(self, write: Write, due: _Due, outcome: Delivery) -> None:
        announcement = self._outbox.get(due.message.id)
        deliveries = announcement.deliveries if announcement else []
        # Meanwhile the notice may have been cancelled, or its letter may be due in the folder again.
        places = [place for place, each in enumerate(deliveries) if each is due.delivery]
        if announcement and places:
            deliveries[places[0]] = outcome
            messages.note_attempt(write, announcement, outcome)
            if messages.is_delivered(deliveries):
                del self._outbox[due.message.id]
