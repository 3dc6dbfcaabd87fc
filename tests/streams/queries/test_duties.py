import asyncio

import pytest
from redis.asyncio import Redis

from alerts.basics.messages import Filing
from core.basics.errors import Refused
from streams.actions import filing
from streams.basics.errors import NotFound, TooEarly
from streams.queries.duties import duties_of
from streams.store.progress import Progress
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.service import solvwatch

ENTITY = "test-eg"
LV, EUEBW = "lv-2025-12-31", "euebw-2025-12-31"
OPTIONS = {"name": "Test eG", "liquidity": True, "kwg_thresholds": False}


async def states(monitor):
    return [(each.id, each.state) for each in await duties_of(monitor, ENTITY)]


async def reminders(monitor):
    return [each for each, _ in await monitor.alerts(ENTITY) if each.kind == "report_reminder"]


async def until_reminded(monitor, count):
    async def look():
        return len(found := await reminders(monitor)) >= count and found

    return await eventually(look)


def record(monitor, id, **stated):
    done = Filing(**{"at": monitor.clock.now(), "by": "Erika", "how": "portal"} | stated)
    return filing.record(monitor, ENTITY, id, None, done)


async def restate(monitor, books, revision):
    async def look():
        return (await monitor.close(ENTITY, date("2025-12-31"))).revision == revision

    await monitor.submit(books.news())
    await monitor.seal(ENTITY, date("2025-12-31"))
    await eventually(look)


async def test_a_report_is_due_reminded_of_filed_restated_and_rebuilt(site):
    books = Books(at="2025-10-01T08:00:00+02:00", **OPTIONS).position("till", "cash", 1000)
    site.set_time("2025-12-31T09:00:00+01:00")
    async with site.monitor() as monitor:

        async def is_watched():
            return (await Progress.of(monitor.store, ENTITY)).liquidity_since

        await monitor.submit(books.news())
        await eventually(is_watched)
        assert await states(monitor) == [(LV, "upcoming"), (EUEBW, "upcoming")]
        with pytest.raises(TooEarly):
            await record(monitor, LV)

    site.set_time("2026-01-08T09:00:00+01:00")
    async with site.monitor() as monitor:
        (first,) = await until_reminded(monitor, 1)
        assert "(forms LV 1 and LV 2) as of 2025-12-31 is due" in first.message
        assert "by 2026-01-22, in 10 business days" in first.message
        assert (await states(monitor))[:2] == [(LV, "due"), (EUEBW, "due")]
        for slip, error in (({"revision": 2}, NotFound), ({"on": date("2026-01-09")}, Refused)):
            with pytest.raises(error):
                await record(monitor, LV, **slip)
        assert (await record(monitor, LV)).filed.bundesbank.revision == 1
        await record(monitor, EUEBW)

        books.at = "2025-12-31T10:00:00+01:00"
        await restate(monitor, books.position("house", "property", 5000), 2)
        assert {(EUEBW, "restated"), (LV, "filed")} <= set(await states(monitor))
        await record(monitor, EUEBW)
        await restate(monitor, books.position("safe", "cash", 500), 3)
        restated = (await duties_of(monitor, ENTITY))[0]
        assert (restated.id, restated.state) == (LV, "restated")
        assert ("010.1", "1000.00", "1500.00") in [tuple(dict(each).values()) for each in restated.changes]
        assert (await record(monitor, LV)).state == "filed"
        undone = await filing.take_back(monitor, ENTITY, LV, None, "Erika", "not sent yet")
        assert (undone.state, undone.filed.bundesbank.revision) == ("restated", 1)

    # Every reminder of both reports has had its day, and January's deadline has passed.
    site.set_time("2026-02-23T09:00:00+01:00")
    async with site.monitor() as monitor:
        raised = await until_reminded(monitor, 4)
        assert [str(each.date) for each in raised] == ["2026-01-08", "2026-02-06", "2026-02-17", "2026-02-23"]
        assert "as of 2026-01-31 was due at the Bundesbank by 2026-02-20" in raised[-1].message
        books.at = "2026-02-23T08:00:00+01:00"
        await monitor.submit(books.add("entity", **OPTIONS, ended_on="2026-02-23").news())
        assert await states(monitor) == [("lv-2026-01-31", "overdue"), (LV, "restated"), (EUEBW, "filed")]
        listed = await duties_of(monitor, ENTITY)

    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    for command in ("rebuild", "verify"):
        ran = await asyncio.to_thread(solvwatch, command, "--data-dir", site.archive.parent, redis=site.redis)
        assert ran.returncode == 0, ran.stdout + ran.stderr
    async with site.monitor() as monitor:
        assert await duties_of(monitor, ENTITY) == listed


async def test_only_months_since_liquidity_was_switched_on_are_due(site):
    books = Books().position("till", "cash", 1000)
    site.set_time("2026-04-30T09:00:00+02:00")
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        assert await states(monitor) == [("euebw-2026-12-31", "upcoming")]
    site.set_time("2026-05-04T09:00:00+02:00")
    books.at = "2026-01-06T08:00:00+01:00"
    async with site.monitor() as monitor:
        await monitor.submit(books.add("entity", **OPTIONS).news())
        await monitor.seal(ENTITY, date("2026-03-31"))  # its deadline had passed
        await monitor.seal(ENTITY, date("2026-04-30"))
        assert (await states(monitor))[:2] == [("lv-2026-04-30", "due"), ("lv-2026-05-31", "upcoming")]


async def test_a_report_from_before_the_watch_stays_open_without_being_overdue(site):
    site.set_time("2026-03-31T09:00:00+02:00")
    async with site.monitor() as monitor:
        await monitor.submit(Books().position("till", "cash", 1000).news())
        assert (await states(monitor))[0] == (EUEBW, "due")
    site.set_time("2026-04-01T09:00:00+02:00")
    async with site.monitor() as monitor:
        report = (await duties_of(monitor, ENTITY))[0]
        assert (report.id, report.state) == (EUEBW, "due")
        assert "The deadline has passed" in report.note
