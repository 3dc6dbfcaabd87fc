import asyncio
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Depends, Query

from alerts.margin import OpenCall
from core.answers.outlook.what_if import with_events
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Value
from core.events.fields import check_currency
from core.law.margin.calculation import margin
from core.law.margin.models import Margin
from core.law.netting.assessment import netting
from core.law.netting.result import Netting
from solvwatch.api.asking import Asking
from solvwatch.api.parameters import Entity, RawBody, RunningMonitor
from solvwatch.api.permissions import read_only
from solvwatch.proposals import read_proposal
from streams.queries import outlook
from streams.queries.book_at import Basis
from streams.queries.margin import open_calls, with_losses

router = APIRouter(prefix="/v1/entities/{entity}", tags=["margin"])

_EXAMPLE = (
    '{"type":"collateral","id":"cash-1","netting_set":"ISDA-1","direction":"received",'
    '"purpose":"variation","asset":"cash","market_value":"1000000"}'
)
_PROPOSAL = {"application/x-ndjson": {"schema": {"type": "string"}, "example": _EXAMPLE}}


class MarginAnswer(Basis, Margin):
    open_calls: list[OpenCall] | None
    """The calls that were announced and are not met, in euros. Null for a close."""


class NettingAnswer(Basis, Netting):
    pass


class MarginWhatIf(Value):
    before: Margin
    after: Margin


async def _currency(currency: Annotated[str, Query(description="Of the amounts, ISO 4217.")] = "EUR") -> str:
    try:
        return check_currency(currency)
    except ValueError as error:
        raise Refused(Phrase("currency: {error}", error=error)) from None


Currency = Annotated[str, Depends(_currency)]


@router.get("/margin")
async def get_margin(asking: Annotated[Asking, Depends()], currency: Currency) -> MarginAnswer:
    """For each netting set the margin due, held and to move, with the lines behind each amount."""
    found, basis = await asking.ask(partial(margin, currency=currency))
    found = await with_losses(asking.monitor, found)
    calls = await open_calls(asking.monitor, asking.entity) if asking.date is None else None
    return MarginAnswer(**dict(found), **dict(basis), open_calls=calls)


@router.get("/netting")
async def get_netting(asking: Annotated[Asking, Depends()]) -> NettingAnswer:
    """The credit equivalent of each netting set, gross and net."""
    found, basis = await asking.ask(netting)
    found = await with_losses(asking.monitor, found)
    return NettingAnswer(**dict(found), **dict(basis))


@router.post("/margin/what-if", openapi_extra={"requestBody": {"required": True, "content": _PROPOSAL}})
@read_only
async def margin_what_if(
    monitor: RunningMonitor, entity: Entity, body: RawBody, currency: Currency
) -> MarginWhatIf:
    """The margin now, and with the proposed events. Nothing is stored."""
    events = await asyncio.to_thread(read_proposal, body, entity, monitor.clock.now())
    await outlook.refuse_conflicts(monitor, entity, events)

    def both(day: Day) -> tuple[Margin, Margin]:
        before = margin(day, currency)
        with with_events(day, events) as (proposed, _):
            return before, margin(proposed, currency)

    before, after = await monitor.look(entity, lambda live: both(live.day))
    return MarginWhatIf(
        before=await with_losses(monitor, before),
        after=await with_losses(monitor, after),
    )
