"""Raises each reminder of an unfiled report once, also one whose day passed during downtime."""

import datetime as dt

from alerts.policy.reminders import Reminder, reminder_alert, reminders_between
from core.basics.dates import BERLIN
from core.events.institution import Entity
from core.law.reporting import Form
from streams.live.duty import Duty
from streams.live.ended_entities import statement_before
from streams.live.reports_owed import Reporting
from streams.store import closes, messages
from streams.store.leases import Write

_LAST_RAISED = {Form.EUEBW: "last_reminder", Form.LV: "last_lv_reminder"}


class Reminding(Duty):
    _looked_at: tuple[dt.date, Entity | None] | None = None

    async def remind(self) -> None:
        lease, progress, live = self._lease, self._progress, self._follower.live
        now = self._resources.clock.now()
        today = now.astimezone(BERLIN).date()
        if (sight := (today, statement_before(live.statements, live.now))) == self._looked_at:
            return
        reporting = await self._follower.read(Reporting.of)
        # A day ahead of today is that of a clock that was wrong.
        if reporting.has_liquidity and (progress.liquidity_since or dt.date.max) > today:
            progress.update(lease, write := Write(), liquidity_since=today)
            await lease.commit(write)
        revisions = await closes.revisions(lease.store, lease.entity)
        for report in reporting.owed(progress, revisions):
            since = reporting.watched_since(report.form, progress)
            for reminder in reminders_between(reporting.calendar, [report], since, today):
                await self._raise(reminder, revisions.get(report.date), today, now)
        self._looked_at = sight

    async def _raise(
        self, reminder: Reminder, revision: int | None, today: dt.date, now: dt.datetime
    ) -> None:
        lease, report = self._lease, reminder.report
        last_raised = _LAST_RAISED[report.form]
        if reminder.number <= (getattr(self._progress, last_raised) or 0):
            return
        (life,) = await messages.lives(lease.store, lease.entity, [report.id])
        if life.filed.bundesbank:
            return
        sealed = await closes.read(lease.store, lease.entity, {report.date: revision} if revision else {})
        alert = reminder_alert(lease.entity, reminder, next(iter(sealed), None), today, now)
        self._progress.update(lease, write := Write(), **{last_raised: reminder.number})
        await self._courier.commit(write, [alert])
