from typing import Annotated

from fastapi import APIRouter, Depends

from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult
from solvwatch.api.asked_day import Asking
from solvwatch.basics.dates import parse_date
from streams.queries.book_at import Basis
from streams.queries.liquidity import live_liquidity, sealed_liquidity
from streams.queries.measures import with_losses

router = APIRouter(prefix="/v1/entities/{entity}", tags=["liquidity"])


class LiquidityAnswer(Basis, LiquidityResult):
    pass


@router.get("/liquidity")
async def get_liquidity(asking: Annotated[Asking, Depends()]) -> LiquidityAnswer:
    """The ratios and the rows of LV 1: now, or as sealed with a day's close."""
    monitor, entity = asking.monitor, asking.entity
    if asking.date is None:
        found, basis = await asking.now(live_liquidity, is_long=False)
        found = await with_losses(monitor, entity, LIQUIDITY, found)
    else:
        close = await monitor.close(entity, parse_date(asking.date), asking.revision)
        found = await sealed_liquidity(monitor, close)
        basis = Basis(as_of=close.cutoff, revision=close.revision, journal_position=close.journal_position)
    return LiquidityAnswer(**dict(found), **dict(basis))
