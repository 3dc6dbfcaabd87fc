"""The entity, day and revision that a route asks about."""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from fastapi import Query

from core.answers.outlook.what_if import with_events
from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.measure import Measure, R
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.basics.dates import parse_date
from solvwatch.files.proposals import read_proposal
from streams.queries.book_at import Basis, look_at
from streams.queries.measures import with_losses
from streams.queries.outlook import refuse_conflicts
from streams.worker.monitor import Monitor

T = TypeVar("T")


@dataclass
class Asking:
    monitor: RunningMonitor
    entity: Entity
    date: Annotated[str | None, Query(description="A sealed day, YYYY-MM-DD. Without it, now.")] = None
    revision: Annotated[
        int | None, Query(ge=1, lt=2**31, description="Count only the events known to this revision.")
    ] = None

    async def now(self, look: Callable[[LiveAssessment], T], *, is_long: bool = True) -> tuple[T, Basis]:
        if self.revision is not None:
            raise Refused(Phrase("revision: only a sealed close has revisions; give its date"))
        read = self.monitor.look_aside if is_long else self.monitor.look
        return await read(self.entity, lambda live: (look(live), Basis(as_of=live.now)))

    async def ask(self, look: Callable[[Day], T]) -> tuple[T, Basis]:
        if self.date is None:
            return await self.now(lambda live: look(live.day))
        return await look_at(self.monitor, self.entity, parse_date(self.date), self.revision, look)

    async def about(self, measure: Measure[R]) -> dict[str, Any]:
        """The fields of its result, and of the `Basis`."""
        found, basis = await (
            self.now(lambda live: live.measured(measure)) if self.date is None else self.ask(measure.of)
        )
        return dict(await with_losses(self.monitor, self.entity, measure, found)) | dict(basis)


async def before_and_after(monitor: Monitor, entity: str, body: bytes, measure: Measure[R]) -> dict[str, R]:
    """Of the proposed events."""
    events = await asyncio.to_thread(read_proposal, body, entity, monitor.clock.now())
    await refuse_conflicts(monitor, entity, events)

    def both(live: LiveAssessment) -> dict[str, R]:
        before = live.measured(measure)
        with with_events(live.day, events) as (proposed, _):
            return {"before": before, "after": measure.of(proposed)}

    found = await monitor.look_aside(entity, both)
    return {when: await with_losses(monitor, entity, measure, each) for when, each in found.items()}
