"""Packed columns come and go with their entry, and no figure rests on them."""

from redis.asyncio import Redis

from streams.archive.rebuilding import rebuild
from streams.store import journal, keys
from streams.store.history import whole_journal
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.loads import loaded
from tests.support.monitors import eventually
from tests.support.places import ROOT
from tests.support.stored import LENDER, LOANS_IN_AN_ENTRY, load_many_loans, pass_days

OWN = keys.EntityKeys(LENDER)
FIXTURE = ROOT / "tests" / "releases" / f"format-{keys.FORMAT}"


async def requirement(monitor):
    return (await monitor.status(LENDER)).requirement


async def test_damaged_columns_give_way_to_the_text_and_leave_redis_with_their_entry(site):
    await load_many_loans(site, FIXTURE)
    async with Redis.from_url(site.redis) as redis:
        _, newer = sorted(await redis.hkeys(OWN.columns), key=lambda id: int(id.split(b"-")[0]))
        for key, field in ((OWN.columns, newer), (OWN.checkpoint, "columns:0")):
            await redis.hset(key, field, (await redis.hget(key, field))[:-1] + b"?!")
        async with site.monitor(history_days=3) as monitor:
            assert await requirement(monitor) == 2 * 16_842
            await pass_days(site, monitor, [10])

            async def is_trimmed():
                return await redis.hkeys(OWN.columns) == [newer]

            await eventually(is_trimmed)
            assert [close.requirement for close in await monitor.closes(LENDER)][-2:] == [16_842, 2 * 16_842]


async def test_a_rebuild_packs_the_columns_again(site):
    await load_many_loans(site, FIXTURE)
    async with Redis.from_url(site.redis) as redis:
        ids = set(await redis.hkeys(OWN.columns))
        await redis.flushall()
        async with open_store(site.redis) as store:
            await rebuild(store, site.archive)
        assert set(await redis.hkeys(OWN.columns)) == ids != set()
    async with site.monitor() as monitor:
        assert await requirement(monitor) == 2 * 16_842


async def test_what_a_later_load_withdraws_does_not_come_back_from_the_columns(site):
    at, houses = "2026-03-02T08:00:00+01:00", {f"h{number}": 100 for number in range(LOANS_IN_AN_ENTRY)}
    async with site.monitor() as monitor:
        await monitor.submit(Books(LENDER).news())
        await loaded(monitor, LENDER, at, houses)
        head = await journal.head_of(monitor.store, LENDER)
        assert sum(bool(each.packed) for each in await whole_journal(monitor.store, LENDER, head.number)) == 1
        assert await requirement(monitor) == 16_800
        del houses["h1"]
        corrected = await loaded(monitor, LENDER, at, houses | {"h0": 50})
        assert await requirement(monitor) == 16_788
    async with site.monitor() as monitor:
        assert await requirement(monitor) == 16_788
        await monitor.undo(LENDER, corrected.id, "anna")
        assert await requirement(monitor) == 16_800
