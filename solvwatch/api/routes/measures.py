from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict

from alerts.basics.messages import published
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.api.published import PublishedBankNotice, PublishedNotice, read_notice
from streams.actions.measures_passage import state_measures

router = APIRouter(prefix="/v1/entities/{entity}", tags=["notices"])


class Measures(BaseModel):
    """An empty text leaves blank lines in the letter."""

    model_config = ConfigDict(extra="forbid")

    text: str | None


@router.post("/notices/{notice_id}/measures")
async def set_measures(
    monitor: RunningMonitor, entity: Entity, notice_id: str, measures: Measures
) -> PublishedBankNotice | PublishedNotice:
    """Fill in the letter's passage on measures. 409 once the notice is neither held nor waiting."""
    return read_notice(published(*await state_measures(monitor, entity, notice_id, measures.text or "")))
