from fastapi import APIRouter
from pydantic import BaseModel, Field

from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from streams.basics.health import reaching_servers
from streams.store.retirements import Retirement, retire

router = APIRouter(prefix="/v1/entities/{entity}", tags=["entities"])


class Retiring(BaseModel, extra="forbid"):
    reason: str = Field(max_length=2000)


@router.post("/retire")
async def retire_entity(
    monitor: RunningMonitor, entity: Entity, name: CallerName, asked: Retiring
) -> Retirement:
    """Stops watching an entity that was made by mistake. Its archive stays; a new event brings it back."""
    async with reaching_servers():
        return await retire(monitor.store, entity, asked.reason, name, monitor.clock.now())
