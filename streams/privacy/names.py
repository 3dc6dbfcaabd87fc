"""Names of counterparties and positions. They lie apart from the journal, so erasure changes no record."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from core.answers.explanation.models import Line
from core.answers.explanation.names import NameKey, key_of
from core.events import Event
from core.events.columns.batch import Batch
from core.events.positions import Position
from core.events.reference import Counterparty
from streams.store import keys
from streams.store.server.connection import Store

ERASED = ""
"""Takes an erased name's place, so that a replay of its event is still a duplicate. No name is empty."""
_SEPARATOR = "\x1f"  # no id holds a control character


def name_key(counterparty: str, event_id: str) -> str:
    return f"{counterparty}{_SEPARATOR}{event_id}"


async def held_names(store: Store, entity: str, only: str | None = None) -> dict[str, dict[str, str]]:
    """Every name that is not erased, earlier ones too, by counterparty and key."""
    pattern = None if only is None else name_key(re.sub(r"[\\*?\[\]]", r"\\\g<0>", only), "*")
    found: dict[str, dict[str, str]] = {}
    async for field, value in store.redis.hscan_iter(keys.EntityKeys(entity).names, pattern, count=10_000):
        if (name := value.decode()) != ERASED:
            key = field.decode()
            found.setdefault(key.partition(_SEPARATOR)[0], {})[key] = name
    return found


def set_apart(event: Event) -> tuple[Event, tuple[str, str] | None]:
    """The event as the journal holds it, and the key and value of its name.

    A position's name is filed under its counterparty, whose erasure thus reaches it.
    """
    if type(event) is Counterparty:
        owner = event.id
    elif type(event) is Position and event.name:
        owner = event.counterparty or ""
    else:
        return event, None
    return event.model_copy(update={"name": None}), (name_key(owner, event.event_id), event.name or "")


def set_apart_in(batch: Batch, event_ids: Sequence[str]) -> tuple[Batch, list[tuple[str, str] | None]]:
    """As `set_apart`, for each row."""

    def texts(field: str) -> list[str]:
        return batch.texts(field).data.tolist() if field in batch.columns else [""] * len(batch)

    is_party = batch.model is Counterparty
    if not (is_party or (batch.model is Position and "name" in batch.columns)):
        return batch, [None] * len(batch)
    rows = zip(texts("id" if is_party else "counterparty"), event_ids, texts("name"), strict=True)
    names = [(name_key(owner, id), name) if name or is_party else None for owner, id, name in rows]
    nameless = {field: column for field, column in batch.columns.items() if field != "name"}
    return replace(batch, columns=nameless), names


def is_same_name(event: Event, name: str, held: str | None) -> bool:
    """Whether a repeated event agrees with the name held. A rebuild keeps no trace of a position's."""
    return held in (ERASED, name or None) or (held is None and type(event) is Position)


async def names_of_lines(store: Store, entity: str, lines: Iterable[Line]) -> dict[NameKey, str]:
    wanted = list({key for line in lines if (key := key_of(line))})
    if not wanted:
        return {}
    held = await store.redis.hmget(keys.EntityKeys(entity).names, [name_key(*key) for key in wanted])
    return {key: name.decode() for key, name in zip(wanted, held, strict=True) if name}


async def all_names(store: Store, entity: str) -> dict[NameKey, str]:
    return {
        (counterparty, key.partition(_SEPARATOR)[2]): name
        for counterparty, names in (await held_names(store, entity)).items()
        for key, name in names.items()
    }
