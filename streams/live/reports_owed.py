"""Which periodic reports an entity owes, from the day on which the monitor began to watch their measure."""

import datetime as dt
from collections.abc import Collection
from dataclasses import dataclass
from typing import Self

from core.assessment.live import LiveAssessment
from core.basics.calendars import Calendar
from core.basics.dates import BERLIN
from core.engine.schedule import Schedule
from core.events.institution import Entity
from core.law.regimes import regime_of
from core.law.reporting import Form, Report, monthly_reports, yearly_reports
from streams.live.ended_entities import ended_on, statement_before
from streams.store.progress import Progress


@dataclass(frozen=True)
class Reporting:
    """As much of the live assessment as the reports depend on."""

    running: dt.date
    calendar: Calendar
    is_in_force: bool
    has_liquidity: bool
    ended_on: dt.date | None
    schedule: Schedule
    statements: list[Entity]

    @classmethod
    def of(cls, live: LiveAssessment) -> Self:
        day = live.day
        in_force, is_on = regime_of(day).is_in_force, bool(day.options.liquidity)
        return cls(
            live.date, day.calendar, in_force, is_on, ended_on(live), live.schedule, [*live.statements]
        )

    def reports(self, progress: Progress) -> list[Report]:
        """From the year's end before the entity was first seen to the running period, whether owed or not."""
        first = dt.date(self.watched_since(Form.EUEBW, progress).year - 1, 12, 31)
        return [
            *yearly_reports(self.calendar, first.year, self.running.year),
            *monthly_reports(self.calendar, first, self.running),
        ]

    def watched_since(self, form: Form, progress: Progress) -> dt.date:
        if form is Form.EUEBW:
            return progress.first_seen.astimezone(BERLIN).date()
        return progress.liquidity_since or self.running

    def owed(self, progress: Progress, sealed: Collection[dt.date]) -> list[Report]:
        return [each for each in self.reports(progress) if self._owes(each, progress, sealed)]

    def _owes(self, report: Report, progress: Progress, sealed: Collection[dt.date]) -> bool:
        since = self.watched_since(report.form, progress)
        if not self.is_in_force or report.deadline < since or report.date > (self.ended_on or dt.date.max):
            return False
        if report.form is Form.EUEBW:
            return True
        # The month before the watch began counts once someone has sealed its end.
        statement = statement_before(self.statements, self.schedule.cutoff(report.date))
        was_on = bool(statement and statement.liquidity)
        return self.has_liquidity and was_on and (report.date >= since or report.date in sealed)
