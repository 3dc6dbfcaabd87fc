from typing import Annotated
from urllib.parse import unquote

from fastapi import APIRouter, Path

from solvwatch.api.parameters import Entity, RunningMonitor
from streams.basics.views import Erasure, ErasureReceipt

router = APIRouter(prefix="/v1/entities/{entity}/erasures", tags=["erasures"])


@router.get("")
async def list_erasures(monitor: RunningMonitor, entity: Entity) -> list[Erasure]:
    """Each erasure under § 3(3), oldest first.

    It has `counterparty`, `erased_at` and `reason`: `request` or `retention_ended`.
    """
    return await monitor.erasures(entity)


@router.post("/{counterparty}")
async def erase_counterparty(
    monitor: RunningMonitor,
    entity: Entity,
    counterparty: Annotated[str, Path(description="The counterparty's id, percent-encoded.")],
) -> ErasureReceipt:
    """Erases a counterparty's name for good. Its id and every figure stay.

    Answers with the erasure, `names` (how many events still had one) and `append_only_file`: `rewritten`,
    `not_kept` or `refused`. 404 for an unknown id, whose rejected lines are cleared all the same.
    """
    return await monitor.erase(entity, unquote(counterparty))
