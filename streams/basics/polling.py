"""Small pieces for loops that poll, and can be woken early."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")


def honour_cancellation() -> None:
    """Before Python 3.12, `wait_for` in the clients can swallow a cancellation, and a loop would go on."""
    if (task := asyncio.current_task()) and task.cancelling():
        raise asyncio.CancelledError


class Wakeup:
    """For one waiter. A call that comes while it is busy ends its next wait at once."""

    def __init__(self) -> None:
        self._event = asyncio.Event()

    def call(self) -> None:
        self._event.set()

    async def wait(self, seconds: float) -> None:
        honour_cancellation()
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self._event.wait()
        self._event.clear()


async def poll(look: Callable[[], Awaitable[T | None]]) -> T:
    """Look until there is something: quickly at first, then ten times a second."""
    pause = 0.001
    while (found := await look()) is None:
        honour_cancellation()
        await asyncio.sleep(pause)
        pause = min(pause * 1.4, 0.1)
    return found
