from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Query

from core.law.solvv.operational.losses import LossSummary, loss_summary
from solvwatch.api.asked_day import Asking
from solvwatch.basics.dates import parse_date
from streams.basics.health import reaching_servers
from streams.queries.book_at import Basis
from streams.store import outside

router = APIRouter(prefix="/v1/entities/{entity}", tags=["explain"])


class OperationalLosses(Basis, LossSummary):
    pass


@router.get("/operational-losses")
async def get_operational_losses(
    asking: Annotated[Asking, Depends()],
    since: Annotated[str | None, Query(description="The first day of discovery, YYYY-MM-DD.")] = None,
) -> OperationalLosses:
    """A bank's losses from operational risk, by business line and category (SolvV § 287)."""
    found, basis = await asking.ask(partial(loss_summary, since=None if since is None else parse_date(since)))
    async with reaching_servers():
        gaps = await outside.gaps(asking.monitor.store, asking.entity)
    return OperationalLosses(**dict(found, gaps=gaps), **dict(basis))
