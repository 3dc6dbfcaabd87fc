"""A load counts whole or not at all, and an undone one as never sent."""

import asyncio
import datetime as dt
import json
import random
from io import BytesIO
from zipfile import ZipFile

from redis.asyncio import Redis

from core.assessment.full import assess
from core.events import parse_event
from solvwatch.reports.archive import write_archive
from solvwatch.reports.records import Period, collect
from streams.archive.lookup import ArchiveLookup
from streams.archive.rebuilding import rebuild
from streams.basics.views import LoadDraft
from streams.closing.verifying import verify
from streams.store import keys
from streams.store.server.connection import open_store
from tests.support.books import DAY, Books
from tests.support.groups import GROUP, Group
from tests.support.loads import loaded, positions, stored_events, table
from tests.support.monitors import date, eventually

ENTITY = "test-eg"
JANUARY, FEBRUARY = "2026-01-31T18:00", "2026-02-27T18:00"
TIMES = [JANUARY, "2026-02-13T18:00", FEBRUARY]
NEXT_MORNING = "2026-03-03T00:00:01+01:00"


async def rebuilt(site):
    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    async with open_store(site.redis, None, ArchiveLookup(site.archive)) as store:
        await rebuild(store, site.archive)


async def test_a_wrong_month_is_replaced_and_undone_and_every_record_agrees(site):
    async def revision(number):
        close = await eventually(lambda: monitor.close(ENTITY, date("2026-02-28"), number))
        return close.requirement, close.shortfall

    async with site.monitor() as monitor:
        await monitor.submit(Books().news())
        await loaded(monitor, ENTITY, JANUARY, {"a": 5_000_000, "b": 9_000_000}, source="ledger")
        await loaded(monitor, ENTITY, JANUARY, {"depot": 1_000_000}, source="custody")
        wrong = await loaded(monitor, ENTITY, FEBRUARY, {"a": 5_000_000, "x": 1000}, source="ledger")
        assert wrong.changes.removed == ["b"]
        await monitor.seal(ENTITY, date("2026-02-28"))
        assert await revision(1) == (480_080, 0)

        right = await loaded(monitor, ENTITY, FEBRUARY, {"a": 6_000_000, "b": 9_000_000}, source="ledger")
        assert (right.replaces, await revision(2)) == ([wrong.id], (1_280_000, 280_000))
        again = await loaded(monitor, ENTITY, FEBRUARY, {"a": 6_000_000, "b": 9_000_000}, source="ledger")
        assert again.id == right.id

        assert (await monitor.undo(ENTITY, right.id, "bernd")).undone.by == "bernd"
        assert await revision(3) == (480_080, 0)
        await monitor.undo(ENTITY, wrong.id, None)
        assert (await monitor.status(ENTITY)).requirement == 1_200_000
        assert await revision(4) == (1_200_000, 200_000)
        notices = await monitor.notices(ENTITY)
        assert [notice.kind for notice, _ in notices][:2] == ["breach", "withdrawal"]
        loads = await monitor.loads(ENTITY)
        assert [load.state for load in loads] == ["active", "active", "undone", "undone"]

        export = ZipFile(BytesIO(write_archive(await collect(monitor, ENTITY, Period(None, None)))))
    assert len(json.loads(export.read("calculations/loads.json"))) == 4
    recalculated = [
        assess(map(parse_event, lines[: close["event_lines"]]), ENTITY, date(close["date"])).requirement
        for close in json.loads(export.read("manifest.json"))["closes"]
        for lines in [export.read(close["event_file"]).splitlines()]
    ]
    assert recalculated == [480_080, 1_280_000, 480_080, 1_200_000]
    assert [(verdict.closes, verdict.faults) for verdict in verify(site.archive)] == [(4, [])]

    await rebuilt(site)  # the topic is then read again, with every load and undo on it
    async with site.monitor() as monitor:
        await loaded(monitor, "other-eg", JANUARY, {"a": 1})
        assert await monitor.loads(ENTITY) == loads
        assert (await monitor.status(ENTITY)).requirement == 1_200_000
        await loaded(monitor, ENTITY, FEBRUARY, {"a": 6_000_000, "b": 9_000_000}, source="ledger")
        assert await revision(5) == (1_280_000, 280_000)


def book_of(surviving, at):
    """The contract's rules, for sources that share no position."""
    held = {}
    for time in (time for time in TIMES if time <= at):
        for source in ("ledger", "custody"):
            loads = [load for load in surviving if load[:2] == (time, source)]
            snapshots = [load for load in loads if load[2]]
            if snapshots:
                held = {id: amount for id, amount in held.items() if not id.startswith(source)}
            for load in loads:
                if not load[2] or load is snapshots[-1]:
                    held |= load[3]
    return held


