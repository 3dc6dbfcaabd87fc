"""A failure on either side of each step under "Order of commits" in docs/maintainer/architecture.md."""

import asyncio
import datetime as dt
import signal

import httpx
import pytest
from redis.asyncio import Redis

from core.basics.dates import BERLIN
from streams.embedded import embedded_broker, embedded_redis
from streams.store import keys
from tests.faults.installation import installation
from tests.faults.records import assert_equals_assess, assert_stored_once, read_records
from tests.faults.traps import REDIS_STEPS, STEPS, Trap
from tests.support.books import Books
from tests.support.monitors import eventually

TRAPS = [
    *(Trap("death", moment, step) for step in STEPS for moment in ("before", "after")),
    *(Trap("lost connection", "after", step) for step in REDIS_STEPS),
]
SENT_BUT_NOT_NOTED = {Trap("death", "after", "send"), Trap("death", "before", "note")}
# Each death costs a start of the worker, so most of them are left to `make test-kafka`.
SLOW = {trap for trap in TRAPS if trap.failure == "death"} - {Trap("death", "after", "send")}
CASES = [pytest.param(trap, marks=pytest.mark.kafka if trap in SLOW else ()) for trap in TRAPS]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    directory = tmp_path_factory.mktemp("commit-order")
    with (
        embedded_broker(directory / "broker") as broker,
        embedded_redis(directory / "redis") as redis,
        installation(directory, broker.address, redis) as site,
    ):
        site.worker(trapped=True)
        yield site


async def running_worker(site):
    (worker,) = site.workers
    if not worker.is_alive:
        # Spares the six seconds in which the session runs out; test_frozen_worker.py waits for them.
        async with Redis.from_url(site.redis) as redis:
            await redis.delete(keys.LEASES)
        worker.start()
        await worker.ready()
    return worker


async def post_until_acknowledged(site, body):
    async with httpx.AsyncClient(trust_env=False, verify=False, timeout=30) as http:
        while True:
            worker = await running_worker(site)
            try:
                return (await http.post(f"{worker.url}/v1/events", content=body)).raise_for_status().json()
            except httpx.TransportError:
                await asyncio.to_thread(worker.process.join, 10)


async def settled(site, entity, kind):
    """The records, once they hold a message of this kind and all is delivered."""

    async def look():
        await running_worker(site)
        records = await read_records(site.redis, entity)
        return records.of_kind(kind) and not records.undelivered and records

    return await eventually(look)


@pytest.mark.parametrize("trap", CASES, ids=str)
async def test_a_failure_at_a_step_loses_no_event_and_makes_one_close_and_one_notice(site, trap):
    # Each case has an entity and a cut-off of its own, all on one day, so that the earlier ones stay at rest.
    cutoff = (site.clock.now() + dt.timedelta(minutes=1)).astimezone(BERLIN)
    books = Books(f"eg-{TRAPS.index(trap)}", close_time=f"{cutoff:%H:%M}")
    books.position("houses", "property", "20000000")  # 8 % of it is EUR 600,000 above own funds
    worker = await running_worker(site)
    victim = worker.process
    trap.set(worker.trap_file)

    receipt = await post_until_acknowledged(site, books.news())
    await settled(site, books.entity, "intraday_breach")
    site.clock.advance(minutes=3)
    await eventually(lambda: not worker.trap_file.exists())
    records = await settled(site, books.entity, "breach")

    if trap.failure == "death":
        await eventually(lambda: victim.exitcode)  # the last write can show before the death does
    assert victim.exitcode == (-signal.SIGKILL if trap.failure == "death" else None)
    assert receipt["accepted"] + receipt["duplicates"] == len(books.events)
    assert_stored_once(records, books)
    (close,) = records.closes
    assert_equals_assess(close, books.parsed())
    (notice,) = records.notices
    assert (notice["kind"], notice["shortfall"], close.revision) == ("breach", "600000.00", 1)
    assert len(records.of_kind("intraday_breach")) == 1
    assert not records.of_kind("totals_mismatch")
    assert (worker.data_dir / "notices" / f"{notice['id']}.json").exists()
    posts = len(site.posts_of(notice["id"]))
    if trap.step == "claim":
        assert posts in (1, 2)  # another channel's claim may fail while the webhook's post is on its way
    else:
        assert posts == (2 if trap in SENT_BUT_NOT_NOTED else 1)


LOAD_CASES = [
    Trap("death", "before", "ingest"),
    Trap("lost connection", "after", "ingest"),
    pytest.param(Trap("death", "after", "ingest"), marks=pytest.mark.kafka),
]


@pytest.mark.parametrize("trap", LOAD_CASES, ids=str)
async def test_a_failure_while_a_load_is_stored_leaves_one_whole_load(site, trap):
    books = Books(f"load-{trap}")
    worker = await running_worker(site)
    async with httpx.AsyncClient(trust_env=False, verify=False, timeout=30) as http:
        parts = []
        for id in ("houses", "hall"):
            body = books.position(id, "property", "1000").news()
            parts += (await http.post(f"{worker.url}/v1/loads/parts", content=body)).json()["parts"]
        trap.set(worker.trap_file)
        try:
            (await http.post(f"{worker.url}/v1/loads", json={"parts": parts})).raise_for_status()
        except httpx.TransportError:
            await asyncio.to_thread(worker.process.join, 10)
        assert not worker.trap_file.exists()
        if trap.moment == "before":
            assert (await read_records(site.redis, books.entity)).events == []
        await running_worker(site)

        async def applied():
            return (await http.get(f"{worker.url}/v1/entities/{books.entity}/loads")).is_success

        await eventually(applied)
        assert len((await http.get(f"{worker.url}/v1/entities/{books.entity}/loads")).json()) == 1
    records = await read_records(site.redis, books.entity)
    assert_stored_once(records, books)
    assert len({entry for entry, _ in records.events}) == 1
