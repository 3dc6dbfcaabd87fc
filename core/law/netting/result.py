"""What netting answers. Amounts are euros; a figure whose input is missing is null, not zero."""

import datetime as dt
from decimal import Decimal

from core.basics.language import Phrase
from core.engine.result import Finding, Value
from core.events.netting import NettingMethod, NettingRatio, NettingWeights


class TradeLine(Value):
    id: str
    counterparty: str
    notional: Decimal | None
    market_value: Decimal | None
    factor_pct: Decimal
    add_on: Decimal | None
    paragraph: Phrase
    reason: Phrase


class FlowLine(Value):
    """What the FX forwards of one set leave in one currency on one value date."""

    currency: str
    value_date: dt.date
    net_amount: Decimal
    """In that currency, positive if we receive it."""
    factor_pct: Decimal
    add_on: Decimal | None
    paragraph: Phrase
    reason: Phrase


class Exposure(Value):
    """Where trades stay gross, each net figure equals the gross one."""

    gross_replacement_cost: Decimal | None
    net_replacement_cost: Decimal | None
    gross_add_on: Decimal | None
    net_add_on: Decimal | None
    credit_equivalent: Decimal | None
    trades: list[TradeLine]


class NettingSet(Exposure):
    id: str
    counterparty: str | None
    recognised: bool
    reason: Phrase
    ngr: Decimal | None
    """The set's own ratio, if it is recognised."""
    applied_ngr: Decimal | None
    """The ratio that weights its add-on: the counterparty's or the aggregate."""
    flows: list[FlowLine]


class Netting(Value):
    entity: str
    date: dt.date
    method: NettingMethod
    ratio: NettingRatio
    weights: NettingWeights
    sets: list[NettingSet]
    outside: Exposure
    """The trades in no set, gross."""
    aggregate_ngr: Decimal | None
    credit_equivalent: Decimal | None
    gaps: list[Finding]
    warnings: list[Finding]
