"""Warns once of each first date in breach that the forecast shows."""

import asyncio

from alerts.policy.outlook import forecast_alert
from core.answers.outlook.forecast import Forecast, forecast
from core.answers.outlook.what_if import Standpoint
from core.assessment.live import LiveAssessment
from core.engine.result import Status
from streams.delivery.courier import Courier
from streams.live.follower import Follower
from streams.live.pacing import Pacing
from streams.resources import WorkerResources
from streams.store.leases import Lease, Write
from streams.store.progress import Progress

# The forecasts of all entities take turns, and get this share of the worker's time at most.
_SHARE_OF_WORKER = 0.1


class Forecasting:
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
        self._turn = resources.forecasting
        self._follower = follower
        self._progress = progress
        self._courier = courier
        self._pacing = Pacing(follower, resources.clock)

    async def run(self) -> None:
        while True:
            await self._pacing.until_due()
            async with self._turn:
                if found := await self._follower.read(self._look):
                    await self._announce(found)
                await asyncio.sleep(self._pacing.took / _SHARE_OF_WORKER)

    def _look(self, live: LiveAssessment) -> Forecast | None:
        """A breach that has begun has an alert of its own."""
        with self._pacing.looking_at(live) as result:
            return None if result.status is Status.BREACH else forecast(Standpoint.of_live(live))

    async def _announce(self, found: Forecast) -> None:
        progress, write, breach = self._progress, Write(), found.first_breach
        if (breach and breach.date) == progress.breach_forecast:
            return
        number = progress.forecasts_raised + 1
        progress.update(self._lease, write, breach_forecast=breach and breach.date, forecasts_raised=number)
        await self._courier.commit(
            write, [forecast_alert(found.entity, breach, number, self._clock.now())] if breach else []
        )
