"""Reminders of the periodic reports: form EUEBW (WuSolvV § 5), and LV 1 and LV 2 (LiqV § 11)."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from alerts.basics.code_words import status_name
from alerts.basics.messages import AlertKind, InternalAlert, message_id
from core.basics.calendars import Calendar
from core.basics.language import Phrase
from core.engine.result import Close
from core.law.reporting import Form, Report

BUSINESS_DAYS_AHEAD = {Form.EUEBW: (30, 5), Form.LV: (10, 3, -1)}


@dataclass(frozen=True)
class Reminder:
    report: Report
    date: dt.date
    business_days_ahead: int

    @property
    def number(self) -> int:
        """Rises from one reminder of a form to the next, and stays the same if the calendar changes."""
        form, date = self.report.form, self.report.date
        period = date.year + 1 if form is Form.EUEBW else date.year * 12 + date.month
        stages = BUSINESS_DAYS_AHEAD[form]
        return period * len(stages) + stages.index(self.business_days_ahead)


def reminders_between(
    calendar: Calendar, reports: Iterable[Report], first: dt.date, last: dt.date
) -> Iterator[Reminder]:
    for report in reports:
        for ahead in BUSINESS_DAYS_AHEAD[report.form]:
            if first <= (date := calendar.shifted(report.deadline, -ahead)) <= last:
                yield Reminder(report, date, ahead)


def reminder_alert(
    entity: str, reminder: Reminder, close: Close | None, today: dt.date, now: dt.datetime
) -> InternalAlert:
    """`close` is the latest revision of the reporting date, if it is sealed."""
    report, ahead = reminder.report, reminder.business_days_ahead
    if today > report.deadline:
        due = Phrase("was due at the Bundesbank by {deadline}", deadline=report.deadline)
    else:
        due = Phrase("is due at the Bundesbank by {deadline}", deadline=report.deadline)
    when = Phrase(", in {ahead} business days", ahead=ahead) if today == reminder.date and ahead > 0 else ""
    late = (
        ""
        if today == reminder.date
        else Phrase(" This is the reminder of {date}, sent late.", date=reminder.date)
    )
    state = _state(report, close)
    if report.form is Form.EUEBW:
        suffix = f"report-reminder-{ahead}"
        message = Phrase(
            "The § 5(1) report (form EUEBW) as of {date} {due}{when}. The close of {date} {state}.{late}",
            date=report.date,
            due=due,
            when=when,
            state=state,
            late=late,
        )
    else:
        suffix = f"lv-reminder-{ahead if ahead > 0 else 'overdue'}"
        message = Phrase(
            "The liquidity report (forms LV 1 and LV 2) as of {date} {due}{when}. The close of {date} "
            "{state}. Once it is filed, record that under Duties or with `solvwatch duties`.{late}",
            date=report.date,
            due=due,
            when=when,
            state=state,
            late=late,
        )
    return InternalAlert(
        id=message_id(entity, report.date, suffix),
        entity=entity,
        date=reminder.date,
        kind=AlertKind.REPORT_REMINDER,
        raised_at=now,
        message=message,
    )


def _state(report: Report, close: Close | None) -> Phrase:
    if close is None:
        return Phrase(
            "is not sealed; seal it with `solvwatch close --date {date}`", date=report.date.isoformat()
        )
    if report.form is Form.LV:  # the close's status and gaps are those of capital
        return Phrase("is sealed (revision {revision})", revision=close.revision)
    state = Phrase(
        "is sealed (revision {revision}, {status})", revision=close.revision, status=status_name(close.status)
    )
    return state + Phrase(", but lacks inputs") if close.gaps else state
