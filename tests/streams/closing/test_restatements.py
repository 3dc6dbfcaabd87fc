import datetime as dt

from tests.support.books import Books
from tests.support.monitors import date, eventually

ENTITY = "test-eg"


async def test_late_events_restate_every_close_that_they_change_and_amend_its_notice(site):
    books = Books().position("houses", "property", "1000000")
    dates = [date("2026-01-06"), date("2026-02-26"), date("2026-02-27")]

    async def restated(monitor, amount, revision):
        for step in (1, 2, 3):
            books.position("houses", "property", amount - 3 + step, at="2026-02-02T10:00:00+01:00")
            await monitor.submit(books.news())
        return await eventually(lambda: monitor.close(ENTITY, dates[-1], revision))

    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        first = [await monitor.seal(ENTITY, day) for day in dates]
        site.clock.set(site.clock.now() + dt.timedelta(hours=1))
        short = await restated(monitor, 20_000_000, revision=2)
        await restated(monitor, 25_000_000, revision=3)
    async with site.monitor() as monitor:
        await restated(monitor, 1_000_000, revision=4)
        assert [close.revision for close in await monitor.closes(ENTITY)] == [1, 4, 4]
        assert await monitor.close(ENTITY, dates[-1], 1) == first[-1]
        notices = [notice for notice, _ in await monitor.notices(ENTITY) if notice.date == dates[-1]]

    changes = {each.field: (each.before, each.after) for each in short.restatement.differences}
    assert (changes["status"], changes["0270"]) == (("compliant", "breach"), ("80000.00", "1600000.00"))
    assert [event.subject for event in short.restatement.late_events] == ["position:houses"] * 3
    assert [(notice.kind, notice.shortfall) for notice in notices] == [
        ("breach", 600_000),
        ("correction", 1_000_000),
        ("withdrawal", 0),
    ]
    assert [notice.refers_to.id for notice in notices[1:]] == [notice.id for notice in notices[:2]]


async def test_a_weekend_gets_its_own_notice_once_fridays_is_withdrawn(site):
    books = Books().position("houses", "property", "20000000")
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        for day in ("2026-02-27", "2026-02-28"):
            await monitor.seal(ENTITY, date(day))
        books.position("houses", "property", "1", at="2026-02-27T10:00:00+01:00")
        await monitor.submit(
            books.position("houses", "property", "20000000", at="2026-02-28T10:00:00+01:00").news()
        )
        await eventually(lambda: monitor.close(ENTITY, date("2026-02-27"), 2))
        issued = [(notice.date.day, notice.kind) for notice, _ in await monitor.notices(ENTITY)]
    assert issued == [(27, "breach"), (27, "withdrawal"), (28, "breach")]
