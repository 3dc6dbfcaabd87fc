"""What a load states about each entity, read as ingest reads any line."""

import io
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, repeat

from streams.basics.views import RejectedLine
from streams.ingest.columns import LINES_AT_ONCE, rows_in
from streams.ingest.reading import Fault, read_line

_MAX_FAULTS = 1000

_Good = tuple[str, str, bytes, tuple[str, str] | None]
"""Entity, event id, stored line and name."""


@dataclass
class Stated:
    lines: list[bytes] = field(default_factory=list)
    numbers: dict[str, int] = field(default_factory=dict)
    """Each event id's last line in the load."""
    names: dict[str, tuple[str, str]] = field(default_factory=dict)
    """By event id, the key and value of a name that is kept apart."""


def _read_alone(number: int, raw: bytes) -> _Good | Fault:
    line = read_line(number, raw)
    if isinstance(line, Fault):
        return line
    return line.event.entity, line.event.event_id, line.stored, line.name


def _read(body: bytes) -> Iterator[tuple[int, _Good | Fault]]:
    numbered = (each for each in enumerate(io.BytesIO(body), 1) if not each[1].isspace())
    while lines := {number: raw.removesuffix(b"\n") for number, raw in islice(numbered, LINES_AT_ONCE)}:
        good: dict[int, _Good] = {}
        for rows in rows_in(list(lines.values()), list(lines)):
            read = zip(repeat(rows.batch.entity), rows.ids, rows.stored, rows.names)
            good.update(zip(rows.batch.places.tolist(), read, strict=True))
        yield from ((number, good.get(number) or _read_alone(number, raw)) for number, raw in lines.items())


def read_load(body: bytes) -> tuple[dict[str, Stated], list[RejectedLine]]:
    by_entity: defaultdict[str, Stated] = defaultdict(Stated)
    faults: list[RejectedLine] = []
    for number, line in _read(body):
        if isinstance(line, Fault):
            faults.append(RejectedLine(line=number, message=line.message))
            if len(faults) == _MAX_FAULTS:
                break
            continue
        entity, event_id, stored, name = line
        stated = by_entity[entity]
        stated.lines.append(stored)
        stated.numbers[event_id] = number
        if name:
            stated.names[event_id] = name
    return dict(by_entity), faults
