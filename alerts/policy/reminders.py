"""§ 5(1): reminders of the annual report, which is due on the first quarter's last business day."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass

from alerts.basics.code_words import status_name
from alerts.basics.messages import AlertKind, InternalAlert, message_id
from core.basics.calendars import Calendar
from core.basics.language import Phrase
from core.engine.result import Close

BUSINESS_DAYS_AHEAD = (30, 5)


@dataclass(frozen=True)
class Reminder:
    date: dt.date
    deadline: dt.date
    business_days_ahead: int

    @property
    def reporting_date(self) -> dt.date:
        return dt.date(self.deadline.year - 1, 12, 31)

    @property
    def number(self) -> int:
        """Rises from one reminder to the next, and stays the same if the calendar changes."""
        stage = BUSINESS_DAYS_AHEAD.index(self.business_days_ahead)
        return self.deadline.year * len(BUSINESS_DAYS_AHEAD) + stage


def reminders_between(calendar: Calendar, first: dt.date, last: dt.date) -> Iterator[Reminder]:
    for year in range(first.year, last.year + 1):
        deadline = calendar.shifted(dt.date(year, 3, 31), 0)
        for ahead in BUSINESS_DAYS_AHEAD:
            if first <= (date := calendar.shifted(deadline, -ahead)) <= last:
                yield Reminder(date, deadline, ahead)


def reminder_alert(
    entity: str, reminder: Reminder, year_end: Close | None, today: dt.date, now: dt.datetime
) -> InternalAlert:
    """`year_end` is the latest revision of the reporting date, if it is sealed."""
    date, ahead = reminder.reporting_date, reminder.business_days_ahead
    if today > reminder.deadline:
        due = Phrase("was due at the Bundesbank by {deadline}", deadline=reminder.deadline)
    else:
        due = Phrase("is due at the Bundesbank by {deadline}", deadline=reminder.deadline)
    when = Phrase(", in {ahead} business days", ahead=ahead) if today == reminder.date else ""
    if year_end is None:
        state = Phrase("is not sealed; seal it with `solvwatch close --date {date}`", date=date.isoformat())
    else:
        state = Phrase(
            "is sealed (revision {revision}, {status})",
            revision=year_end.revision,
            status=status_name(year_end.status),
        )
        state += Phrase(", but lacks inputs") if year_end.gaps else ""
    late = (
        ""
        if today == reminder.date
        else Phrase(" This is the reminder of {date}, sent late.", date=reminder.date)
    )
    return InternalAlert(
        id=message_id(entity, date, f"report-reminder-{ahead}"),
        entity=entity,
        date=reminder.date,
        kind=AlertKind.REPORT_REMINDER,
        raised_at=now,
        message=Phrase(
            "The § 5(1) report (form EUEBW) as of {date} {due}{when}. The close of {date} {state}.{late}",
            date=date,
            due=due,
            when=when,
            state=state,
            late=late,
        ),
    )
