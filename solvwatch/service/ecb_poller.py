"""Keeps every entity supplied with the ECB's reference rates."""

import asyncio
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

import structlog

from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from core.events.identity import canonical, fingerprint
from core.events.parsing import event_from
from core.events.reference import FxRates
from solvwatch.files.formats._rates import DayRates, event_fields
from solvwatch.service.ecb_download import fetch_rates
from streams.basics.health import describe
from streams.worker.monitor import Monitor

log = structlog.get_logger(__name__)

_POLLED = "ecb-"
_RETRY_SECONDS = 60
_LOOK_SECONDS = 2


@dataclass
class EcbPoller:
    url: str = field(repr=False)
    interval: float
    _days: list[DayRates] = field(default_factory=list, init=False)

    async def run(self, monitor: Monitor) -> None:
        """Two loops, so that a new entity gets the last rates even while the ECB does not answer."""
        async with asyncio.TaskGroup() as loops:
            loops.create_task(self._keep_fetching())
            loops.create_task(self._keep_supplying(monitor))

    async def _keep_fetching(self) -> None:
        while True:
            pause = self.interval
            try:
                days = await fetch_rates(self.url)
                for day in days:  # a fault of the file must not become every entity's reject
                    _event("any", day, revision=0)
                self._days = days
            except Exception as error:  # whatever it is, the monitor goes on
                pause = min(pause, _RETRY_SECONDS)
                log.warning("ecb_fetch_failed", cause=_cause(error), retry_in_seconds=pause)
            await asyncio.sleep(pause)

    async def _keep_supplying(self, monitor: Monitor) -> None:
        supplied: dict[str, list[DayRates]] = {}
        while True:
            pause, days = min(self.interval, _LOOK_SECONDS), self._days
            try:
                due = [entity for entity in await monitor.entities() if supplied.get(entity, []) != days]
            except Exception as error:
                due, pause = [], min(self.interval, _RETRY_SECONDS)
                log.warning("ecb_submit_failed", cause=_cause(error))
            for entity in due:
                try:
                    if await _supply(monitor, entity, days):
                        supplied[entity] = days
                except Exception as error:
                    pause = min(self.interval, _RETRY_SECONDS)
                    log.warning("ecb_submit_failed", entity=entity, cause=_cause(error))
            await asyncio.sleep(pause)


async def _supply(monitor: Monitor, entity: str, days: Sequence[DayRates]) -> bool:
    """Whether all days are dealt with.

    Rates fetched before 16:00 wait for that time. Only what is in effect shows in the book, and a
    correction must see the version that it replaces.
    """
    now = monitor.clock.now()
    in_effect = [day for day in days if event_fields(day.date, day.rates)["at"] < now]
    if in_effect and (lines := await monitor.look(entity, partial(_lacking, entity, in_effect))):
        receipt = await monitor.submit(b"\n".join(lines))
        if receipt.rejected:
            log.warning("ecb_rates_rejected", entity=entity, cause=receipt.rejected[0].message)
        if receipt.accepted:
            latest = max(day.date for day in in_effect).isoformat()
            log.info("ecb_rates_submitted", entity=entity, days=receipt.accepted, latest=latest)
    return len(in_effect) == len(days)


def _lacking(entity: str, days: Sequence[DayRates], live: LiveAssessment) -> list[bytes]:
    lines = []
    for day in days:
        latest = {name: live.book.records.latest(FxRates, name, day.date.toordinal()) for name in day.rates}
        held = {name: event for name, event in latest.items() if event and event.date == day.date}
        # A rate that the entity stated itself is left alone; one that we polled follows the ECB's correction.
        corrected = {
            name: event.revision
            for name, event in held.items()
            if event.event_id.startswith(_POLLED) and event.rates[name] != day.rates[name]
        }
        if rates := {name: rate for name, rate in day.rates.items() if name not in held or name in corrected}:
            revision = max(corrected.values(), default=-1) + 1
            lines.append(_event(entity, day._replace(rates=rates), revision))
    return lines


def _event(entity: str, day: DayRates, revision: int) -> bytes:
    """Its id follows from its content, so that two monitors, or a retry, send a duplicate."""
    content = json.dumps({name: f"{rate.normalize():f}" for name, rate in day.rates.items()}, sort_keys=True)
    event_id = f"{_POLLED}{day.date}-{revision}-{fingerprint(content.encode())}"
    envelope = {"event_id": event_id, "entity": entity, "revision": revision}
    return canonical(event_from(envelope | event_fields(day.date, day.rates)))


def _cause(error: Exception) -> str:
    return str(error) if isinstance(error, Refused) else describe(error)
