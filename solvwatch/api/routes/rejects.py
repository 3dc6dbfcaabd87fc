from fastapi import APIRouter
from pydantic import BaseModel, Field

from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from streams.basics.views import ExplainedReject, OpenReject, Reject
from streams.store.open_rejects import MAX_OPEN

router = APIRouter(prefix="/v1", tags=["rejects"])


class Dismissing(BaseModel, extra="forbid"):
    ids: list[str] = Field(min_length=1, max_length=MAX_OPEN + 1)
    reason: str = Field(max_length=2000)


@router.get("/entities/{entity}/rejects")
async def list_rejects(monitor: RunningMonitor, entity: Entity) -> list[Reject]:
    """The entity's latest records that were not applied, each with its place and cause."""
    return await monitor.rejects(entity)


@router.get("/rejects")
async def list_unattributed_rejects(monitor: RunningMonitor) -> list[Reject]:
    """Rejected records that name no readable entity, and so may belong to any."""
    return await monitor.rejects(None)


@router.get("/entities/{entity}/rejects/open")
async def list_open_rejects(monitor: RunningMonitor, entity: Entity) -> list[ExplainedReject]:
    """Those that are neither mended nor dismissed, oldest first. Each is a gap."""
    return await monitor.open_rejects(entity)


@router.get("/rejects/open")
async def list_open_unattributed_rejects(monitor: RunningMonitor) -> list[ExplainedReject]:
    """Those that name no entity and are not dismissed. Every entity has a warning meanwhile."""
    return await monitor.open_rejects(None)


@router.post("/entities/{entity}/rejects/dismiss")
async def dismiss_rejects(
    monitor: RunningMonitor, entity: Entity, name: CallerName, asked: Dismissing
) -> list[OpenReject]:
    """States that these records are not needed. The journal keeps who said so, and why.

    If one of them is not open, none is dismissed.
    """
    return await monitor.dismiss(entity, asked.ids, asked.reason, name)


@router.post("/rejects/dismiss")
async def dismiss_unattributed_rejects(
    monitor: RunningMonitor, name: CallerName, asked: Dismissing
) -> list[OpenReject]:
    """States that these records, which name no entity, are not needed."""
    return await monitor.dismiss(None, asked.ids, asked.reason, name)
