from fastapi import APIRouter

from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import CallerName, CurrentCaller, RunningMonitor
from streams.basics.health import reaching_servers
from streams.closing.clock_status import ClockState, clock_state
from streams.closing.clock_status import confirm_clock as confirm

router = APIRouter(prefix="/v1/clock", tags=["clock"])


@router.get("")
@minds_entities
async def get_clock(monitor: RunningMonitor, caller: CurrentCaller) -> ClockState:
    """The time that the monitor goes by, and the entities that seal nothing because it is in doubt."""
    async with reaching_servers():
        state = await clock_state(monitor.store, monitor.clock)
    return ClockState(now=state.now, doubts=[each for each in state.doubts if caller.covers(each.entity)])


@router.post("/confirm")
async def confirm_clock(monitor: RunningMonitor, name: CallerName) -> ClockState:
    """States that the server's clock is right. Days that were sealed ahead of it become void."""
    async with reaching_servers():
        return await confirm(monitor.store, monitor.clock, name)
