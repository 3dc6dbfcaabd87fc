"""On Python 3.11 the Redis client can swallow a cancellation, and a duty would then outlive its lease."""

import asyncio
from collections.abc import Coroutine
from contextlib import suppress
from typing import Any

_REPEAT_SECONDS = 0.1


async def stoppable(duty: Coroutine[Any, Any, None]) -> None:
    """Runs the duty. Once cancelled, it cancels the duty until that has ended."""
    task = asyncio.create_task(duty)
    task.add_done_callback(lambda done: done.cancelled() or done.exception())
    try:
        await asyncio.wait([task])
    finally:
        while task.cancel():
            with suppress(asyncio.CancelledError):
                await asyncio.wait([task], timeout=_REPEAT_SECONDS)
    task.result()
