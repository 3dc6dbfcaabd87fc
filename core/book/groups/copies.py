"""A member's events as events of its group."""

from collections.abc import Iterator
from functools import cache
from hashlib import blake2b
from typing import Any, get_args

from core.events.envelope import Event, Part
from core.events.fields import MAX_ID_LENGTH, Refers
from core.events.institution import Entity
from core.events.membership import COPY_PREFIX, SEPARATOR, Membership
from core.events.removal import Removal

SHARED_TYPES = frozenset({"country", "fx_rates", "price"})
"""Facts about the world. They keep their subject, so those of all members compete."""
HELD_TYPES = frozenset(
    {
        *("counterparty", "position", "trade", "valuation", "settlement", "outage", "rent"),
        *("fund", "basket", "securitisation", "protection", "protection_link"),
        *("netting_agreement", "netting_terms", "model_exposure"),
    }
)
"""A member's own business. What is in neither set, the group states for itself."""
_SHARED_IDS = frozenset({"instrument", "group", "entity"})


def about(event: Event) -> str:
    return event.of if type(event) is Removal else event.type


def origin_of(event: Event) -> str | None:
    """The member that an event in a group's book was copied from."""
    id = event.event_id
    return id[len(COPY_PREFIX) :].partition(SEPARATOR)[0] if id.startswith(COPY_PREFIX) else None


def id_in_group(member: str, id: str) -> str:
    full = f"{member}{SEPARATOR}{id}"
    if len(full) <= MAX_ID_LENGTH:
        return full
    digest = blake2b(full.encode(), digest_size=10).hexdigest()
    return full[: MAX_ID_LENGTH - len(digest)] + digest


def _envelope(event: Event, group: str) -> dict[str, Any]:
    return {"entity": group, "event_id": id_in_group(COPY_PREFIX + event.entity, event.event_id)}


def _leaves(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _leaves(argument)


def _is_members_id(mark: Any) -> bool:
    if isinstance(mark, Refers):
        return mark.names not in _SHARED_IDS
    return isinstance(mark, type) and issubclass(mark, Part) and bool(_naming_fields(mark))


@cache
def _naming_fields(model: type[Part]) -> tuple[str, ...]:
    """Those that hold one of the member's own ids, however deep."""
    return tuple(
        name
        for name, info in model.model_fields.items()
        if any(map(_is_members_id, [*info.metadata, *_leaves(info.annotation)]))
    )


def _renamed(member: str, value: Any) -> Any:
    if isinstance(value, Part):
        return value.model_copy(update=_renamed_fields(member, value))
    if isinstance(value, tuple):
        return tuple(_renamed(member, each) for each in value)
    return id_in_group(member, value)


def _renamed_fields(member: str, part: Part) -> dict[str, Any]:
    values = ((name, part.__dict__[name]) for name in _naming_fields(type(part)))
    return {name: _renamed(member, value) for name, value in values if value is not None}


def copy_for(group: str, event: Event) -> Event | None:
    """None for what the group states itself, and for a copy, so that no event travels twice."""
    subject, member = about(event), event.entity
    if (subject not in SHARED_TYPES and subject not in HELD_TYPES) or origin_of(event) is not None:
        return None
    changes = _envelope(event, group) | _renamed_fields(member, event)
    if subject in HELD_TYPES:
        changes["id"] = id_in_group(member, event.__dict__["id"])
    if event.type == "counterparty":
        changes["name"] = None  # so that erasing it at the member leaves none behind
    return event.model_copy(update=changes)


def membership_in(group: str, statement: Entity) -> Membership:
    return Membership(
        **_envelope(statement, group),
        at=statement.at,
        revision=statement.revision,
        type="membership",
        id=statement.entity,
        consents=group in (statement.consolidated_in or ()),
    )
