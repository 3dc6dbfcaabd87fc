from typing import Annotated

from fastapi import APIRouter, Query

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.basics.dates import parse_date
from streams.actions.rules_changes import Restating, restate
from streams.worker.monitor import Monitor

router = APIRouter(prefix="/v1/entities/{entity}/restate", tags=["closes"])

First = Annotated[str | None, Query(alias="from", description="The first day, YYYY-MM-DD.")]
Last = Annotated[str | None, Query(alias="to", description="The last day, YYYY-MM-DD.")]


async def _restate(
    monitor: Monitor, entity: str, first: str | None, last: str | None, apply: bool
) -> Restating:
    start, end = (None if text is None else parse_date(text) for text in (first, last))
    if start and end and start > end:
        raise Refused(Phrase("the first day, {first}, is after the last, {last}", first=start, last=end))
    return await restate(monitor, entity, start, end, apply)


@router.get("")
async def preview_restating(
    monitor: RunningMonitor, entity: Entity, first: First = None, last: Last = None
) -> Restating:
    """What the installed rules would change in closes sealed under other rules. It stores nothing."""
    return await _restate(monitor, entity, first, last, apply=False)


@router.post("")
async def apply_restating(
    monitor: RunningMonitor, entity: Entity, first: First = None, last: Last = None
) -> Restating:
    """Seals those changes as new revisions, and issues the notices that they call for."""
    return await _restate(monitor, entity, first, last, apply=True)
