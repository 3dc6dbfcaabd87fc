"""How one measure stood on each day of a year. Only a sealed close without gaps can show compliance."""

import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum
from functools import cached_property

from core.engine.result import Close, Status
from solvwatch.reports.yearly.year import Year


class Standing(Enum):
    COMPLIANT = "eingehalten"
    WARNING = "eingehalten, unter Warnschwelle"
    BREACH = "unterschritten"
    INCOMPLETE = "unvollständig"
    UNMEASURED = "nicht berechnet"
    VOID = "Abschluss ungültig"
    UNSEALED = "nicht festgeschrieben"

    @classmethod
    def of(cls, status: Status) -> "Standing":
        return cls[status.name]

    @property
    def is_met(self) -> bool:
        return self in (Standing.COMPLIANT, Standing.WARNING)


@dataclass(frozen=True)
class Reading:
    standing: Standing
    ratio: Decimal | None = None
    shortfall: Decimal = Decimal(0)
    has_gaps: bool = False

    @property
    def words(self) -> str:
        is_provisional = self.standing is Standing.BREACH and self.has_gaps
        return self.standing.value + (", vorläufig" if is_provisional else "")


@dataclass(frozen=True)
class Course:
    year: Year
    read: Callable[[Close], Reading]

    @cached_property
    def readings(self) -> dict[dt.date, Reading]:
        return {day: self._on(day) for day in self.year.days}

    def _on(self, day: dt.date) -> Reading:
        if close := self.year.closes.get(day):
            return self.read(close)
        return Reading(Standing.VOID if day in self.year.revisions else Standing.UNSEALED)

    def days(self, *standings: Standing) -> list[dt.date]:
        return [day for day, reading in self.readings.items() if reading.standing in standings]

    @property
    def unproven(self) -> list[dt.date]:
        return self.days(Standing.INCOMPLETE, Standing.UNMEASURED, Standing.VOID, Standing.UNSEALED)

    @cached_property
    def former_breaches(self) -> dict[dt.date, Reading]:
        """The worst revision of each day that was once sealed as a breach, and no longer stands as one."""
        found = {}
        for day, reading in self.readings.items():
            earlier = map(self.read, self.year.superseded(day))
            breaches = [each for each in earlier if each.standing is Standing.BREACH]
            if breaches and reading.standing is not Standing.BREACH:
                found[day] = max(breaches, key=lambda each: each.shortfall)
        return found
