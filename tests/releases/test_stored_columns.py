"""Large entries and a checkpoint as each format stored them, and the migration that packs their columns."""

import asyncio
import signal
import subprocess
import sys
from itertools import count
from pathlib import Path

import pytest
from redis.asyncio import Redis
from redis.exceptions import OutOfMemoryError

from core.events import canonical
from core.events.columns.batch import Batch
from core.events.columns.packing import unpacked
from streams.closing.verifying import verify
from streams.store import checkpoints, journal, keys
from streams.store.history import whole_journal
from streams.store.server.connection import open_store
from streams.store.server.migrations import migrate
from tests.support.monitors import date
from tests.support.stored import LENDER, LOANS_IN_AN_ENTRY, lender_events, load_many_loans

HERE = Path(__file__).parent
FORMATS = sorted(HERE.glob("format-*"))
OWN = keys.EntityKeys(LENDER)
KILLED_AT_THE_SECOND_ENTRY = """
import asyncio, os, signal, sys
from streams.store.server import migrations
from streams.store.server.connection import open_store

steps = [lambda _: os.kill(os.getpid(), signal.SIGKILL), migrations.pack_lines]
migrations.pack_lines = lambda lines: steps.pop()(lines)
asyncio.run(open_store(sys.argv[1]).__aenter__())
"""


async def assert_large_entries_are_packed(store):
    head = await journal.head_of(store, LENDER)
    packed = [entry for entry in await whole_journal(store, LENDER, head.number) if entry.packed]
    assert len(packed) == await store.redis.hlen(OWN.columns) == 2
    for entry in packed:
        [loans], other_lines = unpacked(entry.packed)
        assert len(loans) == LOANS_IN_AN_ENTRY
        assert sorted([*map(canonical, loans.events()), *other_lines]) == sorted(entry.lines())


async def assert_the_book_is_whole(site):
    async with site.monitor() as monitor:
        await assert_large_entries_are_packed(monitor.store)
        assert (await monitor.status(LENDER)).requirement == 2 * 16_842
        closes = await monitor.closes(LENDER)
        assert [(close.revision, close.requirement) for close in closes] == [(1, 16_842)] * 8
        assert await monitor.seal(LENDER, date("2026-03-09")) == closes[-1]
        receipt = await monitor.submit(b"\n".join(lender_events()))
        assert (receipt.accepted, receipt.rejected) == (0, [])


async def state_of(redis):
    return {key: await redis.dump(key) for key in await redis.keys()}


async def restore(redis, state):
    await redis.flushall()
    for key, value in state.items():
        await redis.restore(key, 0, value)


@pytest.mark.parametrize("stored", FORMATS[1:], ids=lambda path: path.name)
async def test_stored_columns_and_a_checkpoint_open_whole(site, stored):
    await load_many_loans(site, stored)
    async with open_store(site.redis) as store:
        checkpoint = await checkpoints.read(store, LENDER)
    assert [len(unpacked(packed)[0][0]) for packed in checkpoint.packed] == [LOANS_IN_AN_ENTRY]
    await assert_the_book_is_whole(site)
    assert [(verdict.closes, verdict.faults) for verdict in verify(site.archive)] == [(8, [])]


async def test_a_process_that_is_killed_while_it_migrates_leaves_the_rest_to_the_next(site):
    await load_many_loans(site, HERE / "format-1")
    command = [sys.executable, "-c", KILLED_AT_THE_SECOND_ENTRY, site.redis]
    assert await asyncio.to_thread(subprocess.call, command) == -signal.SIGKILL
    async with Redis.from_url(site.redis) as redis:
        assert (await redis.hget(keys.META, "format"), await redis.hlen(OWN.columns)) == (b"1", 1)
    await assert_the_book_is_whole(site)
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]


class Failing(Redis):
    """Raises in place of one command, counted among those that write."""

    writes_left, error = 0, InterruptedError

    async def execute_command(self, name, *arguments, **options):
        if name in ("EVAL", "UNLINK"):
            self.writes_left -= 1
            if self.writes_left == -1:
                raise self.error
        return await super().execute_command(name, *arguments, **options)


async def test_the_migration_bears_an_interruption_at_each_write_and_two_workers_at_once(site):
    await load_many_loans(site, HERE / "format-1")
    async with Redis.from_url(site.redis) as redis, Failing.from_url(site.redis) as failing:
        released, journal_before = await state_of(redis), await redis.xrange(OWN.journal)
        assert OWN.checkpoint.encode() in released
        for writes in count():
            await restore(redis, released)
            failing.writes_left = writes
            try:
                await migrate(failing, 1)
                break
            except InterruptedError:
                assert await redis.hget(keys.META, "format") == b"1"
            await asyncio.gather(migrate(redis, 1), migrate(redis, 1))
            assert int(await redis.hget(keys.META, "format")) == keys.FORMAT
            assert await redis.xrange(OWN.journal) == journal_before
            assert set(await state_of(redis)) ^ set(released) == {
                OWN.checkpoint.encode(),
                OWN.columns.encode(),
            }
            assert await redis.hlen(OWN.columns) == 2
        assert writes == 4  # two entries, the checkpoint and the format
        async with open_store(site.redis) as store:
            await assert_large_entries_are_packed(store)

        await restore(redis, released)
        failing.writes_left, failing.error = 0, OutOfMemoryError
        await migrate(failing, 1)
        assert not await redis.exists(OWN.columns)
    async with open_store(site.redis) as store:
        entries = await whole_journal(store, LENDER, (await journal.head_of(store, LENDER)).number)
    batches = [each for entry in entries for each in entry.events() if isinstance(each, Batch)]
    assert sum(map(len, batches)) == 2 * LOANS_IN_AN_ENTRY
