"""Every event type, and the model that reads it."""

from functools import cache, reduce
from operator import or_
from typing import Any, get_args

from pydantic import TypeAdapter

from core.events.account_mapping import AccountMapping
from core.events.derivatives import Derivative, Valuation
from core.events.envelope import Event
from core.events.holdings import Basket, Fund, Securitisation
from core.events.institution import Entity, OperatingYear, OwnFunds
from core.events.liquidity import Rent
from core.events.margin import MARGIN_MODELS
from core.events.netting import NettingAgreement
from core.events.positions import Position
from core.events.reference import Counterparty, Country, FxRates, Price
from core.events.regimes import ADDED_MODELS
from core.events.removal import Removal
from core.events.trades import Outage, Settlement, SpotTrade

MODELS: tuple[type[Event], ...] = (
    Entity,
    OwnFunds,
    OperatingYear,
    Country,
    Counterparty,
    FxRates,
    Price,
    Position,
    SpotTrade,
    Derivative,
    Valuation,
    Settlement,
    Outage,
    Fund,
    Basket,
    Securitisation,
    Removal,
    NettingAgreement,
    AccountMapping,
    Rent,
    *MARGIN_MODELS,
    *ADDED_MODELS,
)


def _allowed(model: type[Event], field: str) -> tuple[str, ...]:
    return get_args(model.model_fields[field].annotation)


@cache
def type_of(model: type[Event]) -> str:
    return _allowed(model, "type")[0]


BY_TYPE = {type_of(model): model for model in MODELS}
TRADES_BY_PRODUCT = {
    str(product): model
    for model in MODELS
    if type_of(model) == "trade"
    for product in _allowed(model, "product")
}


def event_schema() -> dict[str, Any]:
    """The JSON Schema of one event."""
    schema = TypeAdapter(reduce(or_, MODELS)).json_schema()
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "solvwatch event",
        **schema,
    }
