"""A fetch as rows in columns, where it is large enough for that, and all its other lines one by one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress
from operator import not_

from streams.ingest.columns import rows_in
from streams.ingest.load_records import Part
from streams.ingest.reading import Reading, event_lines, is_one_event, read_record
from streams.ingest.rows import LINE_BITS, Rows, between, place_of, places_of, without
from streams.kafka.feed import Batch
from streams.kafka.unpacking import Record

_SHORTEST_ROW = 64
"""In bytes. A flood of shorter lines is not held in memory for the columns to refuse."""


@dataclass(frozen=True)
class ReadBatch:
    partition: int
    start: int
    end: int
    readings: list[Reading]
    """Of the records that have more to them than rows."""
    rows: Sequence[Rows] = ()
    records: Sequence[Record] = ()
    """Kept as long as there are rows, any of which may yet have to be read on its own."""

    def between(self, start: int, end: int) -> "ReadBatch":
        if (start, end) == (self.start, self.end):
            return self
        readings = [each for each in self.readings if start <= each.offset < end]
        rows = between(self.rows, start, end)
        records = [each for each in self.records if start <= each.offset < end] if rows else []
        return ReadBatch(self.partition, start, end, readings, rows, records)

    def singling_out(self, ids: Mapping[str, set[str]]) -> "ReadBatch":
        """With the rows that have one of their entity's `ids` read one by one."""
        rows = without(self.rows, ids)
        if sum(len(each.ids) for each in rows) == sum(len(each.ids) for each in self.rows):
            return self
        readings = _readings(self.records, map(is_one_event, self.records), rows)
        return replace(self, rows=rows, readings=readings)


def _readings(records: Sequence[Record], are_single: Iterable[bool], rows: Sequence[Rows]) -> list[Reading]:
    places = places_of(rows)
    with_rows, in_columns = set((places >> LINE_BITS).tolist()), set(places.tolist())
    return [
        read_record(record, in_columns)
        for record, is_single in zip(records, are_single, strict=True)
        if not (is_single and record.offset in with_rows)
    ]


def _repeated(rows: Sequence[Rows]) -> dict[str, set[str]]:
    ids = defaultdict[str, list[str]](list)
    for each in rows:
        ids[each.batch.entity] += each.ids
    return {
        entity: {id for id, count in Counter(own).items() if count > 1}
        for entity, own in ids.items()
        if len(set(own)) < len(own)
    }


def _rows(records: Sequence[Record], are_single: Sequence[bool]) -> list[Rows]:
    """No two of an entity have one event id."""
    singles = list(compress(records, are_single))
    lines = [(record.value or b"").removesuffix(b"\n") for record in singles]
    places = [record.offset << LINE_BITS | 1 for record in singles]
    for record in compress(records, map(not_, are_single)):
        for number, line in event_lines(record):
            if len(line) >= _SHORTEST_ROW:
                lines.append(line)
                places.append(place_of(record.offset, number))
    rows = rows_in(lines, places)
    return without(rows, _repeated(rows))


def read_batch(batch: Batch) -> ReadBatch:
    are_single = list(map(is_one_event, batch.records))
    rows = _rows(batch.records, are_single)
    readings = _readings(batch.records, are_single, rows)
    return ReadBatch(batch.partition, batch.start, batch.end, readings, rows, batch.records if rows else ())


def writes_of(batch: ReadBatch) -> Iterator[ReadBatch]:
    """The end of a load, and an undo, build on all that came before, so each is a write of its own."""
    start = batch.start
    for reading in batch.readings:
        if reading.load and not isinstance(reading.load, Part):
            if start < reading.offset:
                yield batch.between(start, reading.offset)
            start = reading.offset + 1
            yield ReadBatch(batch.partition, reading.offset, start, [reading])
    if start < batch.end:
        yield batch.between(start, batch.end)
