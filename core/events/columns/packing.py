"""Batches as bytes that load without parsing an event. They are derived: the events' text is the authority.

Beneath a mark, a checksum and zstd lie sections, each after its length: a header in JSON, the lines that
are in no batch, and for each batch its places and its columns.
"""

import datetime as dt
import struct
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np
from cramjam import DecompressionError, zstd
from pydantic_core import from_json, to_json

from core.basics.exact import Array
from core.events.columns.batch import Batch, Cents, Coded, Texts, Values
from core.events.columns.forms import FieldForm, Form, forms_of
from core.events.columns.shapes import COLUMNAR
from core.events.envelope import Event
from core.events.parsing import parse_event

_MARK = b"swc1"
"""A change of the layout, or of what a model makes of a stored line, needs another."""
_HEAD = struct.Struct("<4sI")
_LENGTH = struct.Struct("<Q")
_READERS: dict[str, Callable[[str], Any]] = {
    "date": dt.date.fromisoformat,
    "datetime": dt.datetime.fromisoformat,
}


class Unreadable(ValueError):
    """Damaged, or packed for other models. Read the text instead."""


def pack(batches: Iterable[Batch], other_lines: Iterable[bytes]) -> bytes:
    header, sections = [], [b"\n".join(other_lines)]
    for batch in filter(len, batches):
        stated = {field: column for field, column in batch.columns.items() if column.stated().any()}
        forms = forms_of(batch.model)
        header.append([batch.type, batch.entity, {field: forms[field].form.name for field in stated}])
        sections.append(_planes(np.diff(batch.places, prepend=0), "<i8"))
        for column in stated.values():
            sections += _sections_of(column)
    content = b"".join(_LENGTH.pack(len(each)) + each for each in (to_json(header), *sections))
    compressed = bytes(zstd.compress(content, level=1))
    return _HEAD.pack(_MARK, zlib.crc32(compressed)) + compressed


def unpack(packed: bytes) -> Iterator[Event | Batch]:
    """Raises `Unreadable` when called, and so before anything is taken."""
    batches, other_lines = unpacked(packed)
    return chain(batches, map(parse_event, other_lines))


def unpacked(packed: bytes) -> tuple[list[Batch], list[bytes]]:
    """What `pack` was given."""
    sections = _sections_in(packed)
    header, other_lines = from_json(next(sections)), next(sections)
    batches = [_batch(type, entity, fields, sections) for type, entity, fields in header]
    return batches, other_lines.split(b"\n") if other_lines else []


def other_lines_in(packed: bytes) -> list[bytes]:
    """Without the work of loading the batches."""
    sections = _sections_in(packed)
    next(sections)
    return list(filter(None, next(sections).split(b"\n")))


def _sections_in(packed: bytes) -> Iterator[bytes]:
    compressed = memoryview(packed)[_HEAD.size :]
    if packed[: _HEAD.size] != _HEAD.pack(_MARK, zlib.crc32(compressed)):
        raise Unreadable
    try:
        content = memoryview(zstd.decompress(compressed))
    except DecompressionError:
        raise Unreadable from None
    start = 0
    while start < len(content):
        end = start + _LENGTH.size + _LENGTH.unpack_from(content, start)[0]
        yield bytes(content[start + _LENGTH.size : end])
        start = end
    raise Unreadable


def _planes(numbers: Array, dtype: str) -> bytes:
    """The first byte of each number, then the second: most are zero, and so they compress."""
    return numbers.astype(dtype).view(np.uint8).reshape(len(numbers), -1).T.tobytes()


def _numbers(planes: bytes, dtype: str) -> Array:
    size = np.dtype(dtype).itemsize
    return np.frombuffer(planes, np.uint8).reshape(size, -1).T.copy().view(dtype).ravel()


def _sections_of(column: Values) -> list[bytes]:
    match column:
        case Texts():
            return [to_json(column.data.tolist())]
        case Cents():
            return [_planes(column.data, "<i8")]
        case Coded():
            is_used = np.bincount(column.data, minlength=1) > 0
            is_used[0] = True
            texts = [_text_of(column.values[code]) for code in np.flatnonzero(is_used)[1:].tolist()]
            return [_planes((is_used.cumsum() - 1).take(column.data), "<i4"), to_json(texts)]


def _text_of(value: Any) -> str:
    if isinstance(value, dt.date):
        return value.isoformat()
    if isinstance(value, str):
        return str.__str__(value)
    return str(value).lower() if isinstance(value, int) else format(value, "f")


def _batch(type: str, entity: str, fields: dict[str, str], sections: Iterator[bytes]) -> Batch:
    forms = forms_of(COLUMNAR[type]) if type in COLUMNAR else {}
    if any(field not in forms or forms[field].form.name != form for field, form in fields.items()):
        raise Unreadable
    places = _numbers(next(sections), "<i8").cumsum()
    return Batch(COLUMNAR[type], entity, places, {field: _column(forms[field], sections) for field in fields})


def _column(field: FieldForm, sections: Iterator[bytes]) -> Values:
    match field.form:
        case Form.TEXT:
            return Texts.of(from_json(next(sections), cache_strings=False))
        case Form.CENTS:
            return Cents(_numbers(next(sections), "<i8"))
        case Form.CODED:
            codes = _numbers(next(sections), "<i4")
            read = _READERS.get(field.rules["type"], field.read_again)
            values = tuple(map(read, from_json(next(sections))))
            if None in values:
                raise Unreadable
            return Coded(codes.astype(np.int16) if len(values) < 2**15 else codes, (None, *values))
