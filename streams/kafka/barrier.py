"""A close waits for its inputs, not only for the clock."""

import asyncio
import time

from streams.basics.polling import poll
from streams.kafka.cluster import Cluster
from streams.kafka.continuity import continues
from streams.store.offsets import Offsets

# A marker that a broker lost would be waited for without end, so new ones follow.
_RENEW_SECONDS = 30


class Barrier:
    def __init__(self, cluster: Cluster, offsets: Offsets) -> None:
        self._cluster = cluster
        self.offsets = offsets
        self._turn = asyncio.Lock()
        self._covers = float("-inf")

    async def wait(self) -> None:
        """Return once every record produced before this call has been applied. Callers share markers."""
        asked = time.monotonic()
        async with self._turn:
            while self._covers < asked:
                started = time.monotonic()
                if await self._applied(await self._mark()):
                    self._covers = started

    async def _mark(self) -> dict[int, int]:
        """End offsets would not do: an open transaction hides records, and some brokers report them short."""
        partitions = await self._cluster.partitions()
        return dict(zip(partitions, await asyncio.gather(*map(self._cluster.mark, partitions)), strict=True))

    async def _passed(self, partition: int, marker: int) -> bool:
        """An offset that counts in an earlier log says nothing about a marker in this one."""
        anchor = await self.offsets.anchor(partition)
        if anchor is None or not await continues(self._cluster, partition, anchor):
            return False
        return (await self.offsets.read([partition])).get(partition, 0) > marker

    async def _applied(self, markers: dict[int, int]) -> bool:
        deadline = time.monotonic() + _RENEW_SECONDS
        seen: dict[int, int] = {}

        async def look() -> bool | None:
            nonlocal deadline, seen
            stored = await self.offsets.read(markers)
            if all(stored.get(partition, 0) > offset for partition, offset in markers.items()) and all(
                [await self._passed(*marker) for marker in markers.items()]
            ):
                return True
            if stored != seen:
                deadline, seen = time.monotonic() + _RENEW_SECONDS, stored
            return False if time.monotonic() > deadline else None

        return await poll(look)
