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


@dataclass(frozen=True)
class Traffic:
    last_event_at: dt.datetime | None
    rejects: int
    unattributed_rejects: int
    open_rejects: int
    undelivered: int


async def traffic(store: Store, entity: str) -> Traffic:
    """In one exchange with Redis, because every status has it."""
    own = keys.EntityKeys(entity)
    async with store.redis.pipeline(transaction=False) as together:
        together.hget(own.progress, "last_event_at").hmget(keys.REJECT_COUNTS, [entity, ""])
        together.hlen(own.open_rejects).zcard(own.outbox)
        last, (rejects, unattributed), still_open, undelivered = await together.execute()
    return Traffic(_instant(last), int(rejects or 0), int(unattributed or 0), still_open, undelivered)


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
