from fastapi import APIRouter

from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import CurrentCaller, Entity, RunningMonitor
from streams.basics.views import LiveStatus

router = APIRouter(prefix="/v1/entities", tags=["entities"])


@router.get("")
@minds_entities
async def list_entities(monitor: RunningMonitor, caller: CurrentCaller) -> list[str]:
    """The ids of the entities that the monitor has events for, and that the token covers."""
    return [entity for entity in await monitor.entities() if caller.covers(entity)]


@router.get("/{entity}/status")
async def get_status(monitor: RunningMonitor, entity: Entity) -> LiveStatus:
    """The result as of now, and how far the monitor lags behind the topic."""
    return await monitor.status(entity)
