"""Raises each reminder of § 5(1) once, also one whose day passed during downtime."""

import datetime as dt

from alerts.policy.reminders import reminder_alert, reminders_between
from core.basics.dates import BERLIN
from core.law.regimes import regime_of
from streams.live.duty import Duty
from streams.store import closes
from streams.store.leases import Write


class Reminding(Duty):
    _looked_on: dt.date | None = None

    async def remind(self) -> None:
        lease, progress, now = self._lease, self._progress, self._resources.clock.now()
        today = now.astimezone(BERLIN).date()
        if today == self._looked_on:
            return
        calendar, regime = await self._follower.read(lambda live: (live.day.calendar, regime_of(live.day)))
        for reminder in reminders_between(calendar, progress.first_seen.astimezone(BERLIN).date(), today):
            if not regime.is_in_force or reminder.number <= progress.last_reminder:
                continue
            date = reminder.reporting_date
            revision = (await closes.revisions(lease.store, lease.entity)).get(date)
            sealed = await closes.read(lease.store, lease.entity, {date: revision} if revision else {})
            alert = reminder_alert(lease.entity, reminder, next(iter(sealed), None), today, now)
            write = Write()
            progress.update(lease, write, last_reminder=reminder.number)
            await self._courier.commit(write, [alert])
        self._looked_on = today
