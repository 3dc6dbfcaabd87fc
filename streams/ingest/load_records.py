"""A load on the topic: any number of parts, and then the one record that makes it count."""

import re
from typing import Annotated, NamedTuple

from pydantic import Field, StringConstraints, TypeAdapter, ValidationError

from core.basics.value import Value

_TOKEN = "[0-9a-f]{32}"
_END = b"end"
MAX_PARTS = 4000

PartName = Annotated[str, StringConstraints(pattern=f"^{_TOKEN}$")]
_LoadId = Annotated[str, StringConstraints(pattern="^[0-9a-f]{12}$")]


class Part(NamedTuple):
    name: str
    content: bytes


class Ending(Value):
    load: _LoadId
    draft: list[PartName]
    events: list[PartName] = Field(max_length=MAX_PARTS)


class Undoing(Value):
    undo: _LoadId
    entity: str
    by: str | None


_ORDER: TypeAdapter[Ending | Undoing] = TypeAdapter(Ending | Undoing)


def header_and_value(step: Part | Ending | Undoing) -> tuple[bytes, bytes]:
    if isinstance(step, Part):
        return step.name.encode(), step.content
    return _END, step.model_dump_json().encode()


def read_step(header: bytes, value: bytes) -> Part | Ending | Undoing | None:
    if header != _END:
        return Part(header.decode(), value) if re.fullmatch(_TOKEN.encode(), header) else None
    try:
        return _ORDER.validate_json(value)
    except ValidationError:
        return None
