"""Kafka's record batches, opened within limits. aiokafka's consumer would inflate or retry any of them."""

import gzip
import io
import struct
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import cramjam
import numpy as np
from aiokafka.record.memory_records import MemoryRecords

from core.basics.language import Phrase
from streams.basics.errors import Unavailable
from streams.store.offsets import Anchor

MAX_UNPACKED_BYTES = 32 * 2**20
MAX_RECORDS = 200_000
# Past either of these, the rest of an answer is left for the next fetch.
_ENOUGH_BYTES = 4 * 2**20
_ENOUGH_RECORDS = 20_000

_FRAME = struct.Struct(">qi")
_HEADER = struct.Struct(">q8xbIhi8xqq6xi")
_CODEC, _TRANSACTIONAL, _CONTROL = 0x07, 0x10, 0x20
_GZIP, _SNAPPY, _LZ4, _ZSTD = 1, 2, 3, 4
_SNAPPY_IN_BLOCKS = b"\x82SNAPPY\x00"


class _Unreadable(Exception):
    pass


class Record(NamedTuple):
    offset: int
    value: bytes | None
    headers: Sequence[tuple[str, bytes | None]]


@dataclass(frozen=True)
class Packed:
    raw: bytes
    first: int
    last: int
    attributes: int
    producer: int
    count: int
    anchor: Anchor


@dataclass
class Unpacked:
    end: int
    anchor: Anchor | None = None
    records: list[Record] = field(default_factory=list)
    unreadable: list[tuple[Anchor, Phrase]] = field(default_factory=list)


def split(data: bytes) -> Iterator[Packed]:
    """The whole batches of an answer, whose last one may be cut off."""
    at = 0
    while at + _HEADER.size <= len(data):
        first, version, checksum, attributes, span, time, producer, count = _HEADER.unpack_from(data, at)
        end = at + _FRAME.size + _FRAME.unpack_from(data, at)[1]
        if version != 2 or end < at + _HEADER.size:
            raise Unavailable(f"the topic holds something else than a batch of format 2 at offset {first}")
        if end > len(data):
            return
        anchor = Anchor(first, f"{checksum:08x}{time:x}")
        yield Packed(data[at:end], first, first + span, attributes, producer, count, anchor)
        at = end


def _snappy_size(body: bytes) -> int:
    if not body.startswith(_SNAPPY_IN_BLOCKS):
        return cramjam.snappy.decompress_raw_len(body)
    blocks, size = io.BytesIO(body[16:]), 0
    while length := blocks.read(4):
        size += cramjam.snappy.decompress_raw_len(blocks.read(int.from_bytes(length)))
    return size


def _size(batch: Packed) -> int:
    """Decompressed, found without holding more than the limit. Past the limit, it may raise instead."""
    body, codec = batch.raw[_HEADER.size :], batch.attributes & _CODEC
    if codec == _GZIP:
        with gzip.GzipFile(fileobj=io.BytesIO(body)) as stream:
            return len(stream.read(MAX_UNPACKED_BYTES + 1))
    if codec == _SNAPPY:
        return _snappy_size(body)
    if codec in (_LZ4, _ZSTD):
        room = np.empty(MAX_UNPACKED_BYTES + 1, np.uint8).data
        return (cramjam.lz4.decompress_into if codec == _LZ4 else cramjam.zstd.decompress_into)(body, room)
    return len(body)


def _open(batch: Packed) -> tuple[list[Record], int]:
    if batch.count > MAX_RECORDS:
        raise _Unreadable(Phrase("holds more than {max_records:,} records", max_records=MAX_RECORDS))
    too_large = Phrase(
        "is larger than {max_unpacked_bytes} MiB when decompressed",
        max_unpacked_bytes=MAX_UNPACKED_BYTES >> 20,
    )
    try:
        if (size := _size(batch)) <= MAX_UNPACKED_BYTES:
            records = MemoryRecords(batch.raw).next_batch()
            return [Record(each.offset, each.value, each.headers) for each in records], size
    except MemoryError:
        raise
    except Exception as error:  # each codec has errors of its own
        raise _Unreadable(
            Phrase(
                "cannot be decoded ({name}), or {too_large}", name=type(error).__name__, too_large=too_large
            )
        ) from None
    raise _Unreadable(too_large)


def unpack(start: int, data: bytes, aborted: Iterable[tuple[int, int]]) -> Unpacked:
    """The committed records from `start` on. `aborted` has each such transaction's producer and start."""
    found, size = Unpacked(start), 0
    ahead = sorted(aborted, key=lambda transaction: -transaction[1])
    aborting: set[int] = set()
    for batch in split(data):
        while ahead and ahead[-1][1] <= batch.first:
            aborting.add(ahead.pop()[0])
        if not MemoryRecords(batch.raw).next_batch().validate_crc():
            # Its own word on where it ends cannot be trusted, so only one offset is passed.
            found.unreadable.append((batch.anchor, Phrase("fails its checksum")))
            found.end, found.anchor = max(found.end, batch.first) + 1, batch.anchor
            continue
        if batch.attributes & _CONTROL:
            aborting.discard(batch.producer)
        elif batch.last >= start and not (batch.attributes & _TRANSACTIONAL and batch.producer in aborting):
            try:
                records, opened = _open(batch)
            except _Unreadable as cause:
                found.unreadable.append((batch.anchor, Phrase.of(cause)))
                opened = _ENOUGH_BYTES
            else:
                found.records += [record for record in records if record.offset >= start]
            size += opened
        if batch.last >= start:
            found.end, found.anchor = batch.last + 1, batch.anchor
        if size >= _ENOUGH_BYTES or len(found.records) >= _ENOUGH_RECORDS:
            break
    return found
