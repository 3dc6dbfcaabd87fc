"""Follows each measure beside capital, and announces the states that it enters."""

from functools import partial

from alerts.policy.measures import ALERTING
from core.assessment.live import LiveAssessment
from core.engine.measure import Measure, R
from streams.live.aside import read_aside
from streams.live.duty import Change, Duty
from streams.live.pacing import Pacing
from streams.store.leases import Write


def _if_on(live: LiveAssessment, measure: Measure[R]) -> R | None:
    return live.measured(measure) if measure.is_on(live.day) else None


class Announcing(Duty):
    async def run(self) -> None:
        pacing = Pacing(self._follower, self._resources.clock)

        def look(live: LiveAssessment) -> list[Change]:
            with pacing.looking_at(live):
                return [
                    self._change(each, live.date, partial(_if_on, live, each.measure)) for each in ALERTING
                ]

        while True:
            await pacing.until_due()
            for fields, alerts in await read_aside(self._lease.store, self._follower, look):
                if fields:
                    self._progress.update(self._lease, write := Write(), **fields)
                    await self._courier.commit(write, alerts)
