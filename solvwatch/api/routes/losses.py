from typing import Annotated
from urllib.parse import unquote

from fastapi import APIRouter, Path

from solvwatch.api.parameters import RunningMonitor
from streams.basics.health import reaching_servers
from streams.store import losses
from streams.store.losses import Loss

router = APIRouter(prefix="/v1/losses", tags=["losses"])


@router.get("")
async def list_losses(monitor: RunningMonitor) -> list[Loss]:
    """Records that were, or may have been, gone from the topic before they were applied."""
    async with reaching_servers():
        return await losses.unresolved(monitor.store)


@router.post("/{id}/resolve")
async def resolve_loss(monitor: RunningMonitor, loss_id: Annotated[str, Path(alias="id")]) -> Loss:
    """States that the missing events were sent again, so that results are no longer incomplete."""
    async with reaching_servers():
        return await losses.resolve(monitor.store, unquote(loss_id))
