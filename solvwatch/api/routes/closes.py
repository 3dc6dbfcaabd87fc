from fastapi import APIRouter

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Close
from solvwatch.api.parameters import Date, Entity, First, Last, Revision, RunningMonitor
from solvwatch.basics.dates import parse_date
from streams.actions.rules_changes import Restating, restate
from streams.worker.monitor import Monitor

router = APIRouter(prefix="/v1/entities/{entity}", tags=["closes"])


@router.get("/closes")
async def list_closes(monitor: RunningMonitor, entity: Entity) -> list[Close]:
    """The latest revision of each sealed day, oldest day first."""
    return await monitor.closes(entity)


@router.post("/closes/{date}")
async def seal_close(monitor: RunningMonitor, entity: Entity, date: Date) -> Close:
    """Seals a day whose cut-off has passed (else 409), or returns it if sealed and unchanged.

    A sealed day that has changed gets the next revision.
    """
    return await monitor.seal(entity, date)


@router.get("/closes/{date}")
async def get_close(monitor: RunningMonitor, entity: Entity, date: Date, revision: Revision = None) -> Close:
    """A sealed close; 404 if the day is not sealed."""
    return await monitor.close(entity, date, revision)


async def _restate(
    monitor: Monitor, entity: str, first: str | None, last: str | None, apply: bool
) -> Restating:
    start, end = (None if text is None else parse_date(text) for text in (first, last))
    if start and end and start > end:
        raise Refused(Phrase("the first day, {first}, is after the last, {last}", first=start, last=end))
    return await restate(monitor, entity, start, end, apply)


@router.get("/restate")
async def preview_restating(
    monitor: RunningMonitor, entity: Entity, first: First = None, last: Last = None
) -> Restating:
    """What the installed rules would change in closes sealed under other rules. It stores nothing."""
    return await _restate(monitor, entity, first, last, apply=False)


@router.post("/restate")
async def apply_restating(
    monitor: RunningMonitor, entity: Entity, first: First = None, last: Last = None
) -> Restating:
    """Seals those changes as new revisions, and issues the notices that they call for."""
    return await _restate(monitor, entity, first, last, apply=True)
