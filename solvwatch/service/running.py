"""Runs the monitor and its API until a job is done, something dies, or a signal arrives."""

import asyncio
import socket
from collections.abc import Awaitable, Callable, Coroutine, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from solvwatch.access.keyring import Keyring
from solvwatch.api.app import create_app
from solvwatch.basics.errors import Failed
from solvwatch.basics.stopping import stop_request
from solvwatch.service.http import serving_http
from solvwatch.service.servers import Servers
from streams.basics.cancelling import end
from streams.basics.clock import Clock
from streams.basics.config import MonitorConfig
from streams.basics.polling import honour_cancellation
from streams.worker.monitor import Monitor

Job = Callable[[], Coroutine[Any, Any, None]]
SideJob = Callable[[Monitor], Coroutine[Any, Any, None]]


@dataclass(frozen=True)
class Service:
    servers: Servers
    config: MonitorConfig
    clock: Clock
    listener: socket.socket
    keyring: Keyring = field(default_factory=Keyring)
    secrets: Sequence[str] = field(default=(), repr=False)
    side_jobs: Sequence[SideJob] = ()
    """They run as long as the monitor does."""

    def run(self, job: Job) -> None:
        """The job starts once the monitor is up. A stop request cancels it, or the start-up."""
        with suppress(asyncio.CancelledError):
            asyncio.run(self._run_until_stopped(job))

    async def _run_until_stopped(self, job: Job) -> None:
        loop = asyncio.get_running_loop()
        task = loop.create_task(self._run(job))
        stop_request.on_request = lambda: loop.call_soon_threadsafe(task.cancel)
        if stop_request.made:
            task.cancel()
        try:
            await task
        finally:
            stop_request.on_request = None

    async def _run(self, job: Job) -> None:
        async with (
            Monitor(self.config, self.clock, self.servers.stop_broker) as monitor,
            serving_http(create_app(monitor, self.keyring, self.secrets), self.listener),
        ):
            # A client may have swallowed the cancellation during the start.
            honour_cancellation()
            failure = await _first_of(
                job(),
                monitor.failure(),
                asyncio.wrap_future(self.servers.death),
                *(side_job(monitor) for side_job in self.side_jobs),
            )
            if failure is not None:
                raise Failed(failure)


async def _first_of(*outcomes: Awaitable[str | None]) -> str | None:
    futures = [asyncio.ensure_future(outcome) for outcome in outcomes]
    try:
        done, _ = await asyncio.wait(futures, return_when=asyncio.FIRST_COMPLETED)
        return done.pop().result()
    finally:
        stop_request.on_request = None  # a signal must not cancel the shutdown that follows
        await asyncio.gather(*map(end, futures))
