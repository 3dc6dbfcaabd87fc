"""Which margin alerts are due."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum

from alerts.basics.messages import AlertKind
from alerts.policy.states import Alerting, Announced, News
from core.basics.language import Phrase
from core.engine.result import Value
from core.law.margin.measure import MARGIN
from core.law.margin.models import GroupThreshold, Margin, NettingSetMargin

NEARLY_USED_PCT = 90


class Direction(StrEnum):
    RECEIVE = "receive"
    DELIVER = "deliver"


class OpenCall(Value):
    """A call as it was first seen. Its due date stays, while the calculation's moves on with the day."""

    netting_set: str
    direction: Direction
    amount: Decimal
    called_on: dt.date
    due_by: dt.date
    overdue: bool = False
    held: list[Decimal | None]
    """Variation, initial collected and initial posted at the time; positive if it came to us."""


class Standing(Announced):
    calls: list[OpenCall] = []  # noqa: RUF012
    nearly_used: list[str] = []  # noqa: RUF012


def _held(netting_set: NettingSetMargin) -> list[Decimal | None]:
    posted = netting_set.initial_post.held
    return [netting_set.variation.held, netting_set.initial_collect.held, posted and -posted]


def _is_met(call: OpenCall, netting_set: NettingSetMargin) -> bool:
    """Once as much has moved as was called, whatever is still missing is a new call."""
    sign = 1 if call.direction is Direction.RECEIVE else -1
    pairs = zip(call.held, _held(netting_set), strict=True)
    moves = (sign * (now - then) for then, now in pairs if then is not None and now is not None)
    return sum(move for move in moves if move > 0) >= call.amount


def _follow(
    margin: Margin, netting_set: NettingSetMargin, direction: Direction, call: OpenCall | None
) -> tuple[OpenCall | None, News | None]:
    receiving = direction is Direction.RECEIVE
    amount = netting_set.to_receive if receiving else netting_set.to_deliver
    if amount == 0:
        return None, None
    if amount is None or netting_set.call_due_by is None:
        return call, None  # a missing input neither makes a call nor settles one
    way = Phrase("to receive from") if receiving else Phrase("to deliver to")
    party = netting_set.counterparty or Phrase("the counterparty")
    what = Phrase(
        "netting set {id}: {currency} {amount:,.2f} {way} {party}",
        id=netting_set.id,
        currency=margin.currency,
        amount=amount,
        way=way,
        party=party,
    )
    if call is None or _is_met(call, netting_set):
        call = OpenCall(
            netting_set=netting_set.id,
            direction=direction,
            amount=amount,
            called_on=margin.date,
            due_by=netting_set.call_due_by,
            held=_held(netting_set),
        )
        return call, News(
            AlertKind.MARGIN_CALL,
            Phrase("Margin call on {what}, due by {due_by}.", what=what, due_by=call.due_by),
        )
    if margin.date > call.due_by and not call.overdue:
        message = Phrase(
            "Overdue margin call on {what}. It arose on {called_on} and was due by {due_by}.",
            what=what,
            called_on=call.called_on,
            due_by=call.due_by,
        )
        return call.model_copy(update={"overdue": True}), News(AlertKind.MARGIN_OVERDUE, message)
    return call, None


def _calls(margin: Margin, before: Standing) -> Iterator[tuple[OpenCall | None, News | None]]:
    known = {(call.netting_set, call.direction): call for call in before.calls}
    for netting_set in margin.netting_sets:
        for direction in Direction:
            yield _follow(margin, netting_set, direction, known.get((netting_set.id, direction)))


def _is_nearly_used(group: GroupThreshold, before: Standing) -> bool:
    """By the amounts, since the percentage is rounded. A threshold of 0 has nothing to use up."""
    if group.used is None or group.threshold is None:
        return group.id in before.nearly_used
    return group.threshold > 0 and 100 * group.used >= NEARLY_USED_PCT * group.threshold


def _threshold_news(group: GroupThreshold, currency: str) -> News:
    return News(
        AlertKind.MARGIN_THRESHOLD,
        Phrase(
            "The initial margin threshold with group {id} is {used_pct} % used: {currency} "
            "{used:,.2f} of {currency} {threshold:,.2f}.",
            id=group.id,
            used_pct=group.used_pct,
            currency=currency,
            used=group.used,
            threshold=group.threshold,
        ),
    )


def _news(margin: Margin, before: Standing) -> tuple[Standing, list[News]]:
    calls = list(_calls(margin, before))
    nearly_used = [group for group in margin.groups if _is_nearly_used(group, before)]
    news = [each for _, each in calls if each] + [
        _threshold_news(group, margin.currency) for group in nearly_used if group.id not in before.nearly_used
    ]
    return Standing(
        calls=[call for call, _ in calls if call], nearly_used=[group.id for group in nearly_used]
    ), news


_FAILURE = Phrase("Margin cannot be calculated, so no call is announced. See the log.")
MARGIN_ALERTS = Alerting(MARGIN, Standing, _news, News(AlertKind.MARGIN_FAILED, _FAILURE))
