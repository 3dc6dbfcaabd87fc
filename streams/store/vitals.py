"""An entity's signs of life. From Redis alone, so any worker can tell that its assessor is stuck."""

import datetime as dt
from dataclasses import dataclass

from alerts.basics.messages import AnyNotice
from alerts.policy.release import free_since, is_held, waits
from core.basics.dates import BERLIN, ONE_DAY
from streams.store import keys, messages
from streams.store.server.connection import Store


@dataclass(frozen=True)
class Undelivered:
    notice: AnyNotice
    channels: list[str]
    seconds: float


@dataclass(frozen=True)
class Vitals:
    now: dt.datetime
    first_seen: dt.datetime
    last_event_at: dt.datetime | None
    quiet_after_minutes: int | None
    next_close: dt.date
    next_cutoff: dt.datetime
    lagging: bool
    """Whether the present lag has had its alert."""
    undelivered: list[Undelivered]
    unreleased: list[AnyNotice]

    @property
    def quiet_seconds(self) -> float:
        return max((self.now - (self.last_event_at or self.first_seen)).total_seconds(), 0)

    @property
    def is_quiet(self) -> bool:
        return self.quiet_after_minutes is not None and self.quiet_seconds > self.quiet_after_minutes * 60

    def close_delay(self, grace: float) -> float:
        return max((self.now - self.next_cutoff).total_seconds() - grace, 0)


async def last_event_at(store: Store, entity: str) -> dt.datetime | None:
    return _instant(await store.redis.hget(keys.EntityKeys(entity).progress, "last_event_at"))


async def has_ended(store: Store, entity: str) -> bool:
    return bool(await store.redis.hget(keys.EntityKeys(entity).watch, "ended"))


async def read(store: Store, entity: str, now: dt.datetime) -> Vitals:
    own = keys.EntityKeys(entity)
    async with store.redis.pipeline() as both:
        both.hmget(own.progress, ["first_seen", "last_event_at", "sealed_through"]).hgetall(own.watch)
        (first, last, sealed), watch = await both.execute()
    first_seen = _instant(first) or now
    next_close = (
        dt.date.fromisoformat(sealed.decode()) + ONE_DAY if sealed else first_seen.astimezone(BERLIN).date()
    )
    cutoff = dt.datetime.combine(next_close + ONE_DAY, dt.time(), BERLIN)
    # Where the assessor has not said otherwise, a day ends at midnight at the latest.
    if watch.get(b"sealed_through", b"") == (sealed or b"") and b"next_close" in watch:
        next_close = dt.date.fromisoformat(watch[b"next_close"].decode())
        cutoff = dt.datetime.fromisoformat(watch[b"next_cutoff"].decode())

    undelivered, unreleased = [], []
    for (notice, deliveries), _ in await messages.outbox(store, entity):
        if isinstance(notice, AnyNotice):
            unreleased += [notice] if waits(notice) else []
            owed = [each.channel for each in deliveries if each.is_open]
            if channels := [channel for channel in owed if not is_held(notice, channel)]:
                undelivered.append(Undelivered(notice, channels, (now - free_since(notice)).total_seconds()))
    minutes = int(watch.get(b"quiet_after_minutes") or 0) or None
    lagging = b"lagging" in watch
    return Vitals(
        now, first_seen, _instant(last), minutes, next_close, cutoff, lagging, undelivered, unreleased
    )


def _instant(text: bytes | None) -> dt.datetime | None:
    return dt.datetime.fromisoformat(text.decode()) if text else None
