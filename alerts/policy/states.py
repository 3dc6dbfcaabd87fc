"""Alerts on a measure. Each state is announced once, on entering it."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

from alerts.basics.messages import AlertKind, InternalAlert
from core.basics.language import Phrase
from core.engine.measure import Measure, R
from core.engine.result import Value


class News(NamedTuple):
    kind: AlertKind
    message: Phrase


class Announced(Value):
    """What has been announced and still holds. A measure adds its states, each with a default."""

    failed: bool = False
    alerts_raised: int = 0


S = TypeVar("S", bound=Announced)


@dataclass(frozen=True)
class Alerting(Generic[R, S]):
    measure: Measure[R]
    state: type[S]
    news: Callable[[R, S], tuple[S, list[News]]]
    """From a result and the state before: the state after, and what to say of it."""
    failure: News
    """Silence would pass for good news."""

    def restored(self, stored: str | bytes | None) -> S:
        return self.state.model_validate_json(stored) if stored else self.state()

    def after(self, found: R | None, before: S) -> tuple[S, list[News]]:
        """Without a result the measure is switched off, which ends every state."""
        return (self.state(), []) if found is None else self.news(found, before)

    def after_failure(self, before: S) -> tuple[S, list[News]]:
        return before.model_copy(update={"failed": True}), [] if before.failed else [self.failure]


def numbered(
    entity: str, date: dt.date, news: list[News], raised: int, now: dt.datetime
) -> list[InternalAlert]:
    return [
        InternalAlert.of(entity, date, kind, number, message, now)
        for number, (kind, message) in enumerate(news, raised + 1)
    ]
