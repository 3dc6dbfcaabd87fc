import asyncio
from collections.abc import Sequence
from dataclasses import dataclass, field

from alerts.channels import Channel
from streams.archive.archivist import Archivist
from streams.basics.clock import GuardedClock
from streams.basics.config import Oversight
from streams.basics.health import Health
from streams.basics.metrics import Metrics
from streams.kafka.barrier import Barrier
from streams.kafka.lag import LagMeter
from streams.store.server.connection import Store


@dataclass(frozen=True)
class WorkerResources:
    """What all assessors of a worker share."""

    store: Store
    clock: GuardedClock
    barrier: Barrier
    channels: Sequence[Channel]
    close_grace: float
    history_days: int
    oversight: Oversight
    lag: LagMeter
    archivist: Archivist
    health: Health
    metrics: Metrics
    forecasting: asyncio.Lock = field(default_factory=asyncio.Lock)
    """Entities take turns."""

    async def wait_for_inputs(self) -> None:
        """While the broker is away the close waits, and the status and the deliveries go on."""
        await self.health.insist("close", self.barrier.wait)
