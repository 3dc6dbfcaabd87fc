import asyncio

from redis.asyncio import Redis

from alerts.basics.messages import Filing
from alerts.letters import Authority
from alerts.policy.unfiled import unfiled_reminder
from core.engine.rules_version import FIRST_RULES
from streams.store import filings, preferences
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.service import solvwatch

ENTITY = "test-eg"
DAY = 86_400


async def test_a_notice_is_reminded_of_until_filed_and_the_records_outlive_a_rebuild(site):
    books = Books()
    books.at = "2026-03-06T12:00:00+01:00"
    site.set_time("2026-03-06T13:00:00+01:00")
    async with site.monitor() as monitor:

        async def reminders(count):
            async def look():
                found = [each for each, _ in await monitor.alerts(ENTITY) if each.kind == "unfiled_notice"]
                return len(found) == count and found[-1]

            return await eventually(look)

        async def file_with(authority):
            filing = Filing(at=monitor.clock.now(), by="Erika", how="post")
            return (await filings.record(monitor.store, ENTITY, notice.id, authority, filing)).message

        await monitor.submit(books.position("houses", "property", "20000000").news())
        site.set_time("2026-03-07T00:05:00+01:00")  # the weekend brings no further notice
        await monitor.seal(ENTITY, date("2026-03-06"))
        ((notice, _),) = await monitor.notices(ENTITY)
        site.set_time("2026-03-08T02:00:00+01:00")
        assert "BaFin: 06.03.2026; Bundesbank: 06.03.2026" in (await reminders(1)).message.german
        await file_with(Authority.BAFIN)
        site.set_time("2026-03-09T02:00:00+01:00")
        assert "days. Bundesbank: 2026-03-06." in (await reminders(2)).message
        filed, now = await file_with(Authority.BUNDESBANK), monitor.clock.now()
        changes = await preferences.change(monitor.store, ENTITY, {"warning_levels_pct": [9]}, "Erika", now)

    released = notice.model_copy(update={"close": notice.close.model_copy(update={"rules": FIRST_RULES})})
    assert unfiled_reminder([notice], DAY, now)
    assert unfiled_reminder([filed, released], DAY, now) is None

    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    rebuilt = await asyncio.to_thread(
        solvwatch, "rebuild", "--data-dir", site.archive.parent, redis=site.redis
    )
    assert rebuilt.returncode == 0, rebuilt.stderr
    async with site.monitor() as monitor:
        assert (await monitor.notices(ENTITY))[0].message.filed == filed.filed
        assert await preferences.changes(monitor.store, ENTITY) == changes
