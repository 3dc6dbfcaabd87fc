"""Notices and internal alerts, and how far each has been delivered."""

import json
from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import TypeAdapter

from alerts.basics.deliveries import Delivery
from alerts.basics.messages import (
    LIFE,
    Acknowledgement,
    AnyNotice,
    BacktestNotice,
    InternalAlert,
    Life,
    Message,
    Notice,
    Release,
    parse_message,
)
from core.basics.language import STORED
from core.engine.result import Value
from streams.basics.views import Announcement
from streams.store import keys
from streams.store.entries import Entry, EntryKind
from streams.store.leases import Write
from streams.store.server.connection import Store

_DELIVERIES = TypeAdapter(list[Delivery])
_PARTS = sorted(LIFE - {"release"})  # releases have a hash of their own


class MessageEntry(Value):
    message: Message
    channels: list[str]


class DeliveryEntry(Delivery):
    """One attempt, and where the message stood on all its channels after it."""

    message: str
    deliveries: list[Delivery]


class ReleaseEntry(Value):
    """The last of the signatures is the new one."""

    message: str
    release: Release


class AcknowledgementEntry(Value):
    message: str
    acknowledgement: Acknowledgement


class LifeEntry(Value):
    """One field of a `Life` has a new value. `message` is the id of a notice, or of another duty."""

    message: str
    part: str
    value: Any

    @classmethod
    def of(cls, id: str, life: Life, part: str) -> "LifeEntry":
        value = life.model_dump(mode="json", include={part}, context=STORED)[part]
        return cls(message=id, part=part, value=value)


def life_field(id: str, part: str) -> str:
    return f"{id}/{part}"


def note_life(write: Write, notice: AnyNotice, part: str) -> None:
    """For the parts that only the assessor changes. All others go through `signing.amend`."""
    entry = LifeEntry.of(notice.id, notice, part)
    _put_life(write, keys.EntityKeys(notice.entity), entry)
    write.record(EntryKind.LIFE, entry.stored())


def note_deliveries(write: Write, announcement: Announcement) -> None:
    """The list has changed without an attempt."""
    message, deliveries = announcement
    _put_deliveries(write, keys.EntityKeys(message.entity), message.id, deliveries)
    entry = DeliveryEntry(channel="", message=message.id, deliveries=deliveries)
    write.record(EntryKind.DELIVERY, entry.stored())


def _put_life(write: Write, own: keys.EntityKeys, entry: LifeEntry) -> None:
    write.do("HSET", own.lives, life_field(entry.message, entry.part), json.dumps(entry.value))


def add(write: Write, announcement: Announcement, place: int) -> None:
    """`place` orders the outbox."""
    entry = MessageEntry(
        message=announcement.message, channels=[each.channel for each in announcement.deliveries]
    )
    _put(write, entry, place)
    write.record(EntryKind.MESSAGE, entry.stored())


def is_delivered(deliveries: Iterable[Delivery]) -> bool:
    """As far as it ever will be."""
    return not any(delivery.is_open for delivery in deliveries)


def note_attempt(write: Write, announcement: Announcement, attempt: Delivery) -> None:
    """`announcement` already holds the attempt."""
    message, deliveries = announcement
    _put_deliveries(write, keys.EntityKeys(message.entity), message.id, deliveries)
    # A long outage of a channel would otherwise fill the journal.
    if not attempt.is_open or attempt.attempts == 1 or attempt.settled_an_address:
        entry = DeliveryEntry(**dict(attempt), message=message.id, deliveries=deliveries)
        write.record(EntryKind.DELIVERY, entry.stored())


def restore(write: Write, entity: str, entries: Iterable[Entry]) -> None:
    """Into a Redis without this entity's messages. The entries come in order, at once or page by page."""
    own = keys.EntityKeys(entity)
    for entry in entries:
        if entry.kind is EntryKind.MESSAGE:
            _put(write, MessageEntry.model_validate_json(entry.body), entry.id.number)
        elif entry.kind is EntryKind.DELIVERY:
            noted = DeliveryEntry.model_validate_json(entry.body)
            _put_deliveries(write, own, noted.message, noted.deliveries)
        elif entry.kind is EntryKind.RELEASE:
            signed = ReleaseEntry.model_validate_json(entry.body)
            write.do("HSET", own.releases, signed.message, signed.release.model_dump_json())
        elif entry.kind is EntryKind.LIFE:
            _put_life(write, own, LifeEntry.model_validate_json(entry.body))
        elif entry.kind is EntryKind.ACKNOWLEDGEMENT:
            seen = AcknowledgementEntry.model_validate_json(entry.body)
            write.do("HSET", own.acknowledgements, seen.message, seen.acknowledgement.model_dump_json())


