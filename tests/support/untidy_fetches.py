"""Seeded fetches of untidy records, stored in columns and one by one. Run it with two seeds to fuzz."""

import asyncio
import datetime as dt
import json
import random
import sys
import tempfile
from collections import Counter
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path
from unittest.mock import patch

from cramjam import zstd
from structlog.testing import capture_logs

from core.events import canonical
from core.events.columns import checks, stored_lines
from core.events.columns.batch import Batch
from core.events.columns.packing import unpack
from streams.ingest import fetches
from streams.ingest.committing import store_batch
from streams.ingest.loads.stating import read_load
from streams.kafka import feed
from streams.kafka.topics import LOAD_HEADER, MARKER_HEADER, RECEIPT_HEADER
from streams.kafka.unpacking import Record
from streams.store import keys
from streams.store.offsets import Offsets
from streams.store.server.connection import open_store
from tests.support.servers import RedisServer
from tests.support.untidy_lines import untidy_lines

_FIRST_OFFSET = 5_000_000_000


class _Clock:
    def now(self):
        return dt.datetime(2026, 3, 10, tzinfo=dt.UTC)


def _record(rng, offset, lines):
    value, headers = b"".join(lines), []
    match rng.randrange(60):
        case 0:
            value = b"\0\0\0\0\7" + value
        case 1:
            value = value.replace(b",", b",\n")
        case 2:
            value = rng.choice([None, b"", b"\n", b"Obj\x01" + value])
        case 3:
            headers = [(rng.choice([LOAD_HEADER, MARKER_HEADER, "content-type"]), b"avro")]
        case 4:
            value, headers = b'{"undo":"0123456789ab","entity":"a","by":null}', [(LOAD_HEADER, b"end")]
        case 5:
            value = b"\n" + value + b" \n"
        case some if some < 30:
            value = value.rstrip()
    if rng.random() < (0.7 if len(lines) > 1 else 0.1):
        headers.append((RECEIPT_HEADER, b"%032x" % rng.randrange(1000)))
    return Record(offset, value, headers)


def untidy_fetches(seed, size):
    """Some begin before the end of the last, as when two workers read one partition."""
    rng, records, offset = random.Random(seed), [], _FIRST_OFFSET
    lines = untidy_lines(seed, size, rng.choice([0.02, 0.2]))
    while lines:
        count = rng.choice([1] * 20 + [2, 30])
        records.append(_record(rng, offset, lines[:count]))
        lines, offset = lines[count:], offset + rng.choice([1, 1, 3])
    cuts = [0, *sorted(rng.sample(range(1, len(records)), 2)), len(records)]
    starts = [*(record.offset for record in records), offset]
    found = []
    for first, last in pairwise(cuts):
        first = max(0, first - rng.choice([0, 0, 20]))
        found.append(feed.Batch(0, starts[first], starts[last], records[first:last]))
    return found


def _comparable(fields):
    """Without what is random or told by the server's clock. Lua orders an object's keys as it likes."""
    kept = {key: value for key, value in fields.items() if key not in (b"previous", b"recorded_ms")}
    if kept.get(b"kind") == b"events":
        kept[b"body"] = bytes(zstd.decompress(kept[b"body"]))
    elif kept.get(b"kind") == b"rejects":
        kept[b"body"] = json.loads(kept[b"body"])
    return kept


async def _held(redis):
    held = {}
    for key in {key.decode() for key in await redis.keys()} - {keys.META, keys.HEADS}:
        match await redis.type(key):
            case b"stream":
                held[key] = [_comparable(fields) for _, fields in await redis.xrange(key)]
            case b"hash" if not key.endswith(":columns"):
                held[key] = await redis.hgetall(key)
            case b"list":
                held[key] = await redis.lrange(key, 0, -1)
            case b"set":
                held[key] = await redis.smembers(key)
            case b"string":
                held[key] = await redis.get(key)
    return held


def _lines_of(found):
    events = (event for each in found for event in (each.events() if isinstance(each, Batch) else [each]))
    return Counter(map(canonical, events))


async def _check_columns(redis, entity):
    own = keys.EntityKeys(entity)
    for id, packed in (await redis.hgetall(own.columns)).items():
        ((_, fields),) = await redis.xrange(own.journal, id, id)
        assert _lines_of(unpack(packed)) == Counter(_comparable(fields)[b"body"].split(b"\n"))


@contextmanager
def columns_from(lines):
    with (
        patch.object(stored_lines, "FEWEST_LINES", lines),
        patch.object(checks, "FEWEST_ROWS", 1),
        capture_logs() as logged,
    ):
        yield
    assert "read_without_columns" not in [each["event"] for each in logged]


async def stored_from(store, batches, fewest_for_columns):
    """All that Redis then holds, and how many events were stored from columns, repeated and rejected."""
    await store.redis.delete(*set(await store.redis.keys()) - {keys.META.encode()}, "none")
    offsets, counts = Offsets(store, "log"), Counter()
    await offsets.begin(0, batches[0].start, [])
    with columns_from(fewest_for_columns):
        for batch in batches:
            for write in fetches.writes_of(fetches.read_batch(batch)):
                outcome = await store_batch(offsets, _Clock(), write)
                counts.update(duplicates=outcome.duplicates, rejected=len(outcome.rejects))
                for new in outcome.books.values():
                    assert _lines_of([*new.batches, *new.events]) == Counter(new.lines)
                    counts.update(in_columns=sum(map(len, new.batches)))
    for entity in await store.redis.hkeys(keys.HEADS):
        await _check_columns(store.redis, entity.decode())
    return await _held(store.redis), counts


async def compare_both_ways(store, seed, size):
    batches = untidy_fetches(seed, size)
    expected, singly = await stored_from(store, batches, sys.maxsize)
    held, counts = await stored_from(store, batches, 1)
    assert held.keys() == expected.keys(), seed
    for key, value in expected.items():
        assert held[key] == value, (seed, key)
    assert singly == counts - Counter(in_columns=counts["in_columns"]), seed
    load = b"".join(untidy_lines(seed, size // 2))
    with columns_from(sys.maxsize):
        stated = read_load(load)
    with columns_from(1):
        assert read_load(load) == stated, seed
    return counts


async def _fuzz(seeds):
    with tempfile.TemporaryDirectory() as directory, RedisServer(Path(directory)) as server:
        async with open_store(server.url) as store:
            print("alike:", sum([await compare_both_ways(store, seed, 1500) for seed in seeds], Counter()))


if __name__ == "__main__":
    asyncio.run(_fuzz(range(*map(int, sys.argv[1:]))))
