"""Warns once of each first date in breach that the forecast shows."""

import asyncio

from alerts.policy.outlook import forecast_alert
from core.answers.outlook.forecast import Forecast, forecast
from core.answers.outlook.what_if import Standpoint
from core.assessment.live import LiveAssessment
from core.engine.result import Status
from streams.live.aside import read_aside
from streams.live.duty import Duty
from streams.live.pacing import Pacing
from streams.store.leases import Write

# The forecasts of all entities take turns, and get this share of the worker's time at most.
_SHARE_OF_WORKER = 0.1


class Forecasting(Duty):
    async def run(self) -> None:
        pacing = Pacing(self._follower, self._resources.clock)

        def look(live: LiveAssessment) -> Forecast | None:
            """A breach that has begun has an alert of its own."""
            with pacing.looking_at(live) as result:
                return None if result.status is Status.BREACH else forecast(Standpoint.of_live(live))

        while True:
            await pacing.until_due()
            async with self._resources.forecasting:
                if found := await read_aside(self._lease.store, self._follower, look):
                    await self._announce(found)
                await asyncio.sleep(pacing.took / _SHARE_OF_WORKER)

    async def _announce(self, found: Forecast) -> None:
        progress, write, breach = self._progress, Write(), found.first_breach
        if (breach and breach.date) == progress.breach_forecast:
            return
        number, now = progress.forecasts_raised + 1, self._resources.clock.now()
        progress.update(self._lease, write, breach_forecast=breach and breach.date, forecasts_raised=number)
        await self._courier.commit(
            write, [forecast_alert(found.entity, breach, number, now)] if breach else []
        )
