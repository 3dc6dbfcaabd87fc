import datetime as dt
import subprocess
import sys
from collections import Counter

from polars.exceptions import PanicException
from redis.asyncio import Redis

from core.events.columns import checks
from core.events.columns.packing import unpacked
from streams.basics.views import LoadDraft
from streams.ingest.fetches import read_batch
from streams.kafka.feed import Batch
from streams.kafka.unpacking import Record
from streams.store import keys
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.servers import RedisServer
from tests.support.untidy_fetches import compare_both_ways

LINE = (
    b'{"event_id":"%d","entity":"a","at":"2026-03-02T09:00:00Z","type":"position","id":"a","kind":"cash",'
    b'"amount":"1"}'
)


async def test_columns_and_models_accept_refuse_and_store_the_same(tmp_path):
    with RedisServer(tmp_path) as redis:
        async with open_store(redis.url) as store:
            counts = sum([await compare_both_ways(store, seed, 500) for seed in range(2)], Counter())
    assert counts["in_columns"] > 200
    assert counts["rejected"] > 100
    assert counts["duplicates"] > 10


def test_a_failure_of_polars_leaves_the_lines_to_the_models(monkeypatch):
    def panic(_):
        raise PanicException

    fetched = Batch(0, 0, 2000, [Record(number, LINE % number, ()) for number in range(2000)])
    assert read_batch(fetched).readings == []
    monkeypatch.setattr(checks, "batches_from", panic)
    assert [each.lines[0].event.event_id for each in read_batch(fetched).readings] == list(
        map(str, range(2000))
    )


def test_a_small_fetch_does_not_load_polars():
    program = f"""
import sys
import streams.worker.app
from streams.ingest.fetches import Batch, Record, read_batch
records = [Record(number, {LINE!r} % number, ()) for number in range(1000)]
assert len(read_batch(Batch(0, 0, 1000, records)).readings) == 1000
assert "polars" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)


async def test_a_large_request_is_sorted_line_by_line_also_beside_loads_and_archive(site):
    books, own = Books(), keys.EntityKeys("test-eg")
    books.counterparty("tenant", "natural_person", name="Erika Mustermann")
    for number in range(2100):
        books.position(f"p{number}", "loan", f"{number}.5", counterparty="tenant", name=f"Darlehen {number}")
    lines = books.news().splitlines()
    changed = [lines[-2].replace(b"Darlehen", b"Kredit"), lines[-1].replace(b"2099.5", b"7")]

    async with site.monitor(history_days=3) as monitor, Redis.from_url(site.redis) as redis:
        (load,) = (await monitor.load(LoadDraft(), [each + b"\n" for each in lines[-50:]])).loads
        receipt = await monitor.submit(b"\n".join(lines))
        assert (receipt.accepted, receipt.duplicates, receipt.rejected) == (len(lines) - 50, 50, [])
        await monitor.undo(books.entity, load.id, "Anna")
        assert (await monitor.status(books.entity)).rows == books.close().rows
        (packed,) = await redis.hvals(own.columns)
        batches, others = unpacked(packed)
        assert [(len(each), "name" in each.columns) for each in batches] == [(2050, False)]
        assert not any(b"Darlehen" in each or b"Erika" in each for each in others)
        assert await redis.hlen(own.names) == 2101

        receipt = await monitor.submit(b"\n".join([*lines[:-2], *changed]))
        assert (receipt.accepted, receipt.duplicates) == (0, len(lines) - 2)
        assert [each.line for each in receipt.rejected] == [len(lines) - 1, len(lines)]
        assert all("the first stands" in each.message for each in receipt.rejected)

        for day in range(2, 10):
            books.at = f"2026-03-{day:02}T08:00:00+01:00"
            await monitor.submit(books.position("giro", "cash", day).news())
            site.clock.set(site.clock.now() + dt.timedelta(days=1))
            await eventually(lambda day=day: monitor.close(books.entity, date(f"2026-03-{day:02}")))
        await eventually(lambda: redis.hexists(keys.TRIMMED, books.entity))
        books.at = "2026-03-10T08:00:00+01:00"
        for number in range(30):
            books.position(f"p{number}", "loan", 1, counterparty="tenant")
        receipt = await monitor.submit(b"\n".join([*lines, books.news()]))
        assert (receipt.accepted, receipt.duplicates, receipt.rejected) == (30, len(lines), [])
        assert (await monitor.status(books.entity)).rows == books.close("2026-03-10").rows
    assert not any(b"Darlehen" in file.read_bytes() for file in site.archive.rglob("*.jsonl"))
