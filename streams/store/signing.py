"""What people add to a message: the release of a notice, the acknowledgement of an alert."""

import datetime as dt

from alerts.messages import Acknowledgement, AnyNotice, InternalAlert, Release
from alerts.release import signed
from core.errors import Refused
from core.language import Phrase
from core.result import Value
from streams.errors import NotFound
from streams.store import keys, messages
from streams.store.connection import Store
from streams.store.journal import EntryKind
from streams.store.messages import AcknowledgementEntry, ReleaseEntry
from streams.store.scripts import nonce, script
from streams.views import Announcement


async def release(store: Store, entity: str, id: str, name: str | None, now: dt.datetime) -> Announcement:
    key = keys.EntityKeys(entity).releases
    while True:
        held = await store.redis.hget(key, id)
        found = await messages.find(store, entity, id)
        if found is None or not isinstance(notice := found.message, AnyNotice):
            raise NotFound(Phrase("{entity!r} has no notice {id!r}", entity=entity, id=id))
        if notice.release is None:
            raise Refused(
                Phrase("this notice needs no release: it was issued with SOLVWATCH_TWO_PERSON_RELEASE off")
            )
        if not name:
            raise Refused(Phrase("a release must name its person: use a named token with the role `release`"))
        after = signed(notice.release, name, now)
        entry = ReleaseEntry(message=id, release=after)
        if after == notice.release or await _sign(store, entity, key, held, after, EntryKind.RELEASE, entry):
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
        await _sign(store, entity, key, None, entry.acknowledgement, EntryKind.ACKNOWLEDGEMENT, entry)


async def releases(store: Store, entity: str, ids: list[str]) -> dict[str, Release]:
    held = await store.redis.hmget(keys.EntityKeys(entity).releases, ids) if ids else []
    return {id: Release.model_validate_json(each) for id, each in zip(ids, held, strict=True) if each}


async def _sign(
    store: Store,
    entity: str,
    key: str,
    expected: bytes | None,
    value: Value,
    kind: EntryKind,
    entry: ReleaseEntry | AcknowledgementEntry,
) -> bool:
    declared = (keys.HEADS, keys.EntityKeys(entity).journal, key)
    change = (entry.message, expected or "", value.model_dump_json(), kind.value, entry.model_dump_json())
    stored = await store.redis.eval(script("sign"), len(declared), *declared, entity, nonce(), *change)
    await store.wait_for_disk()
    return bool(stored)
