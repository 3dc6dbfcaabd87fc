"""How far each partition has been applied. Redis, not Kafka, is the authority on that."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import structlog

from streams.store import keys
from streams.store.losses import Loss
from streams.store.scripts import script
from streams.store.server.connection import Store

log = structlog.get_logger()


class Anchor(NamedTuple):
    """The furthest batch that was read. While the broker still has it, the log is the same one."""

    offset: int
    fingerprint: str


def is_embedded(log_id: str) -> bool:
    """The embedded broker takes a new id at each start, so its logs never start anew."""
    return log_id.startswith("embedded-")


def _text(anchor: Anchor | None) -> str:
    return f"{anchor.offset}:{anchor.fingerprint}" if anchor else ""


@dataclass(frozen=True)
class Offsets:
    store: Store
    log_id: str

    def field(self, partition: int) -> str:
        return f"{self.log_id}:{partition}"

    async def read(self, partitions: Iterable[int]) -> dict[int, int]:
        """The next offset of those partitions that have been begun."""
        held = await self.store.redis.hgetall(keys.OFFSETS)
        fields = {partition: self.field(partition).encode() for partition in partitions}
        return {partition: int(held[field]) for partition, field in fields.items() if field in held}

    async def anchor(self, partition: int) -> Anchor | None:
        held = await self.store.redis.hget(keys.ANCHORS, self.field(partition))
        offset, _, fingerprint = (held or b"").decode().partition(":")
        return Anchor(int(offset), fingerprint) if offset else None

    async def other_logs(self) -> list[str]:
        held = await self.store.redis.hkeys(keys.OFFSETS)
        return sorted({field.decode().rpartition(":")[0] for field in held} - {self.log_id})

    async def begin(self, partition: int, first_offset: int, lost: Sequence[Loss] = ()) -> None:
        await self.move(partition, (await self.anchor(partition), None), lost, (None, first_offset))

    async def move(
        self,
        partition: int,
        anchor: tuple[Anchor | None, Anchor | None],
        lost: Sequence[Loss],
        offset: tuple[int | None, int] | None = None,
    ) -> bool:
        """Each pair is from and to. False, with nothing written, if another worker has moved on."""
        old_offset, new_offset = ("" if each is None else str(each) for each in offset or (None, None))
        move = {
            "partition": self.field(partition),
            "old_anchor": _text(anchor[0]),
            "anchor": _text(anchor[1]),
            "old_offset": old_offset,
            "offset": new_offset,
            "losses": {loss.id: loss.stored() for loss in lost},
        }
        declared = (keys.OFFSETS, keys.ANCHORS, keys.LOSSES)
        if not await self.store.redis.eval(script("position"), len(declared), *declared, json.dumps(move)):
            return False
        for loss in lost:
            log.error("events_lost", id=loss.id, cause=loss.message)
        return True
