"""Alerts on a measure. Each state is announced once, on entering it."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, Generic, NamedTuple, Self, TypeVar

from alerts.basics.messages import AlertKind, InternalAlert
from core.basics.language import Phrase
from core.engine.measure import Measure, R
from core.engine.result import Value
from core.law.kwg.models import Threshold


class News(NamedTuple):
    kind: AlertKind
    message: Phrase
    ratio_pct: Decimal | None = None
    shortfall: Decimal | None = None
    date: dt.date | None = None
    """Given if it is about another day than the result's."""
    threshold: Threshold | None = None

    def alert(self, entity: str, date: dt.date, number: int, now: dt.datetime) -> InternalAlert:
        figures = {"ratio_pct": self.ratio_pct, "shortfall": self.shortfall, "threshold": self.threshold}
        return InternalAlert.of(entity, self.date or date, self.kind, number, self.message, now, **figures)


class Announced(Value):
    """What has been announced and still holds. A measure adds its states, each with a default."""

    failed: bool = False
    alerts_raised: int = 0

    @classmethod
    def restored(cls, name: str, progress: Mapping[str, Any]) -> Self:
        return cls.model_validate_json(progress[name] or "{}")

    def in_progress(self, name: str) -> dict[str, Any]:
        """The fields of the entity's progress that keep it."""
        return {name: self.stored()}


S = TypeVar("S", bound=Announced)


@dataclass(frozen=True)
class Alerting(Generic[R, S]):
    measure: Measure[R]
    state: type[S]
    news: Callable[[R, S], tuple[S, list[News]]]
    """From a result and the state before: the state after, and what to say of it."""
    failure: News | None = None
    """Silence would pass for good news. Without it, a failure is raised."""
