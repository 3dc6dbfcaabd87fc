"""Follows each measure beside capital, and announces the states that it enters."""

from typing import Any

import structlog

from alerts.basics.messages import InternalAlert
from alerts.policy.measures import ALERTING
from alerts.policy.states import Alerting, Announced, numbered
from core.assessment.live import LiveAssessment
from streams.basics.health import describe
from streams.delivery.courier import Courier
from streams.live.follower import Follower
from streams.live.pacing import Pacing
from streams.resources import WorkerResources
from streams.store.leases import Lease, Write
from streams.store.progress import Progress

log = structlog.get_logger()

_Change = tuple[str, Announced, list[InternalAlert]]


class Announcing:
    def __init__(
        self,
        lease: Lease,
        resources: WorkerResources,
        follower: Follower,
        progress: Progress,
        courier: Courier,
    ) -> None:
        self._lease = lease
        self._clock = resources.clock
        self._follower = follower
        self._progress = progress
        self._courier = courier
        self._pacing = Pacing(follower, resources.clock)

    async def run(self) -> None:
        while True:
            await self._pacing.until_due()
            for name, state, alerts in await self._follower.read(self._look):
                write = Write()
                self._progress.update(self._lease, write, **{name: state.stored()})
                await self._courier.commit(write, alerts)

    def _look(self, live: LiveAssessment) -> list[_Change]:
        with self._pacing.looking_at(live):
            return [change for each in ALERTING if (change := self._change(each, live))]

    def _change(self, alerting: Alerting[Any, Any], live: LiveAssessment) -> _Change | None:
        measure = alerting.measure
        before = alerting.restored(getattr(self._progress, measure.name))
        try:
            after, news = alerting.after(live.measured(measure) if measure.is_on(live.day) else None, before)
        except Exception as error:
            # Raising would end the entity's duties, and with them the status and the statutory close.
            log.error(f"{measure.name}_failed", entity=live.entity, cause=describe(error))
            after, news = alerting.after_failure(before)
        after = after.model_copy(update={"alerts_raised": before.alerts_raised + len(news)})
        alerts = numbered(live.entity, live.date, news, before.alerts_raised, self._clock.now())
        return None if after == before else (measure.name, after, alerts)
