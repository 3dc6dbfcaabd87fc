"""What a load states about each entity, read as ingest reads any line."""

import io
from collections import defaultdict
from dataclasses import dataclass, field

from streams.basics.views import RejectedLine
from streams.ingest.reading import Fault, read_line

_MAX_FAULTS = 1000


@dataclass
class Stated:
    lines: list[bytes] = field(default_factory=list)
    numbers: dict[str, int] = field(default_factory=dict)
    """Each event id's last line in the load."""
    names: dict[str, tuple[str, str]] = field(default_factory=dict)
    """By event id, the key and value of a name that is kept apart."""


def read_load(body: bytes) -> tuple[dict[str, Stated], list[RejectedLine]]:
    by_entity: defaultdict[str, Stated] = defaultdict(Stated)
    faults: list[RejectedLine] = []
    for number, raw in enumerate(io.BytesIO(body), 1):
        if raw.isspace():
            continue
        line = read_line(number, raw.removesuffix(b"\n"))
        if isinstance(line, Fault):
            faults.append(RejectedLine(line=number, message=line.message))
            if len(faults) == _MAX_FAULTS:
                break
            continue
        stated = by_entity[line.event.entity]
        stated.lines.append(line.stored)
        stated.numbers[line.event.event_id] = number
        if line.name:
            stated.names[line.event.event_id] = line.name
    return dict(by_entity), faults
