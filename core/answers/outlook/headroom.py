"""The largest amount of a proposed position or trade that keeps the ratio."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import cache

from core.answers.outlook.what_if import Standpoint
from core.basics.errors import Refused
from core.basics.exact import from_cents, to_cents
from core.basics.language import Phrase
from core.engine.result import Result, Value
from core.events import Event
from core.events.derivatives import Derivative
from core.events.fields import MAX_DIGITS
from core.events.positions import Position
from core.events.trades import SpotTrade
from core.events.vocabulary import COUNTED_IN_UNITS

MINIMUM_PCT, WARNING_PCT = Decimal("8.00"), Decimal("8.40")
_LARGEST = 10 ** (MAX_DIGITS + 2) - 1


class Limit(Value):
    ratio_pct: Decimal
    largest: Decimal | None
    """Null if even 0 misses the ratio, or if there is no limit."""
    unlimited: bool


class Headroom(Value):
    event_id: str
    field: str
    currency: str
    limits: list[Limit]
    provisional: bool
    """Inputs are missing, so the true limits may be lower."""


def _size_field(event: Position | SpotTrade | Derivative) -> str:
    if isinstance(event, Derivative):
        return "notional"
    return "amount" if isinstance(event, Position) and event.kind not in COUNTED_IN_UNITS else "quantity"


def _keeps(result: Result, ratio_pct: Decimal) -> bool:
    assert result.own_funds is not None
    enough = to_cents(result.own_funds) * to_cents(MINIMUM_PCT) >= to_cents(result.requirement) * to_cents(
        ratio_pct
    )
    # Under SolvV § 2(4), tier 3 that is no part of the ratio can meet the minimum.
    return (enough or ratio_pct == MINIMUM_PCT) and not result.shortfall


def _largest(holds: Callable[[int], bool], start: int) -> int | None:
    """By doubling, then halving. If more first helps, as a hedge does, `start` must keep the ratio."""
    low, high = (start, None) if holds(start) else (0, start)
    if not holds(low):
        return None
    while high is None:
        trial = min(max(low * 4, 100), _LARGEST)
        if not holds(trial):
            high = trial
        elif (low := trial) == _LARGEST:
            return low
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def headroom(standpoint: Standpoint, events: Sequence[Event]) -> Headroom:
    """Varies the last position or trade, in hundredths. The other events stay as they are."""
    varied = next(
        (event for event in reversed(events) if isinstance(event, Position | SpotTrade | Derivative)), None
    )
    if varied is None:
        raise Refused(Phrase("propose a position or a trade whose size can be varied"))
    field = _size_field(varied)
    proposed = to_cents(getattr(varied, field))
    sign = -1 if proposed < 0 else 1

    @cache
    def result(hundredths: int) -> Result:
        resized = varied.model_copy(update={field: from_cents(sign * hundredths)})
        return standpoint.result_with([resized if event is varied else event for event in events])

    if result(abs(proposed)).own_funds is None:
        raise Refused(Phrase("own funds are not known, so there is no ratio to keep"))

    def limit(ratio_pct: Decimal) -> Limit:
        found = _largest(lambda hundredths: _keeps(result(hundredths), ratio_pct), abs(proposed))
        largest = None if found in (None, _LARGEST) else from_cents(sign * (found or 0))
        return Limit(ratio_pct=ratio_pct, largest=largest, unlimited=found == _LARGEST)

    return Headroom(
        event_id=varied.event_id,
        field=field,
        currency=varied.currency,
        limits=[limit(MINIMUM_PCT), limit(WARNING_PCT)],
        provisional=bool(result(max(abs(proposed), 1)).gaps),
    )
