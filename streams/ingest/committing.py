"""Stores a batch exactly once, whoever else reads the same partition."""

import asyncio

from streams.basics.clock import Clock
from streams.ingest.fetches import ReadBatch
from streams.ingest.load_records import Ending, Part, Undoing
from streams.ingest.loads.applying import outcome_of
from streams.ingest.sorting import Known, look_up_known, sort_out
from streams.kafka.topics import Topics
from streams.store.batches import Answer, Outcome, commit
from streams.store.journal import trimmed_through
from streams.store.loads import keep_parts
from streams.store.offsets import Offsets


async def store_batch(offsets: Offsets, clock: Clock, batch: ReadBatch) -> Outcome | None:
    """What this call stored. None if Redis is behind the batch's start, so that the feed must go back."""
    store, partition = offsets.store, batch.partition
    # Most batches hold only new events, so their ids are looked up only once the write says otherwise.
    expected, known = batch.start, dict[str, Known]()
    for entity in {each.batch.entity for each in batch.rows}:
        if not known and await trimmed_through(store, entity):  # the write would say so
            known = await look_up_known(store, batch)
    while expected < batch.end:
        now = clock.now()
        rest = batch.between(expected, batch.end)
        readings, topic = rest.readings, Topics(store.prefix).events
        await keep_parts(store, dict(each.load for each in readings if isinstance(each.load, Part)))
        if readings and isinstance(step := readings[0].load, Ending | Undoing):
            outcome = await outcome_of(store, step, readings[0].receipt, now)
        elif rest.rows:
            outcome = await asyncio.to_thread(sort_out, topic, rest, known, now)
        else:
            outcome = sort_out(topic, rest, known, now)
        answer = await commit(store, offsets.field(partition), expected, batch.end, outcome, now)
        if answer is Answer.STORED:
            return outcome
        if answer is Answer.KNOWN:
            known = await look_up_known(store, rest)
            continue
        expected = (await offsets.read([partition])).get(partition, -1)
        if expected < batch.start:
            return None
    return Outcome()
