"""A fetch as rows in columns, where it is large enough for that, and all its other lines one by one."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from streams.ingest.columns import rows_in
from streams.ingest.load_records import Part
from streams.ingest.reading import Reading, event_lines, is_one_event, read_record
from streams.ingest.rows import LINE_BITS, Rows, between, place_of, places_of, without
from streams.kafka.feed import Batch
from streams.kafka.unpacking import Record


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
        return replace(self, rows=rows, readings=_readings(self.records, rows))


def _readings(records: Sequence[Record], rows: Sequence[Rows]) -> list[Reading]:
    places = places_of(rows)
    with_rows, in_columns = set((places >> LINE_BITS).tolist()), set(places.tolist())
    return [
        read_record(record, in_columns)
        for record in records
        if record.offset not in with_rows or not is_one_event(record)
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


def _rows(records: Sequence[Record]) -> list[Rows]:
    """No two of an entity have one event id."""
    lines, places = [], []
    for record in records:
        if record.value and is_one_event(record):
            lines.append(record.value.removesuffix(b"\n"))
            places.append(place_of(record.offset, 1))
            continue
        for number, line in event_lines(record):
            lines.append(line)
            places.append(place_of(record.offset, number))
    rows = rows_in(lines, places)
    return without(rows, _repeated(rows))


def read_batch(batch: Batch) -> ReadBatch:
    rows = _rows(batch.records)
    readings = _readings(batch.records, rows)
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
