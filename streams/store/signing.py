"""What people add to a message: a notice's release, confirmation or filing, an alert's acknowledgement."""

import datetime as dt
import json
from collections.abc import Awaitable, Callable, Sequence
from typing import TypeVar

from alerts.basics.messages import Acknowledgement, AnyNotice, InternalAlert, Life
from alerts.policy.release import refuse_if_cancelled, signed
from core.basics.errors import Refused
from core.basics.language import Phrase
from streams.basics.errors import NotFound
from streams.basics.views import Announcement
from streams.store import keys, messages
from streams.store.entries import EntryKind
from streams.store.messages import AcknowledgementEntry, LifeEntry, ReleaseEntry
from streams.store.server.connection import Store
from streams.store.statements import state

L = TypeVar("L", bound=Life)


async def _notice(store: Store, entity: str, id: str) -> tuple[Announcement, AnyNotice]:
    found = await messages.find(store, entity, id)
    if found is None or not isinstance(found.message, AnyNotice):
        raise NotFound(Phrase("{entity!r} has no notice {id!r}", entity=entity, id=id))
    return found, found.message


async def amend(
    store: Store,
    entity: str,
    id: str,
    part: str,
    change: Callable[[AnyNotice], object],
    rests_on: Sequence[str] = (),
) -> Announcement:
    """Sets one field of `Life` to what `change` makes of the notice as it stands. Any worker may call it.

    With `rests_on`, it starts over if those fields, or the release, change in between.
    """
    found, _ = await _notice(store, entity, id)

    async def read() -> AnyNotice:
        return (await _notice(store, entity, id))[1]

    return found._replace(message=await _amend(store, entity, id, part, change, read, rests_on))


async def amend_duty(store: Store, entity: str, id: str, part: str, change: Callable[[Life], object]) -> Life:
    """As `amend`, for a duty that is no notice."""

    async def read() -> Life:
        return (await messages.lives(store, entity, [id]))[0]

    return await _amend(store, entity, id, part, change, read)


async def _amend(
    store: Store,
    entity: str,
    id: str,
    part: str,
    change: Callable[[L], object],
    read: Callable[[], Awaitable[L]],
    rests_on: Sequence[str] = (),
) -> L:
    key, field = keys.EntityKeys(entity).lives, messages.life_field(id, part)
    watched = [(key, messages.life_field(id, each)) for each in rests_on]
    watched += [(keys.EntityKeys(entity).releases, id)] if rests_on else []
    while True:
        guards = [(where, name, await store.redis.hget(where, name) or b"") for where, name in watched]
        held = await store.redis.hget(key, field)
        life = await read()
        after = life.model_copy(update={part: change(life)})
        entry = LifeEntry.of(id, after, part)
        value = json.dumps(entry.value)
        if after == life or await state(
            store, entity, key, field, held, value, EntryKind.LIFE, entry.stored(), guards
        ):
            return after


async def release(store: Store, entity: str, id: str, name: str | None, now: dt.datetime) -> Announcement:
    key = keys.EntityKeys(entity).releases
    while True:
        held = await store.redis.hget(key, id)
        found, notice = await _notice(store, entity, id)
        refuse_if_cancelled(notice)
        if notice.release is None:
            raise Refused(
                Phrase("this notice needs no release: it was issued with SOLVWATCH_TWO_PERSON_RELEASE off")
            )
        if not name:
            raise Refused(Phrase("a release must name its person: use a named token with the role `release`"))
        after = signed(notice.release, name, now)
        entry = ReleaseEntry(message=id, release=after)
        if after == notice.release or await state(
            store, entity, key, id, held, after.stored(), EntryKind.RELEASE, entry.stored()
        ):
            return found._replace(message=notice.model_copy(update={"release": after}))


async def acknowledge(store: Store, entity: str, id: str, name: str | None, now: dt.datetime) -> Announcement:
    """The first acknowledgement stands."""
    key = keys.EntityKeys(entity).acknowledgements
    entry = AcknowledgementEntry(message=id, acknowledgement=Acknowledgement(by=name, at=now))
    while True:
        found = await messages.find(store, entity, id)
        if found is None:
            raise NotFound(Phrase("{entity!r} has no alert {id!r}", entity=entity, id=id))
        if not isinstance(found.message, InternalAlert):
            raise Refused(
                Phrase("{id} is a statutory notice, which cannot be acknowledged or silenced", id=id)
            )
        if found.message.acknowledgement:
            return found
        value = entry.acknowledgement.stored()
        await state(store, entity, key, id, None, value, EntryKind.ACKNOWLEDGEMENT, entry.stored())
