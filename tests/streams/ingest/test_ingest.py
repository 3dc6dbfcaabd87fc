import asyncio
import json

import pytest
from redis.asyncio import Redis

from streams.basics.errors import NotFound, Unavailable
from streams.kafka.topics import EVENTS, REJECTS
from streams.store import keys
from tests.support.books import Books, euros
from tests.support.cases import NAMES, case_lines, expected_closes, figures
from tests.support.monitors import date, eventually


async def test_cases_produced_over_all_partitions_seal_to_the_expected_rows(site):
    site.set_time("2026-12-01T09:00:00+01:00")
    async with site.monitor() as monitor, site.producer() as producer:
        for name in NAMES:
            for number, line in enumerate(case_lines(name)):
                event = json.dumps(json.loads(line) | {"entity": name})
                await producer.send(EVENTS, event.encode(), partition=number % 4)
            await producer.flush()
            for expected in expected_closes(name):
                assert figures(await monitor.seal(name, date(expected["date"])), expected) == expected
            assert "totals_mismatch" not in [message.kind for message, _ in await monitor.alerts(name)]


async def test_a_receipt_tells_new_repeated_and_rejected_lines_apart(site):
    books = Books().counterparty("anna", "natural_person", name="Anna Beispiel")
    body = books.news()
    respelt = json.dumps(books.events[1] | {"member_capital": 1e6, "intangibles": None, "revision": 0})
    changed = json.dumps(books.events[1] | {"reserves": "5"})
    renamed = json.dumps(books.events[-1] | {"name": "Berta Beispiel"})
    async with site.monitor() as monitor:
        assert (await monitor.submit(body)).accepted == 6
        receipt = await monitor.submit(
            b"\n".join([body, b"", respelt.encode(), changed.encode(), renamed.encode()])
        )
        assert (receipt.accepted, receipt.duplicates) == (0, 7)
        assert [fault.line for fault in receipt.rejected] == [9, 10]
        assert (await monitor.status("test-eg")).own_funds == 1_000_000
        with pytest.raises(NotFound):
            await monitor.status("nobody")


async def test_a_body_of_many_records_keeps_its_line_numbers(site):
    books = Books()
    for number in range(10_000):
        books.position(f"p{number}", "property", "1")
    async with site.monitor() as monitor:
        receipt = await monitor.submit(books.news() + b"\n" + b"x" * 3_000_000 + b"\n{")
        assert receipt.accepted == 10_005
        assert [fault.line for fault in receipt.rejected] == [10_006, 10_007]
        assert "longer than" in receipt.rejected[0].message
        assert (await monitor.status("test-eg")).rows["0270"] == 800


async def test_a_bad_record_goes_to_the_rejects_topic_and_stops_nothing(site):
    books = Books().position("house", "propperty", "100").position("flat", "property", "100")
    async with site.monitor() as monitor, site.producer() as producer:
        for value in (
            b"\xff\xfe",
            None,
            books.news(),
            json.dumps(books.position("lot", "property", "100").events[-1], indent=2).encode(),
        ):
            await producer.send_and_wait(EVENTS, value, key=b"k", partition=1)
        rejected = await site.read_topic(REJECTS, 3)
        assert [(each["topic"], each["offset"], each["line"]) for each in rejected] == [
            (EVENTS, 0, 1),
            (EVENTS, 1, 1),
            (EVENTS, 2, 6),
        ]
        assert "propperty" in rejected[2]["message"]
        assert json.loads(rejected[2]["record"]) == books.events[5]

        async def settled():
            status = await monitor.status("test-eg")
            return status if status.rows["0270"] == euros(16) else None

        status = await eventually(settled)
        assert (status.rejects, status.unattributed_rejects) == (1, 2)


async def test_a_restart_neither_loses_nor_repeats_a_record(site):
    books = Books().position("bad", "nonsense", "1")
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
    async with site.producer() as producer:
        await producer.send_and_wait(EVENTS, books.position("house", "property", "100").news())
    async with site.monitor() as monitor:
        assert (await monitor.seal("test-eg", date("2026-03-01"))).rows["0270"] == 8
        assert (await monitor.status("test-eg")).rejects == 1
        assert b'solvwatch_events_total{outcome="duplicate"} 0.0' in await monitor.metrics()


async def test_two_workers_share_the_work_and_answer_alike(site):
    async with site.monitor() as first, site.monitor() as second:
        entities = [f"eg-{number}" for number in range(8)]
        bodies = [Books(entity).position("house", "property", "20000000").news() for entity in entities]
        await asyncio.gather(*(monitor.submit(body) for body in bodies for monitor in (first, second)))
        for entity in entities:
            closes = await asyncio.gather(
                *(each.seal(entity, date("2026-02-27")) for each in (first, second))
            )
            assert [(close.revision, close.shortfall) for close in closes] == [(1, 600_000)] * 2
            assert len(await first.notices(entity)) == 1


async def test_a_redis_that_evicts_or_holds_a_newer_format_is_refused(site):
    async with Redis.from_url(site.redis) as redis:
        await redis.config_set("maxmemory-policy", "allkeys-lru")
        with pytest.raises(Unavailable, match="noeviction"):
            await site.monitor().__aenter__()
        await redis.config_set("maxmemory-policy", "noeviction")
        await redis.hset(keys.META, mapping={"format": keys.FORMAT + 1, "id": "x"})
        with pytest.raises(Unavailable, match="upgrade solvwatch"):
            await site.monitor().__aenter__()


async def test_a_redis_emptied_under_a_running_monitor_ends_it(site):
    async with site.monitor() as monitor, Redis.from_url(site.redis) as redis:
        await redis.flushall()
        assert "no longer holds" in await asyncio.wait_for(monitor.failure(), 10)
