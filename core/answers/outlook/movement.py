"""Why the surplus moved between two closes. Each part is the difference of two results, so they add up."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.assessment.full import Replay, full_result
from core.basics.errors import Refused
from core.basics.exact import WIDE
from core.basics.language import Phrase
from core.engine.result import Result, Value
from core.events import Event
from core.events.columns.batch import Batch
from core.events.removal import Removal

_MARKET_DATA = frozenset({"fx_rates", "price", "valuation"})


class Parts(Value):
    """In the order in which they are applied."""

    time: Decimal
    prices_and_rates: Decimal
    positions: Decimal
    own_funds: Decimal


class Movement(Value):
    entity: str
    from_date: dt.date
    to_date: dt.date
    surplus_before: Decimal
    surplus_after: Decimal
    surplus_change: Decimal
    parts: Parts
    causes: list[Cause]


def _about(event: Event | Batch) -> str:
    return event.of if isinstance(event, Removal) else event.type


def _surplus(result: Result) -> Decimal:
    if result.surplus is None:
        raise Refused(
            Phrase("own funds are not known on {date}, so there is no surplus to compare", date=result.date)
        )
    return result.surplus


def movement(entity: str, events: Iterable[Event | Batch], first: dt.date, last: dt.date) -> Movement:
    if first >= last:
        raise Refused(
            Phrase("the first date, {first}, must be before the second, {last}", first=first, last=last)
        )
    replay = Replay(entity, events, first)
    day = replay.close_of(first)
    results = [full_result(day)]
    start, before = _surplus(results[0]), Burdens.of(day, results[0])
    cutoff = replay.schedule.cutoff(last)
    for counts in (
        lambda event: False,
        lambda event: _about(event) in _MARKET_DATA,
        lambda event: _about(event) != "own_funds",
        lambda event: True,
    ):
        day = replay.partly_until(cutoff, last, counts)
        results.append(full_result(day))
    changes = [WIDE.subtract(later, earlier) for earlier, later in pairwise(map(_surplus, results))]
    return Movement(
        entity=entity,
        from_date=first,
        to_date=last,
        surplus_before=start,
        surplus_after=_surplus(results[-1]),
        surplus_change=WIDE.subtract(_surplus(results[-1]), start),
        parts=Parts(**dict(zip(Parts.model_fields, changes, strict=True))),
        causes=largest_causes(day, before, Burdens.of(day, results[-1])),
    )
