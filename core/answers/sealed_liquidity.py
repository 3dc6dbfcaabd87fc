"""The few figures of liquidity that lists, alerts and gauges need."""

from decimal import Decimal

from core.engine.result import Close, Finding, Status, Value
from core.law.liqv.measure import LIQUIDITY

_ZERO = Decimal("0.00")
_OUTSIDE_THE_BOOK = ("rejected_event", "lost_events")


class Headline(Value):
    status: Status
    ratio: Decimal | None
    shortfall: Decimal

    def lacking_records(self) -> "Headline":
        if self.status is Status.BREACH:
            return self
        return self.model_copy(update={"status": Status.INCOMPLETE})


def is_missing_record(gap: Finding) -> bool:
    """A rejected or lost record, which every measure lacks."""
    return gap.code in _OUTSIDE_THE_BOOK


def headline(close: Close) -> Headline | None:
    """From the sealed figures alone. None if the day was sealed without liquidity."""
    figures = close.measures.get(LIQUIDITY.name)
    if figures is None:
        return None
    if shortfall := figures.get("shortfall") or _ZERO:
        status = Status.BREACH
    elif figures.get("gaps"):
        status = Status.INCOMPLETE
    else:
        status = Status.WARNING if figures.get("below_level") else Status.COMPLIANT
    found = Headline(status=status, ratio=figures.get("ratio", _ZERO), shortfall=shortfall)
    return found.lacking_records() if any(map(is_missing_record, close.gaps)) else found
