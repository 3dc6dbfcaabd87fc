import asyncio
import json

import pytest
from redis.asyncio import Redis

from core.assessment.full import full_result
from streams.basics.errors import NotFound
from streams.basics.views import ErasureReason
from streams.privacy.erasing import erase
from streams.privacy.names import held_names
from streams.store import journal, keys
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.monitors import date, eventually

ENTITY = "test-eg"


def on_disk(folder, text):
    try:
        return any(text.encode() in path.read_bytes() for path in folder.rglob("*") if path.is_file())
    except FileNotFoundError:  # a rewrite has just replaced it
        return True


@pytest.fixture(autouse=True)
async def searchable_files(site):
    async with Redis.from_url(site.redis) as redis:
        await redis.config_set("rdbcompression", "no")


async def names_in(monitor):
    return {id: set(names.values()) for id, names in (await held_names(monitor.store, ENTITY)).items()}


async def test_a_name_erased_on_request_is_in_no_file_and_a_replay_does_not_bring_it_back(site, tmp_path):
    books = Books().counterparty("k*", "natural_person", name="Anna Altname")
    books.counterparty("k*", "natural_person", name="Anna Neuname")
    books.counterparty("k2", "natural_person", name="Bernd Bleibt")
    body = books.position("loan", "loan", "1000", counterparty="k*").news()
    faulty = books.counterparty("k*", "Anna Altname").counterparty("k*", "sme", name=["Anna Dritt"]).news()
    async with site.monitor() as monitor:
        await monitor.submit(body + b"\n" + faulty)
        close = await monitor.seal(ENTITY, date("2026-02-27"))
        assert (await names_in(monitor))["k*"] == {"Anna Altname", "Anna Neuname"}
        assert on_disk(tmp_path, "Anna")

        receipt = await monitor.erase(ENTITY, "k*")
        assert (receipt.names, receipt.append_only_file) == (2, "rewritten")
        replay = await monitor.submit(body)
        assert (replay.accepted, replay.duplicates, replay.rejected) == (0, 9, [])
        assert not on_disk(tmp_path, "Anna")
        assert on_disk(tmp_path, "Bernd Bleibt")
        assert await names_in(monitor) == {"k2": {"Bernd Bleibt"}}
        assert [reject.line for reject in await monitor.rejects(ENTITY)] == [10, 11]

        assert await monitor.seal(ENTITY, close.date) == close
        assert (await monitor.look_back(close, full_result)).rows == close.rows
        entries = [entry async for page in journal.pages(monitor.store, ENTITY, 0, 99) for entry in page]
        assert [json.loads(entry.body) for entry in entries if entry.kind == "erasure"] == [
            {"counterparty": "k*", "erased_at": "2026-03-02T08:00:00Z", "reason": "request"}
        ]
        with pytest.raises(NotFound, match="no counterparty 'k3'"):
            await monitor.erase(ENTITY, "k3")
        assert len(await monitor.erasures(ENTITY)) == 1


async def test_waiting_rejects_lose_the_person_and_the_next_worker_rewrites_the_file(site, tmp_path):
    lines = ['{"id": "k1", "name": "Anna Sent"', '{"id": "k1", "name": "Anna Waiting"', '{"id": "k10"']
    async with open_store(site.redis) as store:
        rejects = [{"entity": "", "record": json.dumps({"message": "not JSON", "record": x})} for x in lines]
        places = [await store.redis.xadd(keys.REJECT_QUEUE, reject) for reject in rejects]
        await store.redis.xdel(keys.REJECT_QUEUE, places[0])
        await erase(store, ENTITY, {"k1": {}}, None, site.clock.now())
    assert on_disk(tmp_path, "Anna")
    async with site.monitor():
        forwarded = await site.read_topic("solvwatch.rejects", 2)
        assert [reject["record"] for reject in forwarded] == ["[erased under § 3(3)]", lines[2]]
        await eventually(lambda: not on_disk(tmp_path, "Anna"))


async def test_a_redis_that_forbids_the_rewrite_is_reported(site):
    async with site.monitor() as monitor:
        await monitor.submit(Books().counterparty("k1", "natural_person", name="Anna").news())
        await monitor.store.redis.execute_command("ACL", "SETUSER", "default", "-bgrewriteaof")
        assert (await monitor.erase(ENTITY, "k1")).append_only_file == "refused"
        assert await held_names(monitor.store, ENTITY) == {}


async def test_names_go_by_the_end_of_the_fourth_year_after_the_relationship_and_open_ones_stay(
    site, tmp_path
):
    books, last_second = Books(at="2021-01-05T08:00:00+01:00"), "2022-12-31T23:59:59+01:00"
    ended = ["removed", "repaid", "settled", "struck-off"]
    staying = ["came-back", "next-year", "owing", "provided-for", "struck-off-owing", "unsettled"]
    for id in ended + staying:
        books.counterparty(id, "natural_person", name=f"Name {id}.")
    for id in ("removed", "repaid", "came-back", "next-year", "owing", "struck-off-owing"):
        books.position(id, "loan", "100", counterparty=id)
    books.position("bad", "loan", "0", provisions="100", counterparty="provided-for")
    for id in ("settled", "unsettled"):
        books.trade(id, counterparty=id, trade_date="2021-01-05", settlement_date="2021-01-07")
    books.settle("settled", "both", at=last_second).settle("unsettled", "cash", at=last_second)
    for of, id in [("position", "removed"), ("position", "came-back"), ("counterparty", "struck-off")]:
        books.add("removal", of=of, id=id, at=last_second)
    books.add("removal", of="counterparty", id="struck-off-owing", at=last_second)
    books.add("removal", of="position", id="next-year", at="2023-01-01T00:00:00+01:00")
    for at in (last_second, "2025-06-01T08:00:00Z"):
        books.position("repaid", "loan", "0", counterparty="repaid", at=at)
    books.position("again", "loan", "5", counterparty="came-back", at="2024-01-01T08:00:00Z")
    books.add("removal", of="position", id="again", at="2024-06-01T08:00:00Z")

    site.set_time("2026-11-29T09:00:00+01:00")
    async with site.monitor() as monitor:
        assert (await monitor.submit(books.news())).rejected == []
        site.set_time("2026-11-30T09:00:00+01:00")
        await eventually(lambda: monitor.closes(ENTITY))
        await asyncio.sleep(0.7)
        assert await monitor.erasures(ENTITY) == []
        site.set_time("2026-12-01T09:00:00+01:00")
        erasures = await eventually(lambda: monitor.erasures(ENTITY))
        assert [(each.counterparty, each.reason) for each in erasures] == [
            (id, ErasureReason.RETENTION_ENDED) for id in ended
        ]
        assert sorted(await held_names(monitor.store, ENTITY)) == staying
        await eventually(lambda: not on_disk(tmp_path, "Name repaid."))
