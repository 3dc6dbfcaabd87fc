from typing import Annotated

from fastapi import APIRouter, Query

from core.engine.result import Close
from solvwatch.api.parameters import Date, Entity, RunningMonitor

router = APIRouter(prefix="/v1/entities/{entity}/closes", tags=["closes"])


@router.get("")
async def list_closes(monitor: RunningMonitor, entity: Entity) -> list[Close]:
    """The latest revision of each sealed day, oldest day first."""
    return await monitor.closes(entity)


@router.post("/{date}")
async def seal_close(monitor: RunningMonitor, entity: Entity, date: Date) -> Close:
    """Seals a day whose cut-off has passed (else 409), or returns it if sealed and unchanged.

    A sealed day that has changed gets the next revision.
    """
    return await monitor.seal(entity, date)


@router.get("/{date}")
async def get_close(
    monitor: RunningMonitor,
    entity: Entity,
    date: Date,
    revision: Annotated[int | None, Query(ge=1, lt=2**31, description="By default the latest.")] = None,
) -> Close:
    """A sealed close; 404 if the day is not sealed."""
    return await monitor.close(entity, date, revision)
