from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from alerts.basics.authority import Authority
from alerts.basics.duties import Duty
from alerts.basics.messages import Filing
from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from solvwatch.api.routes.filing import Words
from solvwatch.basics.dates import parse_date
from streams.actions import filing
from streams.queries.duties import duties_of

router = APIRouter(prefix="/v1/entities/{entity}/duties", tags=["duties"])


class DutyDone(BaseModel, extra="forbid"):
    how: Words
    authority: Authority | None = None
    on: str | None = None
    revision: Annotated[int, Field(ge=1, lt=2**31)] | None = None
    by: Words | None = None
    """Counts only for a caller whose token has no name."""


class DutyNotDone(BaseModel, extra="forbid"):
    reason: Words
    authority: Authority | None = None
    by: Words | None = None


@router.get("")
async def list_duties(monitor: RunningMonitor, entity: Entity) -> list[Duty]:
    """The reports and notices that are due or filed, the overdue ones first."""
    return await duties_of(monitor, entity)


@router.post("/{duty_id}/filed")
async def record_duty_filed(
    monitor: RunningMonitor, entity: Entity, duty_id: str, name: CallerName, stated: DutyDone
) -> Duty:
    """Record a filing, which ends its reminders. By default of the latest revision, with each authority."""
    on = parse_date(stated.on) if stated.on else None
    now, by = monitor.clock.now(), name or stated.by
    done = Filing(at=now, by=by, how=stated.how, on=on, revision=stated.revision)
    return await filing.record(monitor, entity, duty_id, stated.authority, done)


@router.post("/{duty_id}/unfiled")
async def take_duty_filing_back(
    monitor: RunningMonitor, entity: Entity, duty_id: str, name: CallerName, stated: DutyNotDone
) -> Duty:
    """Take back the last record of filing, if it was a slip. The archive keeps both."""
    return await filing.take_back(
        monitor, entity, duty_id, stated.authority, name or stated.by, stated.reason
    )
