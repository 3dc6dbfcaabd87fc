"""Kafka's consumer group divides partitions and entities among the workers."""

import asyncio
from contextlib import AsyncExitStack

import pytest
from aiokafka.admin import NewPartitions
from aiokafka.coordinator.protocol import ConsumerProtocol

from streams.archive.archivist import Archivist
from streams.archive.folders import Folder
from streams.kafka.group import home_partition
from streams.kafka.topics import EVENTS
from streams.store import keys
from streams.store.leases import Holder, LeaseLost, Write
from tests.support.books import Books
from tests.support.monitors import eventually

# Between them they have every home among four and among five partitions.
ENTITIES = sorted({next(f"eg-{n}" for n in range(99) if home_partition(f"eg-{n}", of) == home)
                   for of in (4, 5) for home in range(of)})  # fmt: skip


def assessed_by(monitor):
    return set(monitor._worker.roster.assessed)


def test_a_new_partition_takes_entities_only_for_itself():
    moves = [(home_partition(f"eg-{n}", 4), home_partition(f"eg-{n}", 5)) for n in range(200)]
    assert {after for before, after in moves if before != after} == {4}


async def test_without_the_groups_say_a_lease_moves_only_if_its_holder_does_not_answer(site):
    async with site.monitor() as monitor:
        holder, other = Holder(monitor.store, "folder"), Holder(monitor.store, "folder")
        lease = await holder.acquire("eg", patience=60)
        assert await other.archived_by_others() == {"eg"}
        assert not await holder.archived_by_others()
        assert not await Holder(monitor.store, "elsewhere").archived_by_others()

        assert not await other.acquire("eg", patience=0.01)
        await asyncio.sleep(0.02)
        await holder.answer_knocks({"eg"})
        assert not await other.acquire("eg", patience=0.01)
        await asyncio.sleep(0.02)
        assert await other.acquire("eg", patience=0.01)
        with pytest.raises(LeaseLost):
            await lease.commit(Write())


@pytest.mark.kafka
@pytest.mark.timeout(400)
async def test_the_group_divides_the_work_and_a_dead_broker_leaves_no_entity_alone(
    site, apache_kafka, monkeypatch
):
    copies, copy = set(), Archivist.copy

    async def noted_copy(archivist, entity):
        copies.add((archivist, entity))
        await copy(archivist, entity)

    async def ask(question):
        return await asyncio.to_thread(apache_kafka.administer, question)

    async def is_divided(monitors, partitions):
        (answer,) = await ask(lambda admin: admin.describe_consumer_groups([group]))
        _, _, state, _, _, members, *_ = answer.groups[0]
        if state != "Stable":
            return False
        shown = [
            {place.partition for place in ConsumerProtocol.ASSIGNMENT.decode(member[-1]).partitions()}
            for member in members
        ]
        read = [monitor._worker.feed.partitions for monitor in monitors]
        due = [{each for each in ENTITIES if home_partition(each, partitions) in ours} for ours in read]
        return (
            sorted(map(sorted, shown)) == sorted(map(sorted, read))
            and sorted(each for ours in read for each in ours) == list(range(partitions))
            and due == list(map(assessed_by, monitors))
        )

    async def has_no_lag():
        committed = await ask(lambda admin: admin.list_consumer_group_offsets(group))
        ends = await first._cluster.end_offsets()
        return {place.partition: at.offset for place, at in committed.items()} == ends

    async def is_archived(entity):
        head = Folder.of(site.archive, entity).head()
        return head and head.id.encode() == await first.store.redis.hget(keys.HEADS, entity)

    books = [Books(entity) for entity in ENTITIES]
    async with site.monitor() as first, AsyncExitStack() as staff:
        group = f"solvwatch-{first.store.id}"
        await first.submit(b"\n".join(each.news() for each in books))
        await eventually(lambda: is_divided([first], 4), 90)
        second = await staff.enter_async_context(site.monitor())
        await eventually(lambda: is_divided([first, second], 4), 90)
        await ask(lambda admin: admin.create_partitions({EVENTS: NewPartitions(5)}))
        await eventually(lambda: is_divided([first, second], 5), 90)

        monkeypatch.setattr(Archivist, "copy", noted_copy)
        await first.submit(b"\n".join(each.position("till", "cash", "1").news() for each in books))
        for entity in ENTITIES:
            await eventually(lambda entity=entity: is_archived(entity))
        await eventually(has_no_lag, 90)
        assert copies == {
            (each._worker._resources.archivist, entity)
            for each in (first, second)
            for entity in assessed_by(each)
        }

        apache_kafka.kill()
        # As if it had died: its leases stay behind.
        monkeypatch.setattr(second._worker.roster.holder, "release_all", lambda: asyncio.sleep(0))
        await staff.aclose()
        await eventually(lambda: assessed_by(first) == set(ENTITIES), 90)
        await asyncio.to_thread(apache_kafka.start)
        await eventually(lambda: is_divided([first], 5), 90)
