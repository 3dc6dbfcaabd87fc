"""What a row's cells state, by the path of each field, and the event's fields that come of it."""

from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events import Event
from solvwatch.files.tables.headers import Target, target_of
from solvwatch.files.tables.layout import BadRow

Stated = dict[tuple[str | int, ...], Any]


def type_name(model: type[Event]) -> str:
    target = target_of(model, "type")
    assert target is not None
    return target.shape.choices[0]


def unstated_target(model: type[Event], header: str, stated: Stated) -> Target:
    target = target_of(model, header)
    if target is None:
        raise Refused(
            Phrase(
                "type {model} has no such field; empty the cell, or state the row's type",
                model=type_name(model),
            )
        )
    if target.path in stated:
        raise Refused(Phrase("another column of this row already states {field}", field=target.field))
    return target


def nested(stated: Stated) -> Any:
    """Paths to objects; numbered parts become a list in their order."""
    if () in stated:
        if len(stated) > 1:
            raise BadRow(Phrase("a field is stated both in one cell and in parts"))
        return stated[()]
    parts: dict[str | int, Stated] = {}
    for path, value in stated.items():
        parts.setdefault(path[0], {})[path[1:]] = value
    if parts and all(isinstance(step, int) for step in parts):
        return [nested(parts[step]) for step in sorted(parts)]
    return {step: nested(part) for step, part in parts.items()}
