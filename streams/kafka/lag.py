"""How far the stored state is behind the topic."""

import asyncio
import time
from collections import deque

from streams.basics.views import Lag
from streams.kafka.cluster import Cluster
from streams.store.offsets import Offsets

_SILENT_AFTER_SECONDS = 5


class LagMeter:
    def __init__(self, cluster: Cluster, offsets: Offsets) -> None:
        self._cluster = cluster
        self._offsets = offsets
        self._sampled_at = time.monotonic()
        self._ends: dict[int, int] | None = None
        # The end offsets that have not been reached yet, each with when it was first seen.
        self._ahead: deque[tuple[float, dict[int, int]]] = deque()

    async def sample(self) -> None:
        async with asyncio.timeout(_SILENT_AFTER_SECONDS):
            ends = await self._cluster.end_offsets()
        self._sampled_at = time.monotonic()
        if ends != self._ends:
            self._ahead.append((self._sampled_at, ends))
        self._ends = ends
        await self.lag()

    async def lag(self) -> Lag:
        stored = await self._offsets.read(self._ends or ())

        def missing(ends: dict[int, int]) -> int:
            return sum(max(end - stored.get(partition, 0), 0) for partition, end in ends.items())

        while self._ahead and not missing(self._ahead[0][1]):
            self._ahead.popleft()
        now = time.monotonic()
        waited = now - self._ahead[0][0] if self._ahead else 0
        if self._ends is None or now - self._sampled_at > _SILENT_AFTER_SECONDS:
            return Lag(events=None, seconds=round(max(waited, now - self._sampled_at), 3))
        return Lag(events=missing(self._ends), seconds=round(waited, 3))