def _put(write: Write, entry: MessageEntry, place: int) -> None:
    message, own = entry.message, keys.EntityKeys(entry.message.entity)
    write.do("HSET", own.messages, message.id, message.stored())
    lists = {Notice: own.notices, BacktestNotice: own.backtest_notices, InternalAlert: own.alerts}
    write.do("RPUSH", lists[type(message)], message.id)
    write.do("ZADD", own.outbox, place, message.id)
    _put_deliveries(write, own, message.id, [Delivery(channel=name) for name in entry.channels])


def _put_deliveries(write: Write, own: keys.EntityKeys, id: str, deliveries: list[Delivery]) -> None:
    write.do("HSET", own.deliveries, id, _DELIVERIES.dump_json(deliveries, context=STORED).decode())
    if is_delivered(deliveries):
        write.do("ZREM", own.outbox, id)


async def _announcements(store: Store, entity: str, ids: Sequence[bytes | str]) -> list[Announcement]:
    if not ids:
        return []
    own = keys.EntityKeys(entity)
    async with store.redis.pipeline(transaction=False) as reads:
        for key in (own.messages, own.deliveries, own.acknowledgements):
            reads.hmget(key, ids)
        columns = await reads.execute()
    changes = await life_changes(store, entity, [id.decode() if isinstance(id, bytes) else id for id in ids])
    return [
        Announcement(_as_of_now(message, changed, acknowledgement), _DELIVERIES.validate_json(deliveries))
        for message, deliveries, acknowledgement, changed in zip(*columns, changes, strict=True)
        if message
    ]


async def life_changes(store: Store, entity: str, ids: Sequence[str]) -> list[dict[str, Any]]:
    """For each id, the fields of `Life` that have changed since the issue."""
    if not ids:
        return []
    own = keys.EntityKeys(entity)
    async with store.redis.pipeline(transaction=False) as reads:
        reads.hmget(own.releases, ids)
        for part in _PARTS:
            reads.hmget(own.lives, [life_field(id, part) for id in ids])
        columns = await reads.execute()
    changes = []
    for values in zip(*columns, strict=True):
        held = {
            part: json.loads(value) for part, value in zip(("release", *_PARTS), values, strict=True) if value
        }
        life = Life.model_validate(held)
        changes.append({part: getattr(life, part) for part in held})
    return changes


async def lives(store: Store, entity: str, ids: Sequence[str]) -> list[Life]:
    """Of duties that are no messages, such as reports."""
    return [Life(**changed) for changed in await life_changes(store, entity, ids)]


def _as_of_now(issued: bytes, changed: dict[str, Any], acknowledgement: bytes | None) -> Message:
    message = parse_message(issued)
    if changed:
        return message.model_copy(update=changed)
    if acknowledgement:
        return message.model_copy(
            update={"acknowledgement": Acknowledgement.model_validate_json(acknowledgement)}
        )
    return message


async def find(store: Store, entity: str, id: str) -> Announcement | None:
    return next(iter(await _announcements(store, entity, [id])), None)


async def sharing_a_letter(store: Store, notice: Notice) -> list[Notice]:
    """Those that were issued with it and are not cancelled."""
    found = await _announcements(store, notice.entity, notice.together or [notice.id])
    return [each for each, _ in found if isinstance(each, Notice) and not each.cancelled]


async def _listed(store: Store, entity: str, key: str) -> list[Announcement]:
    return await _announcements(store, entity, await store.redis.lrange(key, 0, -1))


async def notices(store: Store, entity: str) -> list[Announcement]:
    return await _listed(store, entity, keys.EntityKeys(entity).notices)


async def backtest_notices(store: Store, entity: str) -> list[Announcement]:
    return await _listed(store, entity, keys.EntityKeys(entity).backtest_notices)


async def alerts(store: Store, entity: str) -> list[Announcement]:
    return await _listed(store, entity, keys.EntityKeys(entity).alerts)


async def outbox(store: Store, entity: str) -> list[tuple[Announcement, int]]:
    """What is still to deliver, each with its place."""
    waiting = await store.redis.zrange(keys.EntityKeys(entity).outbox, 0, -1, withscores=True)
    found = await _announcements(store, entity, [id for id, _ in waiting])
    return [(announcement, int(place)) for announcement, (_, place) in zip(found, waiting, strict=True)]


async def undelivered(store: Store, entity: str) -> int:
    return int(await store.redis.zcard(keys.EntityKeys(entity).outbox))
