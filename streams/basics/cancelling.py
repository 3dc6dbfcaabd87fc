"""On Python 3.11 the Redis and Kafka clients can swallow a cancellation, and a task would then never end."""

import asyncio
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

_REPEAT_SECONDS = 0.1


async def end(task: asyncio.Future[Any]) -> None:
    """Cancels the task until it has ended, and drops its outcome."""
    task.add_done_callback(lambda done: done.cancelled() or done.exception())
    while task.cancel():
        with suppress(asyncio.CancelledError):
            await asyncio.wait([task], timeout=_REPEAT_SECONDS)


async def stoppable(duty: Coroutine[Any, Any, None]) -> None:
    """Runs the duty so that one cancellation ends it."""
    task = asyncio.create_task(duty)
    try:
        await asyncio.wait([task])
    finally:
        await end(task)
    task.result()
