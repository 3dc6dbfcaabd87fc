"""The seeded fault run on Apache Kafka and Redis; docs/operator/faults.md describes it."""

import asyncio
import os
import time

import pytest

from core.engine.result import Status
from tests.faults.failover import redis_pair
from tests.faults.installation import installation
from tests.faults.mayhem import SHORT_RUN, WEIGHTS, Mayhem, plan
from tests.faults.records import read_records
from tests.faults.traffic import CARELESS, GROUP, MEMBERS, PUNCTUAL, Traffic
from tests.faults.verdict import (
    assert_holds_its_members,
    assert_one_notice_for_each_breach,
    assert_sound,
    notices_received,
)
from tests.support.service import solvwatch

FAULTS = int(os.environ.get("SOLVWATCH_TEST_FAULTS") or SHORT_RUN)
SEED = int(os.environ.get("SOLVWATCH_TEST_SEED") or 1)
SETTLE_SECONDS = 120 + FAULTS
# On a busy machine faults queue up, and no worker may get anything done until the last is over.
PATIENCE_SECONDS = 180 + 4 * FAULTS


@pytest.fixture
def redis(tmp_path):
    with redis_pair(tmp_path / "redis") as pair:
        yield pair


@pytest.fixture
def site(apache_kafka, redis, tmp_path):
    apache_kafka.reset_topics()
    with installation(tmp_path, apache_kafka.address, redis.url, mail=True) as site:
        for _ in range(3):
            site.worker()
        yield site


async def settled(site, traffic, operator):
    """Each entity's records once nothing is left to do, or as they are when the time is up."""

    def is_restated(records):
        last = records.latest_closes.get(traffic.days[-1])
        # Every event changes the last day, so its close has seen them all only after the last restatement.
        seen = {event.event_id for event in records.events_behind(last)} if last else set()
        return seen == due[records.entity]

    due = {entity: set(traffic.due_in_journal(entity)) for entity in traffic.books}
    deadline = time.monotonic() + SETTLE_SECONDS
    archive = next(worker.data_dir for worker in site.workers if worker.is_alive) / "archive"
    while True:
        found = [await read_records(site.redis, entity, archive) for entity in traffic.books]
        if all(is_restated(each) and not each.undelivered for each in found) or time.monotonic() > deadline:
            return found
        for records in filter(is_restated, found):
            if "held" in records.states.values():
                await operator.confirm_held(records.entity)
        site.clock.advance(minutes=2)  # a failed delivery waits in business time
        await asyncio.sleep(1)


async def run(site, traffic, mayhem):
    async with asyncio.TaskGroup() as tasks:
        background = [tasks.create_task(mayhem.supervise()), tasks.create_task(traffic.send())]
        await mayhem.all_in_service()
        await traffic.open_books()
        faults = tasks.create_task(mayhem.run(plan(SEED, FAULTS)))
        await traffic.pass_days(until=faults.done)
        async with asyncio.timeout(SETTLE_SECONDS):
            await traffic.all_acknowledged()
        await mayhem.all_in_service()
        found = await settled(site, traffic, mayhem.operator)
        for task in background:
            task.cancel()
    await asyncio.gather(*(worker.stop() for worker in site.workers if worker.is_alive))
    return found


@pytest.mark.kafka
@pytest.mark.timeout(400 + 8 * FAULTS)
async def test_no_fault_loses_or_repeats_an_event_a_close_or_a_notice(site, apache_kafka, redis, capsys):
    traffic, began = Traffic(site, SEED), time.monotonic()
    mayhem = Mayhem(site, apache_kafka, redis, traffic, SEED, PATIENCE_SECONDS)
    try:
        found = await run(site, traffic, mayhem)
    finally:
        print(f"Seed {SEED}; the workers' logs are in {site.clock.file.parent}", *mayhem.timeline, sep="\n")
    received = await notices_received(site, found)
    closes = [close for records in found for close in records.closes]
    issued = [notice["id"] for records in found for notice in records.standing_notices]
    cancelled = {id for records in found for id, state in records.states.items() if state == "cancelled"}
    with capsys.disabled():
        print(
            f"\nSeed {SEED}: {mayhem.counts.total()} faults in {time.monotonic() - began:.0f} s",
            *(f"{mayhem.counts[kind]:5} {kind.replace('_', ' ')}" for kind in WEIGHTS),
            f"{sum(len(records.events) for records in found)} events, {len(traffic.days)} days, "
            f"{len(closes)} revisions ({sum(close.revision > 1 for close in closes)} restatements), "
            f"{len(issued)} notices on {len(received)} channels, {len(cancelled)} cancelled, "
            f"{sum(ids.total() - len(ids) for ids in received.values())} deliveries repeated, "
            f"{sum(records.trimmed for records in found)} entries only in the archives",
            sep="\n",
        )

    assert mayhem.counts.keys() == WEIGHTS.keys()
    assert {Status.BREACH, Status.COMPLIANT} <= {close.status for close in closes}
    by_entity = {records.entity: records for records in found}
    assert_holds_its_members(by_entity[GROUP], [by_entity[member] for member in MEMBERS])
    for records in found:
        assert_sound(records, traffic)
        assert not records.undelivered
        is_punctual = records.entity in PUNCTUAL
        assert_one_notice_for_each_breach(records, traffic.days if is_punctual else traffic.days_down)
        if is_punctual and records.entity != CARELESS:
            assert {close.revision for close in records.closes} == {1}, records.entity
    assert cancelled
    for channel, ids in received.items():
        assert sorted(ids.keys() - cancelled if channel == "folder" else ids) == sorted(issued), channel
    for worker in site.workers:
        if worker.process:
            verified = await asyncio.to_thread(solvwatch, "verify", "--data-dir", worker.data_dir)
            assert verified.returncode == 0, verified.stdout + verified.stderr
