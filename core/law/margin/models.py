"""What the margin calculation answers. An amount is null where an input is missing."""

import datetime as dt
from decimal import Decimal
from enum import StrEnum

from core.basics.language import Phrase
from core.engine.result import Finding, Value


class MarginScope(StrEnum):
    FULL = "variation_and_initial"
    VARIATION = "variation_only"
    EXEMPT = "exempt"
    UNKNOWN = "unknown"


class MarginLine(Value):
    """One step towards an amount: `amount` is `base` × `pct` where both are given."""

    part: str
    """scope, schedule, schedule_collect, schedule_post, initial_collect, initial_post, variation or call."""
    subject: str
    requirement: Phrase
    reason: Phrase
    base: Decimal | None = None
    pct: Decimal | None = None
    amount: Decimal | None = None


class Balance(Value):
    """`transfer` is `due` less `held`, before the minimum transfer: positive to call, negative to return."""

    due: Decimal | None
    held: Decimal | None
    transfer: Decimal | None


class NettingSetMargin(Value):
    id: str
    counterparty: str | None
    group: str | None
    collect: Decimal | None
    post: Decimal | None
    """With `collect`, the schedule's amounts before thresholds and models."""
    scope: MarginScope
    scope_reason: Phrase
    netted: bool
    variation: Balance
    """Positive in our favour, negative in theirs."""
    initial_collect: Balance
    initial_post: Balance
    """As the counterparty sees it: a positive `transfer` is for us to deliver."""
    threshold_collect: Decimal | None
    threshold_post: Decimal | None
    to_receive: Decimal | None
    to_deliver: Decimal | None
    """With `to_receive`, what moves after the minimum transfer. The two are not set off, 5.1."""
    call: Decimal | None
    """`to_receive` less `to_deliver`; it can be 0 while both are due."""
    call_due_by: dt.date | None
    """Given whenever something is to move."""
    lines: list[MarginLine]


class GroupThreshold(Value):
    """`used` is that of the direction which uses more."""

    id: str
    threshold: Decimal | None
    used: Decimal | None
    used_pct: Decimal | None
    used_collect: Decimal | None
    used_post: Decimal | None


class Margin(Value):
    entity: str
    date: dt.date
    currency: str
    netting_sets: list[NettingSetMargin]
    groups: list[GroupThreshold]
    gaps: list[Finding]
    warnings: list[Finding]
