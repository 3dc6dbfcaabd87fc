from fastapi import APIRouter, HTTPException

from core.basics.language import Phrase
from solvwatch.access.callers import Role
from solvwatch.api.parameters import CurrentCaller, Entity, RunningMonitor
from solvwatch.bookkeeping.setup import Setup, SetupChange, Statements, store_events
from streams.basics.errors import NotFound

router = APIRouter(prefix="/v1/entities/{entity}", tags=["set-up"])


@router.get("/setup")
async def get_setup(monitor: RunningMonitor, entity: Entity) -> Setup:
    """The institution, own funds, operating years and counterparties as they stand."""
    if entity not in await monitor.entities():
        raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))
    return (await Statements.of(monitor, entity)).shown()


@router.post("/setup")
async def save_setup(
    monitor: RunningMonitor, caller: CurrentCaller, entity: Entity, change: SetupChange
) -> Setup:
    """Saves the parts that are given, and creates the entity. With a fault in one it saves none."""
    if Role.READ not in caller.roles:
        raise HTTPException(403, Phrase("saving shows the set-up, and the token lacks the role 'read'"))
    events = (await Statements.of(monitor, entity)).events_for(change)
    await store_events(monitor, events)
    return (await Statements.of(monitor, entity)).shown(events)
