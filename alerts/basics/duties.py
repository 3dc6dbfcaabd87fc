"""One line of the list of what is due and what was filed."""

import datetime as dt
from enum import StrEnum

from alerts.basics.authority import Authority
from alerts.basics.messages import Filed, TakenBack
from core.basics.language import Phrase
from core.basics.value import Value
from core.engine.result import Difference

NOT_OWED = "not_owed"
"""As a filing's `how`: a person found that a drafted notice need not be sent."""


class DutyKind(StrEnum):
    LV = "lv"
    EUEBW = "euebw"
    NOTICE = "notice"
    KWG = "kwg"


class DutyState(StrEnum):
    """In the list's order."""

    OVERDUE = "overdue"
    RESTATED = "restated"
    DUE = "due"
    UPCOMING = "upcoming"
    FILED = "filed"
    NOT_OWED = "not_owed"


class Duty(Value):
    id: str
    kind: DutyKind
    title: Phrase
    date: dt.date
    """The reporting date, or the day that a notice is about."""
    due: dt.date | None
    """Null for a notice, which is due without delay."""
    state: DutyState
    authorities: list[Authority]
    filed: Filed
    filings_taken_back: list[TakenBack]
    revision: int | None = None
    """Of a report, its close's latest; of a notice, the one that it states."""
    changes: list[Difference] = []  # noqa: RUF012
    """The report's own figures that differ between the filed revision and the latest."""
    note: Phrase | None = None
    alert: str | None = None
    """The id of the alert that holds its draft letter."""
