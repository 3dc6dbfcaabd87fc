from typing import Annotated

from fastapi import APIRouter, Query

from core.answers.explanation.models import MAX_PAGE_LINES, PAGE_LINES
from core.answers.explanation.open_trades import OpenTrades, open_trades
from solvwatch.api.parameters import Entity, RunningMonitor

router = APIRouter(prefix="/v1/entities/{entity}", tags=["explain"])


@router.get("/open-trades")
async def list_open_trades(
    monitor: RunningMonitor,
    entity: Entity,
    offset: Annotated[int, Query(ge=0, lt=2**31)] = 0,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_LINES)] = PAGE_LINES,
) -> OpenTrades:
    """A page of the spot trades with an open leg as of now, the longest overdue first.

    Answers with `trades`, `total` and `next_offset`. A page holds 100 by default.
    """
    return await monitor.look(entity, lambda live: open_trades(live.day, offset, limit))
