from typing import Annotated

from fastapi import APIRouter, Depends, Query

from alerts.policy.margin import MARGIN_ALERTS, OpenCall
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from core.events.fields import check_currency
from core.law.margin.measure import MarginIn
from core.law.margin.models import Margin
from core.law.netting.assessment import NETTING
from core.law.netting.result import Netting
from solvwatch.api.asked_day import Asking, before_and_after
from solvwatch.api.middleware.permissions import read_only
from solvwatch.api.parameters import Entity, RawBody, RunningMonitor
from streams.queries.book_at import Basis
from streams.queries.measures import announced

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
    found = await asking.about(MarginIn(currency))
    standing = await announced(asking.monitor, asking.entity, MARGIN_ALERTS)
    return MarginAnswer(**found, open_calls=standing.calls if asking.date is None else None)


@router.get("/netting")
async def get_netting(asking: Annotated[Asking, Depends()]) -> NettingAnswer:
    """The credit equivalent of each netting set, gross and net."""
    return NettingAnswer(**await asking.about(NETTING))


@router.post("/margin/what-if", openapi_extra={"requestBody": {"required": True, "content": _PROPOSAL}})
@read_only
async def margin_what_if(
    monitor: RunningMonitor, entity: Entity, body: RawBody, currency: Currency
) -> MarginWhatIf:
    """The margin now, and with the proposed events. Nothing is stored."""
    return MarginWhatIf(**await before_and_after(monitor, entity, body, MarginIn(currency)))
