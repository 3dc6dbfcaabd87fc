"""Stores a batch exactly once, whoever else reads the same partition."""

import asyncio
from collections.abc import Iterator
from dataclasses import dataclass

from streams.basics.clock import Clock
from streams.ingest.load_records import Ending, Part, Undoing
from streams.ingest.loads.applying import outcome_of
from streams.ingest.reading import Reading, read_record
from streams.ingest.sorting import Known, look_up_known, sort_out
from streams.kafka.feed import Batch
from streams.kafka.topics import Topics
from streams.store.batches import Answer, Outcome, commit
from streams.store.loads import keep_parts
from streams.store.offsets import Offsets


@dataclass(frozen=True)
class ReadBatch:
    partition: int
    start: int
    end: int
    readings: list[Reading]


async def read_batch(batch: Batch) -> ReadBatch:
    readings = await asyncio.to_thread(lambda: [read_record(record) for record in batch.records])
    return ReadBatch(batch.partition, batch.start, batch.end, readings)


def writes_of(batch: ReadBatch) -> Iterator[ReadBatch]:
    """The end of a load, and an undo, build on all that came before, so each is a write of its own."""
    start, first = batch.start, 0
    for place, reading in enumerate(batch.readings):
        if reading.load and not isinstance(reading.load, Part):
            if start < reading.offset:
                yield ReadBatch(batch.partition, start, reading.offset, batch.readings[first:place])
            start, first = reading.offset + 1, place + 1
            yield ReadBatch(batch.partition, reading.offset, start, [reading])
    if start < batch.end:
        yield ReadBatch(batch.partition, start, batch.end, batch.readings[first:])


async def store_batch(offsets: Offsets, clock: Clock, batch: ReadBatch) -> Outcome | None:
    """What this call stored. None if Redis is behind the batch's start, so that the feed must go back."""
    store, partition = offsets.store, batch.partition
    # Most batches hold only new events, so their ids are looked up only once the write says otherwise.
    expected, known = batch.start, dict[str, Known]()
    while expected < batch.end:
        now = clock.now()
        readings = [each for each in batch.readings if each.offset >= expected]
        await keep_parts(store, dict(each.load for each in readings if isinstance(each.load, Part)))
        if readings and isinstance(step := readings[0].load, Ending | Undoing):
            outcome = await outcome_of(store, step, readings[0].receipt, now)
        else:
            outcome = sort_out(Topics(store.prefix).events, partition, readings, known, now)
        answer = await commit(store, offsets.field(partition), expected, batch.end, outcome, now)
        if answer is Answer.STORED:
            return outcome
        if answer is Answer.KNOWN:
            known = await look_up_known(store, readings)
            continue
        expected = (await offsets.read([partition])).get(partition, -1)
        if expected < batch.start:
            return None
    return Outcome()
