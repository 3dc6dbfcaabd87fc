from alerts.policy.reminders import reminders_between
from core.basics.calendars import calendar_named
from core.law.reporting import yearly_reports
from tests.support.books import Books
from tests.support.monitors import date, eventually

ENTITY = "test-eg"


async def alerts_once_there_are(monitor, count):
    async def enough():
        alerts = [alert for alert, _ in await monitor.alerts(ENTITY)]
        return alerts if len(alerts) >= count else None

    return await eventually(enough)


def test_the_deadline_is_the_quarters_last_business_day_by_the_entitys_calendar():
    def dates(name):
        calendar = calendar_named(name)
        reports = yearly_reports(calendar, 2022, 2024)
        found = reminders_between(calendar, reports, date("2024-01-01"), date("2024-12-31"))
        return [(str(each.date), str(each.report.deadline)) for each in found]

    # 29 March 2024 is Good Friday, and Berlin also keeps 8 March.
    assert dates("TARGET") == [("2024-02-15", "2024-03-28"), ("2024-03-21", "2024-03-28")]
    assert dates("DE-BE") == [("2024-02-14", "2024-03-28"), ("2024-03-21", "2024-03-28")]


async def test_each_reminder_comes_once_across_restarts_and_downtime(site):
    site.set_time("2026-02-17T09:00:00+01:00")
    async with site.monitor() as monitor:
        await monitor.submit(Books(at="2025-12-01T08:00:00+01:00").position("till", "cash", 1).news())
        (first,) = await alerts_once_there_are(monitor, 1)
        assert "by 2026-03-31, in 30 business days. The close of 2025-12-31 is not sealed" in first.message
        await monitor.seal(ENTITY, date("2025-12-31"))
    site.set_time("2026-03-26T09:00:00+01:00")
    async with site.monitor() as monitor:
        again, second = await alerts_once_there_are(monitor, 2)
        assert again == first
        assert (second.kind, str(second.date)) == ("report_reminder", "2026-03-24")
        assert "The close of 2025-12-31 is sealed (revision 1, compliant)" in second.message


async def test_no_reminder_is_sent_whose_date_lies_before_the_entity_was_first_seen(site):
    site.set_time("2026-03-23T09:00:00+01:00")
    async with site.monitor() as monitor:
        await monitor.submit(Books().position("till", "cash", 1).news())
        site.set_time("2026-03-24T09:00:00+01:00")
        assert [str(alert.date) for alert in await alerts_once_there_are(monitor, 1)] == ["2026-03-24"]
