"""Three installations (a cooperative's, some banks', one with many loans), and Redis's state as plain JSON.

`python -m tests.support.stored FOLDER` writes them as the fixture of a format version.
"""

import asyncio
import base64
import json
import shutil
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from redis.asyncio import Redis

from streams.embedded import embedded_broker, embedded_redis
from streams.store import keys
from tests.support.books import DAY, Books
from tests.support.cases import case_lines
from tests.support.groups import GROUP, Group
from tests.support.monitors import Site, date, eventually

ENTITY = "nord-eg"
NOW = "2026-04-09T09:00:00+02:00"
PERSON = {"event_id": "n1", "entity": ENTITY, "at": "2026-03-20T08:00:00+01:00", "type": "counterparty"}
PERSON |= {"id": "m-17", "sector": "natural_person", "country": "DE", "name": "Erika Beispiel"}
LATE = {"event_id": "n2", "entity": ENTITY, "at": "2026-04-02T08:00:00+02:00", "type": "position"}
LATE |= {"id": "garage", "kind": "property", "amount": "1000"}
BANK = "small-bank"
BANKS_NOW = "2026-03-03T09:00:00+01:00"

LENDER = "lender-eg"
LENDERS_NOW = "2026-03-10T09:00:00+01:00"
LOANS_IN_AN_ENTRY = 2100
MANY_LOANS = "many-loans.tar.xz"


async def all_delivered(monitor, entity=ENTITY):
    return not (await monitor.status(entity)).undelivered


async def live_through(site, **settings):
    """The cooperative case, with its breach of 2 April corrected by EUR 80, and an erasure."""
    site.set_time(NOW)
    async with site.monitor(**settings) as monitor:
        await monitor.submit(b"\n".join([*case_lines("cooperative"), json.dumps(PERSON).encode()]))
        for day in ("2026-04-01", "2026-04-02"):
            await monitor.seal(ENTITY, date(day))
        await monitor.submit(json.dumps(LATE).encode())
        await monitor.seal(ENTITY, date("2026-04-02"))
        await monitor.erase(ENTITY, PERSON["id"])
        await eventually(lambda: all_delivered(monitor))


def bank_events():
    """Each needs 15,000 for operational risk. The bank lacks 5,000, and the group 135,000."""
    bank, group = Books(BANK, regime="solvv", name="Kleine Bank AG").without("own_funds"), Group()
    bank.add("own_funds", member_capital=90_000, reserves=0).position("house", "property", 1_000_000)
    group.leasing.position("more", "loan", 5_000_000, counterparty="mill")
    for books in (bank, *group.books):
        books.without("operating_year")
        for year in (2023, 2024, 2025):
            books.add("income_year", year=year, indicator=100_000)
    return b"\n".join([bank.news(), group.news()])


async def live_through_banks(site):
    site.set_time(BANKS_NOW)
    async with site.monitor() as monitor:
        await monitor.submit(bank_events())
        for entity in (BANK, GROUP):
            await monitor.seal(entity, date(DAY))
            await eventually(partial(all_delivered, monitor, entity))


def lender_events():
    """Two large entries, of 2 and of 10 March. Each lends 2,100 times 100.25 at 100 %, and needs 16,842."""
    books = Books(LENDER, at="2026-03-02T08:00:00+01:00").counterparty("mill", "corporate", name="Mühle KG")
    bodies = []
    for part in ("old", "new"):
        for number in range(LOANS_IN_AN_ENTRY):
            due = f"2030-01-{number % 28 + 1:02}"
            books.position(f"{part}{number}", "loan", "100.25", counterparty="mill", maturity_date=due)
        bodies.append(books.news())
        books.at = "2026-03-10T08:00:00+01:00"
    return bodies


async def pass_days(site, monitor, days):
    """Of March 2026, each until it has sealed itself."""
    for day in days:
        site.set_time(f"2026-03-{day + 1:02}T09:00:00+01:00")
        await eventually(partial(monitor.close, LENDER, date(f"2026-03-{day:02}")))


async def live_through_many_loans(site):
    """A checkpoint stands for the first large entry, and the second follows it."""
    old, new = lender_events()
    async with site.monitor() as monitor:
        await monitor.submit(old)
        await pass_days(site, monitor, range(2, 10))
        await eventually(partial(monitor.store.redis.exists, keys.EntityKeys(LENDER).checkpoint))
        await monitor.submit(new)
        await eventually(partial(all_delivered, monitor, LENDER))


async def load_many_loans(site, fixture):
    folder = site.archive.parent / "many-loans"
    with tarfile.open(fixture / MANY_LOANS) as files:
        files.extractall(folder, filter="data")
    shutil.move(folder / "archive", site.archive)
    await load(site.redis, folder / "redis.jsonl")
    site.set_time(LENDERS_NOW)


async def _writing_commands(redis, key):
    match await redis.type(key):
        case b"string":
            return [[b"SET", key, await redis.get(key)]]
        case b"hash":
            return [[b"HSET", key, *pair] for pair in (await redis.hgetall(key)).items()]
        case b"list":
            return [[b"RPUSH", key, *await redis.lrange(key, 0, -1)]]
        case b"set":
            return [[b"SADD", key, *await redis.smembers(key)]]
        case b"zset":
            return [
                [b"ZADD", key, b"%d" % score, each]
                for each, score in await redis.zrange(key, 0, -1, withscores=True)
            ]
    entries = await redis.xrange(key)
    return [[b"XADD", key, id, *(part for pair in fields.items() for part in pair)] for id, fields in entries]


def _as_json(word):
    try:
        return word.decode()
    except UnicodeDecodeError:
        return {"base64": base64.b64encode(word).decode()}


async def dump(url, file):
    async with Redis.from_url(url) as redis:
        commands = [
            each for key in sorted(await redis.keys()) for each in await _writing_commands(redis, key)
        ]
    file.write_text("".join(json.dumps([*map(_as_json, command)]) + "\n" for command in commands))


async def load(url, file):
    async with Redis.from_url(url) as redis, redis.pipeline(transaction=False) as steps:
        for line in file.read_text().splitlines():
            words = (
                word if isinstance(word, str) else base64.b64decode(word["base64"])
                for word in json.loads(line)
            )
            steps.execute_command(*words)
        await steps.execute()


def _store(history, folder):
    with (
        tempfile.TemporaryDirectory() as scratch,
        embedded_broker(Path(scratch)) as broker,
        embedded_redis(Path(scratch)) as url,
    ):
        asyncio.run(history(Site(broker.address, url, folder / "archive")))
        asyncio.run(dump(url, folder / "redis.jsonl"))
    for lock in folder.glob("archive/*/.lock"):
        lock.unlink()


def _without_owner(member):
    return member.replace(uid=0, gid=0, uname="", gname="", deep=False)


def _store_compressed(history, file):
    with tempfile.TemporaryDirectory() as folder, tarfile.open(file, "w:xz") as files:
        _store(history, Path(folder))
        for path in sorted(Path(folder).iterdir()):
            files.add(path, path.name, filter=_without_owner)


if __name__ == "__main__":
    target = Path(sys.argv[1])
    for archive in (target / "archive", target / "banks" / "archive"):
        shutil.rmtree(archive, ignore_errors=True)
    _store(live_through, target)
    _store(live_through_banks, target / "banks")
    _store_compressed(live_through_many_loans, target / MANY_LOANS)
