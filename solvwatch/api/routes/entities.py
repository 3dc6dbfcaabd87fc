from fastapi import APIRouter
from pydantic import BaseModel, Field

from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import CallerName, CurrentCaller, Entity, RunningMonitor
from streams.basics.health import reaching_servers
from streams.basics.views import LiveStatus
from streams.store.retirements import Retirement, retire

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


class Retiring(BaseModel, extra="forbid"):
    reason: str = Field(max_length=2000)


@router.post("/{entity}/retire")
async def retire_entity(
    monitor: RunningMonitor, entity: Entity, name: CallerName, asked: Retiring
) -> Retirement:
    """Stops watching an entity that was made by mistake. Its archive stays; a new event brings it back."""
    async with reaching_servers():
        return await retire(monitor.store, entity, asked.reason, name, monitor.clock.now())
