"""What the monitor holds of one calendar year."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

from alerts.basics.duties import Duty
from alerts.basics.messages import InternalAlert, Notice
from core.basics.dates import ONE_DAY
from core.engine.result import Close
from core.events.institution import Entity
from core.law.common.evidence.ages import Age
from core.law.kwg.models import Thresholds


@dataclass(frozen=True)
class Seal:
    """The last record of the entity's archive."""

    record: int
    hash: str
    is_current: bool
    """Whether the chain up to it holds all that the report rests on."""


@dataclass(frozen=True)
class Year:
    entity: str
    number: int
    collected_at: dt.datetime
    today: dt.date
    """The day whose cut-off is still to come."""
    ended_on: dt.date | None
    revisions: dict[dt.date, list[Close]]
    """In order of date and revision, the void ones too."""
    closes: dict[dt.date, Close]
    """The revision that counts, in order of date. There is at least one."""
    year_before: Close | None
    """Of its 31 December."""
    notices: list[Notice]
    alerts: list[InternalAlert]
    duties: list[Duty]
    ages: list[Age]
    """On the last sealed day."""
    statements: list[Entity]
    """Up to the last sealed day, oldest first."""
    seal: Seal | None
    thresholds: Thresholds | None = None
    """On the last sealed day, if they were watched."""

    @property
    def start(self) -> dt.date:
        return dt.date(self.number, 1, 1)

    @property
    def end(self) -> dt.date:
        return dt.date(self.number, 12, 31)

    @property
    def last(self) -> Close:
        return self.closes[max(self.closes)]

    @cached_property
    def days(self) -> list[dt.date]:
        """Those that have a close, or should have one by now."""
        due = min(self.end, self.today - ONE_DAY, self.ended_on or self.end)
        count = (max(due, *self.revisions) - self.start).days + 1
        return [self.start + ONE_DAY * each for each in range(count)]

    @property
    def month_ends(self) -> list[dt.date]:
        """And the last day, if its month is not over."""
        return [day for day in self.days if (day + ONE_DAY).day == 1 or day == self.days[-1]]

    def superseded(self, day: dt.date) -> list[Close]:
        return [each for each in self.revisions.get(day, ()) if each is not self.closes.get(day)]
