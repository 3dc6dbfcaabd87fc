"""Batches that a broker would not accept, or only after damage to its disk."""

import struct

import pytest
from aiokafka.record.default_records import DefaultRecordBatchBuilder
from aiokafka.record.util import calc_crc32c

from streams.kafka.unpacking import MAX_UNPACKED_BYTES, unpack

CODECS = {"gzip": 1, "snappy": 2, "lz4": 3, "zstd": 4}


def batch(offset, value, codec=0):
    builder = DefaultRecordBatchBuilder(2, codec, False, -1, -1, -1, 2 * MAX_UNPACKED_BYTES)
    builder.append(0, 1, None, value, [])
    return struct.pack(">q", offset) + bytes(builder.build())[8:]


def damaged(raw, with_fitting_checksum):
    raw = raw[:61] + b"\xff" * (len(raw) - 61)
    return raw[:17] + struct.pack(">I", calc_crc32c(raw[21:])) + raw[21:] if with_fitting_checksum else raw


def read_all(*batches):
    values, causes, start = [], [], 0
    while start < len(batches):
        found = unpack(start, b"".join(batches[start:]), [])
        assert found.end > start
        values += [record.value for record in found.records]
        causes += [(anchor.offset, cause) for anchor, cause in found.unreadable]
        start = found.end
    return values, causes


@pytest.mark.parametrize("codec", CODECS)
def test_a_batch_that_inflates_past_the_limit_is_named_and_passed(codec):
    large = batch(1, b" " * MAX_UNPACKED_BYTES, CODECS[codec])
    values, [(offset, cause)] = read_all(batch(0, b"a" * 999, CODECS[codec]), large, batch(2, b"c"))
    assert (values, offset) == ([b"a" * 999, b"c"], 1)
    assert "32 MiB" in cause


@pytest.mark.parametrize("codec", CODECS)
@pytest.mark.parametrize(("fitting", "expected"), [(False, "checksum"), (True, "cannot be decoded")])
def test_a_damaged_batch_is_named_and_passed(codec, fitting, expected):
    values, [(offset, cause)] = read_all(
        damaged(batch(0, b"a" * 999, CODECS[codec]), fitting), batch(1, b"b")
    )
    assert (values, offset) == ([b"b"], 0)
    assert expected in cause


def test_a_batch_that_the_answer_cuts_off_is_left_for_the_next_fetch():
    found = unpack(0, batch(0, b"a") + batch(1, b"b" * 99)[:-1], [])
    assert (found.end, len(found.records), found.unreadable) == (1, 1, [])
