import asyncio
from collections.abc import Callable, Sequence
from typing import Annotated, TypeVar

from fastapi import APIRouter, Query

from core.answers.outlook.forecast import Forecast, forecast
from core.answers.outlook.headroom import Headroom, headroom
from core.answers.outlook.movement import Movement
from core.answers.outlook.stress import Stress, stress
from core.answers.outlook.what_if import Standpoint, WhatIf
from core.events import Event
from solvwatch.api.middleware.permissions import read_only
from solvwatch.api.parameters import Entity, RawBody, RunningMonitor
from solvwatch.basics.dates import parse_date
from solvwatch.files.proposals import read_proposal, read_scenarios
from streams.queries import outlook
from streams.worker.monitor import Monitor

router = APIRouter(prefix="/v1/entities/{entity}", tags=["outlook"])

T = TypeVar("T")


def _body(media_type: str, example: str) -> dict[str, object]:
    content = {media_type: {"schema": {"type": "string"}, "example": example}}
    return {"requestBody": {"required": True, "content": content}}


_PROPOSAL = _body(
    "application/x-ndjson", '{"type":"position","id":"new-build","kind":"property","amount":"5000000"}'
)
_SCENARIOS = _body("application/json", '[{"name":"dollar","currencies_pct":{"USD":20},"own_funds_pct":-5}]')


async def _proposing(
    monitor: Monitor, entity: str, body: bytes, ask: Callable[[Standpoint, Sequence[Event]], T]
) -> T:
    events = await asyncio.to_thread(read_proposal, body, entity, monitor.clock.now())
    await outlook.refuse_conflicts(monitor, entity, events)
    return await monitor.look(entity, lambda live: ask(Standpoint.of_live(live), events))


@router.post("/what-if", openapi_extra=_PROPOSAL)
@read_only
async def what_if(monitor: RunningMonitor, entity: Entity, body: RawBody) -> WhatIf:
    """The result now, and with the proposed events. Nothing is stored."""
    answer = await _proposing(monitor, entity, body, Standpoint.what_if)
    return await outlook.with_losses(monitor, answer)


@router.post("/headroom", openapi_extra=_PROPOSAL)
@read_only
async def get_headroom(monitor: RunningMonitor, entity: Entity, body: RawBody) -> Headroom:
    """The largest size of the last proposed position or trade that keeps 8 %, and 8.4 %."""
    return await _proposing(monitor, entity, body, headroom)


@router.get("/stress")
async def example_stress(monitor: RunningMonitor, entity: Entity) -> Stress:
    """The result under each example scenario."""
    found = await monitor.look_aside(entity, lambda live: stress(Standpoint.of_live(live)))
    return await outlook.stress_with_losses(monitor, found)


@router.post("/stress", openapi_extra=_SCENARIOS)
@read_only
async def own_stress(monitor: RunningMonitor, entity: Entity, body: RawBody) -> Stress:
    """The result under each of your scenarios."""
    scenarios = await asyncio.to_thread(read_scenarios, body)
    found = await monitor.look_aside(entity, lambda live: stress(Standpoint.of_live(live), scenarios))
    return await outlook.stress_with_losses(monitor, found)


@router.get("/forecast")
async def get_forecast(monitor: RunningMonitor, entity: Entity) -> Forecast:
    """The next 30 business days, if no further event comes."""
    found = await monitor.look_aside(entity, lambda live: forecast(Standpoint.of_live(live)))
    return await outlook.forecast_with_losses(monitor, found)


@router.get("/movement")
async def get_movement(
    monitor: RunningMonitor,
    entity: Entity,
    first: Annotated[str, Query(alias="from", description="A sealed day, YYYY-MM-DD.")],
    last: Annotated[str, Query(alias="to", description="A later sealed day.")],
) -> Movement:
    """Why the surplus moved between two closes."""
    return await outlook.movement_between(monitor, entity, parse_date(first), parse_date(last))
