from typing import Annotated

from fastapi import APIRouter, Path

from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.api.paths import decoded
from streams.basics.views import Erasure, ErasureReceipt

router = APIRouter(prefix="/v1/entities/{entity}/erasures", tags=["erasures"])


@router.get("")
async def list_erasures(monitor: RunningMonitor, entity: Entity) -> list[Erasure]:
    """Each erasure under § 3(3), oldest first."""
    return await monitor.erasures(entity)


@router.post("/{counterparty}")
async def erase_counterparty(
    monitor: RunningMonitor,
    entity: Entity,
    counterparty: Annotated[str, Path(description="The counterparty's id, percent-encoded.")],
) -> ErasureReceipt:
    """Erases a counterparty's name for good. Its id and every figure stay."""
    return await monitor.erase(entity, decoded(counterparty))
