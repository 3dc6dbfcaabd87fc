"""Alerts that look ahead, and the causes that alerts name."""

import datetime as dt
from collections.abc import Sequence

from alerts.basics.messages import AlertKind, InternalAlert
from core.answers.outlook.causes import Cause
from core.answers.outlook.forecast import FirstBreach
from core.basics.language import Phrase

CAUSES_QUOTED = 3


def _named(cause: Cause) -> Phrase:
    return Phrase(
        "{subject} ({reason}) EUR {amount:+,.2f}",
        subject=cause.subject,
        reason=cause.reason,
        amount=cause.amount,
    )


def with_causes(alert: InternalAlert, causes: Sequence[Cause]) -> InternalAlert:
    if not causes:
        return alert
    named = Phrase.joined("; ", map(_named, causes[:CAUSES_QUOTED]))
    message = Phrase("{message} Largest changes of the surplus: {named}.", message=alert.message, named=named)
    return alert.model_copy(update={"message": message, "causes": list(causes)})


def forecast_alert(entity: str, breach: FirstBreach, sequence: int, now: dt.datetime) -> InternalAlert:
    message = Phrase(
        "If nothing changes, own funds will be EUR {shortfall:,.2f} short on {date}.",
        shortfall=breach.shortfall,
        date=breach.date,
    )
    alert = InternalAlert.of(
        entity, breach.date, AlertKind.FORECAST_BREACH, sequence, message, now, shortfall=breach.shortfall
    )
    return with_causes(alert, breach.causes)
