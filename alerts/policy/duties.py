"""Where each report and notice stands: due, overdue, filed, or restated since."""

import datetime as dt
from collections.abc import Iterable

from alerts.basics.authority import Authority
from alerts.basics.duties import NOT_OWED, Duty, DutyKind, DutyState
from alerts.basics.messages import AnyNotice, InternalAlert, Life, NoticeKind, NoticeState
from alerts.policy.filing import filing_with
from alerts.policy.unfiled import is_overdue
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.engine.result import Difference
from core.law.reporting import Form, Report

_TITLES = {
    Form.LV: Phrase("Forms LV 1 and LV 2 (LiqV § 11)"),
    Form.EUEBW: Phrase("Form EUEBW (WuSolvV § 5)"),
    NoticeKind.BREACH: Phrase("Notice of a shortfall"),
    NoticeKind.CORRECTION: Phrase("Correction of a notice"),
    NoticeKind.WITHDRAWAL: Phrase("Withdrawal of a notice"),
    NoticeKind.BACKTEST_EXCEPTION: Phrase("Notice of a back-test exception"),
}
_WAITS = {
    NoticeState.HELD: Phrase("It is held for a check."),
    NoticeState.WAITING: Phrase("It waits for release by two people."),
}


def report_duty(
    report: Report,
    life: Life,
    revision: int | None,
    changes: list[Difference],
    *,
    watched_since: dt.date,
    running: dt.date,
    now: dt.datetime,
) -> Duty:
    """`revision` is the latest close that has the report's figures, and `running` the day not yet closed."""
    filing, note = life.filed.bundesbank, None
    is_late = now.astimezone(BERLIN).date() > report.deadline
    if filing and changes:
        state = DutyState.RESTATED
        note = Phrase(
            "Revision {filed} was filed; revision {latest} has other figures. "
            "If you file it too, record that.",
            filed=filing.revision,
            latest=revision,
        )
    elif filing:
        state = DutyState.FILED
        if filing.revision and revision and revision > filing.revision:
            note = Phrase("The close was restated, but this report's figures are the same.")
    elif report.date >= running:
        state = DutyState.UPCOMING
    elif report.date < watched_since and is_late:
        state = DutyState.DUE
        note = Phrase(
            "The deadline has passed. The reporting date lies before the monitor began to watch: "
            "if you filed the report without it, record that."
        )
    else:
        state = DutyState.OVERDUE if is_late else DutyState.DUE
        if not revision:
            note = Phrase("No close of that day has its figures yet.")
        elif is_late:
            note = Phrase("No filing is recorded. If you have filed the report, record that.")
    return Duty(
        id=report.id,
        kind=DutyKind(report.form),
        title=_TITLES[report.form],
        date=report.date,
        due=report.deadline,
        state=state,
        authorities=[Authority.BUNDESBANK],
        filed=life.filed,
        filings_taken_back=life.filings_taken_back,
        revision=revision,
        changes=changes,
        note=note,
    )


def notice_duty(notice: AnyNotice, patience: float, now: dt.datetime) -> Duty:
    """It is overdue once it is reminded of. A restated close brings a notice of its own."""
    return Duty(
        id=notice.id,
        kind=DutyKind.NOTICE,
        title=_TITLES[notice.kind],
        date=notice.date,
        due=None,
        state=_without_delay(notice, is_late=is_overdue(notice, patience, now)),
        authorities=list(Authority),
        filed=notice.filed,
        filings_taken_back=notice.filings_taken_back,
        revision=notice.revision,
        note=_WAITS.get(notice.state),
    )


def draft_id(alert: InternalAlert) -> str:
    return f"draft-{alert.id}"


def draft_duty(alert: InternalAlert, title: Phrase, life: Life, patience: float, now: dt.datetime) -> Duty:
    return Duty(
        id=draft_id(alert),
        kind=DutyKind.KWG,
        title=title,
        date=alert.date,
        due=None,
        state=_without_delay(life, is_late=(now - alert.raised_at).total_seconds() >= patience),
        authorities=list(Authority),
        filed=life.filed,
        filings_taken_back=life.filings_taken_back,
        alert=alert.id,
    )


def _without_delay(life: Life, *, is_late: bool) -> DutyState:
    filings = [filing_with(life, authority) for authority in Authority]
    if None in filings:
        return DutyState.OVERDUE if is_late else DutyState.DUE
    is_waived = not isinstance(life, AnyNotice) and all(each and each.how == NOT_OWED for each in filings)
    return DutyState.NOT_OWED if is_waived else DutyState.FILED


def in_order(duties: Iterable[Duty]) -> list[Duty]:
    """What is open by urgency, then what is done, the latest first."""

    def place(duty: Duty) -> tuple[int, int]:
        if duty.state in (DutyState.FILED, DutyState.NOT_OWED):
            return len(DutyState), -duty.date.toordinal()
        return list(DutyState).index(duty.state), (duty.due or duty.date).toordinal()

    return sorted(duties, key=place)
