"""The entity, day and revision that a route asks about."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated, TypeVar

from fastapi import Query

from core.engine.day import Day
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.dates import parse_date
from streams.queries.book_at import Basis, look_at

T = TypeVar("T")


@dataclass
class Asking:
    monitor: RunningMonitor
    entity: Entity
    date: Annotated[str | None, Query(description="A sealed day, YYYY-MM-DD. Without it, now.")] = None
    revision: Annotated[
        int | None, Query(ge=1, lt=2**31, description="Count only the events known to this revision.")
    ] = None

    async def ask(self, look: Callable[[Day], T]) -> tuple[T, Basis]:
        date = None if self.date is None else parse_date(self.date)
        return await look_at(self.monitor, self.entity, date, self.revision, look)
