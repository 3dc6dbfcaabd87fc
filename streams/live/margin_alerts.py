"""Announces margin calls, overdue calls and thresholds that are nearly used up."""

import structlog

from alerts.margin import failure_alerts, margin_alerts
from core.assessment.live import LiveAssessment
from core.law.margin.calculation import margin
from core.law.margin.models import Margin
from core.law.margin.presence import has_netting_sets
from streams.basics.health import describe
from streams.delivery.courier import Courier
from streams.live.follower import Follower
from streams.live.pacing import Pacing
from streams.live.resources import Services
from streams.store.leases import Lease, Write
from streams.store.progress import Progress, margin_standing

log = structlog.get_logger()


def _margin_of(live: LiveAssessment) -> Margin:
    if has_netting_sets(live.book):
        return margin(live.day, "EUR")
    # What was announced has ended with the last netting set.
    return Margin(
        entity=live.entity, date=live.date, currency="EUR", netting_sets=[], groups=[], gaps=[], warnings=[]
    )


class Margining:
    def __init__(
        self, lease: Lease, services: Services, follower: Follower, progress: Progress, courier: Courier
    ) -> None:
        self._lease = lease
        self._clock = services.clock
        self._follower = follower
        self._progress = progress
        self._courier = courier
        self._pacing = Pacing(follower, services.clock)

    async def run(self) -> None:
        while True:
            await self._pacing.until_due()
            await self._announce(await self._follower.read(self._look))

    def _look(self, live: LiveAssessment) -> Margin | None:
        with self._pacing.looking_at(live):
            try:
                return _margin_of(live)
            except Exception as error:
                # Raising would end the tenure, and with it the status and the statutory close.
                log.error("margin_failed", entity=live.entity, cause=describe(error))
                return None

    async def _announce(self, found: Margin | None) -> None:
        before, write = margin_standing(self._progress.margin), Write()
        live, now = self._follower.live, self._clock.now()
        standing, alerts = (
            margin_alerts(found, before, now)
            if found
            else failure_alerts(live.entity, live.date, before, now)
        )
        if standing != before:
            self._progress.update(self._lease, write, margin=standing.model_dump_json())
            await self._courier.commit(write, alerts)
