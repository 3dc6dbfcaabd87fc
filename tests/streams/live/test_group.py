"""SolvV §§ 3 and 7(3) in the running monitor."""

import asyncio
import json
from functools import partial

from redis.asyncio import Redis

from streams.archive.lookup import ArchiveLookup
from streams.archive.rebuilding import rebuild
from streams.closing.verifying import verify
from streams.store import copies, journal, keys
from streams.store.history import events_through
from streams.store.server.connection import open_store
from tests.support.books import DAY, subjects
from tests.support.groups import GROUP, Group
from tests.support.monitors import date, eventually

NEXT_MORNING = "2026-03-03T00:00:01+01:00"
NOON = "2026-03-02T08:30:00+01:00"


async def journal_events(monitor):
    head = await journal.head_of(monitor.store, GROUP)
    return list(await events_through(monitor.store, GROUP, head.number))


def assert_as_from_files(close, group):
    expected = group.close()
    assert (close.status, close.rows, close.gaps) == (expected.status, expected.rows, expected.gaps)


async def test_two_workers_close_a_group_and_a_late_event_of_a_member_brings_its_notice(site, tmp_path):
    group = Group()
    async with site.monitor(close_grace=0) as one, site.monitor(close_grace=0, archive=tmp_path / "b") as two:
        await one.submit(group.news())
        assert (await two.status(GROUP)).requirement == 720_000
        site.set_time(NEXT_MORNING)
        assert_as_from_files(await eventually(lambda: one.close(GROUP, date(DAY))), group)

        group.leasing.position("more", "loan", 5_000_000, counterparty="mill", at=NOON)
        await two.submit(group.news())
        restated = await eventually(lambda: one.close(GROUP, date(DAY), 2))
        assert_as_from_files(restated, group)
        assert [event.subject for event in restated.restatement.late_events] == ["position:leasing/more"]
        assert [(each.kind, each.shortfall) for each, _ in await one.notices(GROUP)] == [("breach", 120_000)]
        assert [test.paragraph for test in restated.tests if test.shortfall] == ["§ 3(1), § 2(2)"]
        assert (await one.notices("bank"), await one.notices("leasing")) == ([], [])
        assert "totals_mismatch" not in [alert.kind for alert, _ in await one.alerts(GROUP)]
    verdicts = {verdict.entity: verdict for verdict in verify(site.archive)}
    assert (verdicts[GROUP].closes, verdicts[GROUP].faults) == (2, [])


async def test_a_worker_that_stops_while_copying_loses_and_repeats_nothing(site, monkeypatch):
    group, copying, append = Group(), asyncio.Event(), copies.append

    async def hanging_before_the_bookmark(lease, write):
        await append(lease, write)
        copying.set()
        await asyncio.Event().wait()

    async with site.monitor() as monitor:
        monkeypatch.setattr(copies, "append", hanging_before_the_bookmark)
        for number in range(3):
            await monitor.submit(group.bank.position(f"house{number}", "property", 100_000).news())
        await monitor.submit(group.news())
        await asyncio.wait_for(copying.wait(), 30)
    monkeypatch.undo()
    site.set_time(NEXT_MORNING)
    async with site.monitor() as monitor:
        close = await monitor.seal(GROUP, date(DAY))
        ids = [event.event_id for event in await journal_events(monitor)]
    assert (close.revision, close.requirement, len(ids)) == (1, 744_000, len(set(ids)))

    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    async with open_store(site.redis, None, ArchiveLookup(site.archive)) as store:
        await rebuild(store, site.archive)
    async with site.monitor() as monitor:
        assert await monitor.seal(GROUP, date(DAY)) == close
        assert [event.event_id for event in await journal_events(monitor)] == ids


async def test_a_group_sees_a_book_only_while_its_owner_consents_and_never_a_name(site):
    group = Group()
    del group.leasing.events[0]["consolidated_in"]

    async def copied():
        await monitor.status(GROUP)
        return [event for event in await journal_events(monitor) if ":leasing/" in event.event_id]

    async with site.monitor() as monitor:
        await monitor.submit(group.news())
        assert await copied() == []
        assert subjects((await monitor.status(GROUP)).gaps) == ["member:leasing"]

        group.state(group.leasing, "2026-02-02T10:00:00+01:00", consolidated_in=[GROUP])
        await monitor.submit(group.news())
        assert (await monitor.status(GROUP)).requirement == 720_000
        assert [event.name for event in await copied() if event.type == "counterparty"] == [None]
        assert (await monitor.erase("leasing", "mill")).names == 1

        group.state(group.leasing, "2026-02-16T10:00:00+01:00")
        await monitor.submit(group.leasing.position("secret", "property", 1_000_000, at=NOON).news())
        assert "leasing/secret" not in [event.id for event in await copied()]
        assert (await monitor.status(GROUP)).requirement == 640_000

        group.state(group.leasing, "2026-03-02T08:45:00+01:00", consolidated_in=[GROUP])
        await monitor.submit(group.news())
        site.set_time(NEXT_MORNING)
        close = await monitor.seal(GROUP, date(DAY))
        assert close.requirement == 800_000
        assert_as_from_files(close, group)

        forged = group.own.events[1] | {"event_id": "consolidated:bank/e1"}
        (refusal,) = (await monitor.submit(json.dumps(forged).encode())).rejected
        assert "reserved" in refusal.message


async def test_history_that_left_redis_is_neither_copied_again_nor_missed_by_a_new_member(site):
    group = Group()
    group.own.events[0]["members"] = ["bank"]
    async with site.monitor(history_days=3) as monitor:
        await monitor.submit(group.news())
        for day in (8, 12):
            site.set_time(f"2026-03-{day + 1:02}T09:00:00+01:00")
            for books in group.books:
                await eventually(partial(monitor.close, books.entity, date(f"2026-03-{day:02}")))
        for books in group.books:
            await eventually(partial(journal.trimmed_through, monitor.store, books.entity))
        await monitor.store.redis.delete(keys.EntityKeys(GROUP).bookmarks)

        group.state(group.own, "2026-03-12T10:00:00+01:00", members=["bank", "leasing"])
        await monitor.submit(group.news())
        close = await eventually(lambda: monitor.close(GROUP, date("2026-03-12"), 2))
        ids = [event.event_id for event in await journal_events(monitor)]
    assert (close.requirement, close.gaps, len(ids)) == (720_000, [], len(set(ids)))
    assert [verdict.faults for verdict in verify(site.archive)] == [[]] * 3
