"""§§ 286 to 288: the recorded losses, by business line and category."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from core.basics.errors import Refused
from core.basics.exact import from_cents, to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Finding, Value
from core.events.bank.operational_losses import LossCategory, LossLine, OperationalLoss


class LossSum(Value):
    """Amounts are in euros."""

    events: int
    gross: Decimal
    insurance_recovery: Decimal
    other_recovery: Decimal
    net: Decimal
    largest: Decimal
    """The largest single gross loss."""


class LossCell(LossSum):
    business_line: LossLine
    category: LossCategory
    credit_related: bool


class LossSummary(Value):
    entity: str
    date: dt.date
    since: dt.date | None
    cells: list[LossCell]
    total: LossSum
    """Without the losses that are related to credit risk, § 288."""
    credit_related: LossSum
    gaps: list[Finding]


def _sum(losses: Sequence[OperationalLoss]) -> LossSum:
    amounts = [to_cents(loss.amount) for loss in losses]
    insured = sum(to_cents(loss.insurance_recovery) for loss in losses)
    other = sum(to_cents(loss.other_recovery) for loss in losses)
    return LossSum(
        events=len(losses),
        gross=from_cents(sum(amounts)),
        insurance_recovery=from_cents(insured),
        other_recovery=from_cents(other),
        net=from_cents(sum(amounts) - insured - other),
        largest=from_cents(max(amounts, default=0)),
    )


def loss_summary(day: Day, since: dt.date | None = None) -> LossSummary:
    """§§ 287(1), 288: the losses known on the day, of which `since` keeps those discovered from then on."""
    if since is not None and since > day.date:
        raise Refused(Phrase("since: {since} is after {date}, the day asked for", since=since, date=day.date))
    recorded = day.book.records.every(OperationalLoss).values()
    losses = [loss for loss in recorded if since is None or loss.discovery_date >= since]
    cells = defaultdict[tuple[bool, LossLine, LossCategory], list[OperationalLoss]](list)
    for loss in sorted(losses, key=lambda it: (it.credit_related, it.business_line.code, it.category.code)):
        cells[loss.credit_related, loss.business_line, loss.category].append(loss)
    return LossSummary(
        entity=day.entity,
        date=day.date,
        since=since,
        cells=[
            LossCell(business_line=line, category=category, credit_related=credit, **dict(_sum(found)))
            for (credit, line, category), found in cells.items()
        ],
        total=_sum([loss for loss in losses if not loss.credit_related]),
        credit_related=_sum([loss for loss in losses if loss.credit_related]),
        gaps=[],
    )
