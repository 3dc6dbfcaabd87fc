"""One entity's duties for as long as a worker holds its lease. Any failure ends all of them."""

import asyncio
import datetime as dt
from collections.abc import Mapping

from streams.basics.cancelling import stoppable
from streams.basics.polling import Wakeup
from streams.closing.clock_guard import Timekeeping
from streams.closing.compacting import Compacting
from streams.closing.sealing import Closing
from streams.delivery.courier import Courier
from streams.live.ended_entities import has_ended
from streams.live.follower import Follower
from streams.live.forecast_alerts import Forecasting
from streams.live.group_copies import Consolidating
from streams.live.intraday import Intraday
from streams.live.measure_alerts import Announcing
from streams.live.reminders import Reminding
from streams.live.silence_alerts import Watch
from streams.resources import WorkerResources
from streams.store import closes
from streams.store.entries import EntryId
from streams.store.leases import Lease
from streams.store.progress import Progress
from streams.worker.name_expiry import Retention

_LOOK_SECONDS = 0.2


class EntityDuties:
    def __init__(self, resources: WorkerResources, lease: Lease, follower: Follower) -> None:
        self.lease = lease
        self.has_published = False
        self._resources = resources
        self._follower = follower
        self._head = EntryId()
        self._asked = False
        self._new_entries, self._new_requests = Wakeup(), Wakeup()
        self.task = asyncio.create_task(stoppable(self._run()))

    def tell(self, head: EntryId, requests: Mapping[str, dt.date]) -> None:
        self._head, self._asked = head, bool(requests)
        if head != self._follower.position:
            self._new_entries.call()
        if requests:
            self._new_requests.call()

    async def _run(self) -> None:
        resources, lease, follower = self._resources, self.lease, self._follower
        progress = await Progress.read(lease)
        courier = Courier(resources, lease)
        shared = lease, resources, follower, progress, courier
        intraday, consolidating, watch = Intraday(*shared), Consolidating(*shared), Watch(*shared)
        closing = Closing(resources, lease, follower, progress, intraday, courier, consolidating)
        reminding = Reminding(*shared)
        compacting = Compacting(resources, lease, follower, progress)
        await courier.load()
        await closing.load()
        timekeeping = Timekeeping(lease, resources.clock, follower, progress, courier, closing)
        await timekeeping.load()
        async with asyncio.TaskGroup() as duties:
            # What is in the outbox goes out even while the book is loading.
            duties.create_task(courier.run())
            duties.create_task(stoppable(watch.run()))
            await intraday.publish()
            self.has_published = True
            duties.create_task(stoppable(watch.keep_expectations()))
            duties.create_task(stoppable(consolidating.run()))
            duties.create_task(stoppable(self._keep_status(intraday)))
            duties.create_task(stoppable(self._keep_sealing(timekeeping, closing, reminding, compacting)))
            duties.create_task(stoppable(Forecasting(*shared).run()))
            duties.create_task(stoppable(Announcing(*shared).run()))
            duties.create_task(stoppable(Retention(resources, follower, progress.first_seen).run()))

    async def _keep_status(self, intraday: Intraday) -> None:
        while True:
            await self._new_entries.wait(_LOOK_SECONDS)
            if self._head != self._follower.position or not intraday.is_current():
                await intraday.publish()

    async def _take_requests(self) -> dict[str, dt.date]:
        self._asked = False
        return (await closes.requests(self.lease.store)).get(self.lease.entity, {})

    async def _keep_sealing(
        self, timekeeping: Timekeeping, closing: Closing, reminding: Reminding, compacting: Compacting
    ) -> None:
        while True:
            await closing.follow_ending()
            if await timekeeping.allows_sealing():
                await closing.look_for_mended()
                if self._asked or closing.has_work():
                    requests = await self._take_requests()
                    if requests or closing.has_work():
                        await closing.seal(requests)
                # After the seals, so that a reminder sees a year's end that was caught up on.
                if not has_ended(self._follower.live):
                    await reminding.remind()
                await compacting.after_seal()
            elif self._asked:
                await closing.decline(await self._take_requests())
            self._resources.health.recover(part_name(self.lease.entity))
            await self._new_requests.wait(_LOOK_SECONDS)


def part_name(entity: str) -> str:
    return f"assessor of {entity}"
