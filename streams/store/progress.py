"""Where an entity's assessor has got to, for the next one to carry on from."""

import datetime as dt
from decimal import Decimal
from operator import not_
from typing import Annotated

from pydantic import BaseModel, Field

from alerts.policy.capital import Level
from streams.store.entries import EntryKind
from streams.store.keys import EntityKeys
from streams.store.leases import Lease, Write
from streams.store.server.connection import Store


class Progress(BaseModel):
    first_seen: dt.datetime
    sealed_through: dt.date | None = None
    """The last day that was sealed without being asked for."""
    restated_through: int = 0
    """Every sealed close reflects the journal up to this entry."""
    level: Level = Level.OK
    own_level: Decimal | None = None
    """The lowest of the entity's own warning levels that the ratio is below."""
    alerts_raised: int = 0
    breach_forecast: dt.date | None = None
    forecasts_raised: int = 0
    last_reminder: int = 0
    """The number of the last § 5(1) reminder."""
    last_lv_reminder: int | None = Field(default=None, exclude_if=not_)
    liquidity_since: dt.date | None = Field(default=None, exclude_if=not_)
    """The day on which the monitor first found that measure switched on."""
    margin: str | None = None
    """Under a measure's name, what was announced of it; as JSON, since each field is one of a Redis hash."""
    liquidity: Annotated[str | None, Field(exclude_if=lambda state: state is None)] = None
    thresholds: str | None = Field(default=None, exclude_if=lambda state: state is None)

    @classmethod
    async def read(cls, lease: Lease) -> "Progress":
        return await cls.of(lease.store, lease.entity)

    @classmethod
    async def of(cls, store: Store, entity: str) -> "Progress":
        held = await store.redis.hgetall(EntityKeys(entity).progress)
        return cls.model_validate({name.decode(): value.decode() for name, value in held.items()})

    def update(self, lease: Lease, write: Write, **fields: object) -> None:
        changed = {name: value for name, value in fields.items() if getattr(self, name) != value}
        for name, value in changed.items():
            setattr(self, name, value)
            if value is None:
                write.do("HDEL", lease.keys.progress, name)
            else:
                write.do("HSET", lease.keys.progress, name, value)
        if changed:
            write.entries = [entry for entry in write.entries if entry[0] is not EntryKind.PROGRESS]
            write.record(EntryKind.PROGRESS, self.model_dump_json())
