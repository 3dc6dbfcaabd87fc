"""What the duties of an entity's assessor share, and the one way from a measure's result to its alerts."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import structlog

from alerts.basics.messages import InternalAlert
from alerts.policy.states import Alerting, S
from core.engine.measure import R
from streams.basics.health import describe
from streams.delivery.courier import Courier
from streams.live.follower import Follower
from streams.resources import WorkerResources
from streams.store.leases import Lease
from streams.store.progress import Progress

log = structlog.get_logger()

Change = tuple[dict[str, Any], list[InternalAlert]]
"""The fields of the progress to write, and the alerts to commit with them."""


@dataclass(eq=False)
class Duty:
    _lease: Lease
    _resources: WorkerResources
    _follower: Follower
    _progress: Progress
    _courier: Courier

    def __post_init__(self) -> None:
        """For a duty's own state."""

    def _change(self, alerting: Alerting[R, S], date: dt.date, result: Callable[[], R | None]) -> Change:
        """Without a result the measure is switched off, which ends every state."""
        name, entity, now = alerting.measure.name, self._lease.entity, self._resources.clock.now()
        before = alerting.state.restored(name, dict(self._progress))
        try:
            found = result()
            after, news = (alerting.state(), []) if found is None else alerting.news(found, before)
        except Exception as error:
            if alerting.failure is None:
                raise
            # Raising would end the entity's duties, and with them the status and the statutory close.
            log.error(f"{name}_failed", entity=entity, cause=describe(error))
            after, news = (
                before.model_copy(update={"failed": True}),
                [] if before.failed else [alerting.failure],
            )
        after = after.model_copy(update={"alerts_raised": before.alerts_raised + len(news)})
        alerts = [each.alert(entity, date, n, now) for n, each in enumerate(news, before.alerts_raised + 1)]
        return {} if after == before else after.in_progress(name), alerts
