"""An entity's preferences. Every change stays, in Redis and in the journal."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from alerts.basics.preferences import PreferenceChange, Preferences
from alerts.channels import Channel
from alerts.channels.recipients import addressed
from streams.store import keys
from streams.store.entries import Entry, EntryKind
from streams.store.leases import Write
from streams.store.server.connection import Store
from streams.store.statements import state


async def changes(store: Store, entity: str) -> list[PreferenceChange]:
    """Oldest first."""
    held = await store.redis.hvals(keys.EntityKeys(entity).preferences)
    return sorted(map(PreferenceChange.model_validate_json, held), key=lambda change: change.number)


def standing(made: Sequence[PreferenceChange]) -> Preferences:
    return made[-1].preferences if made else Preferences()


async def read(store: Store, entity: str) -> Preferences:
    return standing(await changes(store, entity))


async def channels_of(store: Store, entity: str, channels: Sequence[Channel]) -> list[Channel]:
    recipients = (await read(store, entity)).recipients
    return [addressed(channel, recipients) for channel in channels]


async def change(
    store: Store, entity: str, fields: Mapping[str, Any], by: str | None, now: dt.datetime
) -> list[PreferenceChange]:
    """What changes nothing is not recorded."""
    key = keys.EntityKeys(entity).preferences
    while True:
        made = await changes(store, entity)
        wanted = Preferences.model_validate(dict(standing(made)) | dict(fields))
        if wanted == standing(made):
            return made
        body = PreferenceChange(number=len(made) + 1, by=by, at=now, preferences=wanted).stored()
        await state(store, entity, key, str(len(made) + 1), None, body, EntryKind.PREFERENCES, body)


def restore(write: Write, entity: str, entries: Iterable[Entry]) -> None:
    for entry in entries:
        if entry.kind is EntryKind.PREFERENCES:
            number = PreferenceChange.model_validate_json(entry.body).number
            write.do("HSET", keys.EntityKeys(entity).preferences, number, entry.body.decode())
