"""A worker stands still for longer than its session lasts, and wakes with a write in its hand."""

import signal

import httpx
import pytest

from streams.embedded import embedded_broker, embedded_redis
from streams.kafka.topics import EVENTS, PARTITIONS
from tests.faults.installation import installation
from tests.faults.records import assert_stored_once, read_records
from tests.faults.traps import Trap
from tests.support.books import Books
from tests.support.monitors import Site, eventually


@pytest.fixture
def site(tmp_path):
    with (
        embedded_broker(tmp_path / "broker") as broker,
        embedded_redis(tmp_path / "redis") as redis,
        installation(tmp_path, broker.address, redis) as site,
    ):
        yield site


@pytest.mark.parametrize("step", ["seal", "claim"])
async def test_a_frozen_workers_work_moves_and_woken_it_neither_seals_nor_sends(site, step):
    books = Books().position("houses", "property", "20000000")
    sleeper, successor = site.worker(trapped=True), site.worker()

    async def delivered(kind):
        records = await read_records(site.redis, books.entity)
        return records.of_kind(kind) and not records.undelivered

    async def all_stored():
        return len((await read_records(site.redis, books.entity)).events) >= len(books.events)

    async with (
        httpx.AsyncClient(trust_env=False, timeout=30) as http,
        Site(site.kafka, site.redis, None).producer() as producer,
    ):

        async def is_ready(worker):
            return (await http.get(f"{worker.url}/readyz")).is_success

        sleeper.start()
        await sleeper.ready()
        await producer.send_and_wait(EVENTS, books.news())
        await eventually(lambda: delivered("intraday_breach"))
        Trap("freeze", "before", step).set(sleeper.trap_file)
        site.clock.advance(days=1)
        await eventually(lambda: not sleeper.trap_file.exists())

        successor.start()
        for partition in range(PARTITIONS[EVENTS]):
            books.position(f"till-{partition}", "cash", "1", at=site.clock.now().isoformat())
            await producer.send_and_wait(EVENTS, books.news(), partition=partition)
        await eventually(all_stored)
        await eventually(lambda: delivered("breach"))

        sleeper.signal(signal.SIGCONT)
        await successor.stop()
        # Once it is the assessor again, it has long since finished what it was doing when it froze.
        books.position("houses", "property", "1", at=site.clock.now().isoformat())
        await producer.send_and_wait(EVENTS, books.news())
        site.clock.advance(seconds=1)
        await eventually(lambda: delivered("recovery"))
        await eventually(lambda: is_ready(sleeper))

    records = await read_records(site.redis, books.entity)
    assert_stored_once(records, books)
    assert [(close.revision, close.shortfall) for close in records.closes] == [(1, 600_000)]
    (notice,) = records.notices
    assert len(site.posts_of(notice["id"])) == 1
    filed = [worker for worker in site.workers if list(worker.data_dir.glob(f"notices/{notice['id']}*"))]
    assert filed == [successor]
    sealers = [worker for worker in site.workers if any(line["event"] == "sealed" for line in worker.log())]
    assert sleeper not in sealers if step == "seal" else successor not in sealers