async def test_any_order_of_loads_replacements_and_undos_ends_in_the_book_of_the_surviving_loads(site):
    async def play(monitor, seed):
        chance, entity, surviving = random.Random(seed), f"eg-{seed}", {}
        await monitor.submit(Books(entity).news())
        for _ in range(14):
            if surviving and chance.random() < 0.35:
                id = chance.choice(list(surviving))
                del surviving[id]
                await monitor.undo(entity, id, None)
            else:
                at, source = chance.choice(TIMES), chance.choice(["ledger", "ledger", "custody"])
                numbers = chance.sample(range(4), chance.randint(1, 3))
                amounts = {f"{source}{number}": chance.choice([100, 200, 300]) for number in numbers}
                is_snapshot = chance.random() < 0.7
                load = await loaded(monitor, entity, at, amounts, source=source, snapshot=is_snapshot)
                surviving.setdefault(load.id, (at, source, is_snapshot, amounts))
            events = await stored_events(monitor, entity)
            for at in TIMES:
                assert positions(events, at) == book_of(surviving.values(), at), (seed, at)
            total = sum(book_of(surviving.values(), FEBRUARY).values())
            assert (await monitor.status(entity)).requirement == total * 8 // 100, seed

    async with site.monitor() as monitor:
        await asyncio.gather(*(play(monitor, seed) for seed in range(12)))


async def test_a_load_that_is_refused_or_never_ends_counts_for_nothing(site):
    books = Books().position("house", "property", 1_000_000)
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        reused = json.dumps(books.events[-1] | {"amount": 1}).encode()
        receipt = await monitor.load(LoadDraft(), [books.position("hall", "property", 500).news(), reused])
        assert (receipt.accepted, [each.line for each in receipt.rejected]) == (0, [2])

        draft, (body,) = table(ENTITY, FEBRUARY, {"a": 2_000_000, "b": 3_000_000})
        first, second = body.splitlines()
        parts = await monitor.send_parts(first)
        assert (await monitor.seal(ENTITY, date("2026-02-28"))).requirement == 80_000
    async with site.monitor() as monitor:
        assert ((await monitor.status(ENTITY)).requirement, await monitor.loads(ENTITY)) == (80_000, [])
        lost = await monitor.end_load(draft, [*parts, "0" * 32])
        assert "send the files again" in lost.rejected[0].message
        await monitor.load(draft, [first, second])
        assert (await eventually(lambda: monitor.close(ENTITY, date("2026-02-28"), 2))).requirement == 400_000


async def test_a_load_is_undone_after_it_has_left_redis_and_a_checkpoint_has_dropped_what_it_replaced(site):
    async with site.monitor(history_days=3) as monitor:
        await monitor.submit(Books().news())
        await loaded(monitor, ENTITY, JANUARY, {"a": 1000, "b": 2000})
        wrong = await loaded(monitor, ENTITY, FEBRUARY, {"a": 5000})
        for day in range(2, 14):
            site.clock.set(site.clock.now() + dt.timedelta(days=1))
            await eventually(lambda day=day: monitor.close(ENTITY, date(f"2026-03-{day:02}")))
        own = keys.EntityKeys(ENTITY)
        assert await monitor.store.redis.exists(own.checkpoint)
        assert not await monitor.store.redis.exists(own.seen)

        await monitor.undo(ENTITY, wrong.id, None)
        assert (await monitor.status(ENTITY)).requirement == 240
        assert (await eventually(lambda: monitor.close(ENTITY, date("2026-03-13"), 2))).requirement == 240
        await loaded(monitor, ENTITY, FEBRUARY, {"a": 5000})
        assert (await monitor.status(ENTITY)).requirement == 400
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]


async def test_a_group_follows_a_members_replacement_and_undo(site):
    async def requirement(revision):
        return (await eventually(lambda: monitor.close(GROUP, date(DAY), revision))).requirement

    async with site.monitor(close_grace=0) as monitor:
        await monitor.load(LoadDraft(), [Group().news()])
        first = await loaded(monitor, "leasing", FEBRUARY, {"hall": 1_000_000}, source="ledger")
        site.set_time(NEXT_MORNING)
        assert await requirement(1) == 800_000
        second = await loaded(monitor, "leasing", FEBRUARY, {"hall": 2_000_000}, source="ledger")
        assert await requirement(2) == 880_000
        await monitor.undo("leasing", second.id, None)
        assert await requirement(3) == 800_000
        await monitor.undo("leasing", first.id, None)
        assert await requirement(4) == 720_000
        assert "totals_mismatch" not in [alert.kind for alert, _ in await monitor.alerts(GROUP)]
    assert [fault for verdict in verify(site.archive) for fault in verdict.faults] == []


async def test_erasure_reaches_the_parts_of_a_load_that_has_not_ended(site):
    books = Books().counterparty("m1", "sme", name="Anna Müller")
    async with site.monitor() as monitor:
        parts = await monitor.send_parts(body := books.news())
        await monitor.load(LoadDraft(), [body])
        assert await monitor.store.redis.exists(keys.part(parts[0]))
        await monitor.erase(ENTITY, "m1")
        assert not await monitor.store.redis.exists(keys.part(parts[0]))
