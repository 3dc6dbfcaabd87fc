from fastapi import APIRouter

from alerts.basics.messages import Notice, published
from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from solvwatch.api.published import PublishedBacktestNotice, PublishedNotice
from streams.actions import confirming
from streams.basics.views import Announcement

router = APIRouter(prefix="/v1/entities/{entity}", tags=["notices"])


@router.post("/notices/{notice_id}/confirm")
async def confirm_notice(
    monitor: RunningMonitor, entity: Entity, notice_id: str, name: CallerName
) -> PublishedNotice | PublishedBacktestNotice:
    """Let a held § 6 or back-test notice leave. One that needs two people still waits for them."""
    return _shown(await confirming.confirm(monitor, entity, notice_id, name))


@router.post("/notices/confirm")
async def confirm_all_notices(
    monitor: RunningMonitor, entity: Entity, name: CallerName
) -> list[PublishedNotice | PublishedBacktestNotice]:
    """Let all held notices leave, as one letter to each authority."""
    return [_shown(each) for each in await confirming.confirm_all(monitor, entity, name)]


def _shown(announcement: Announcement) -> PublishedNotice | PublishedBacktestNotice:
    shape = PublishedNotice if isinstance(announcement.message, Notice) else PublishedBacktestNotice
    return shape.model_validate(published(*announcement))
