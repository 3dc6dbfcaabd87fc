"""A long calculation works on a snapshot of the book, so that events and the status do not wait for it."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from core.assessment.live import LiveAssessment
from streams.live.follower import Follower, to_its_end
from streams.live.group_waits import read_with_members
from streams.store.server.connection import Store

T = TypeVar("T")


async def read_aside(store: Store, follower: Follower, look: Callable[[LiveAssessment], T]) -> T:
    """One at a time for each entity, which bounds the threads and the memory that they take."""

    async def calculate() -> T:
        try:
            snapshot, _ = await read_with_members(store, follower, LiveAssessment.snapshot)
            return await asyncio.to_thread(look, snapshot)
        finally:
            follower.aside.release()

    await follower.aside.acquire()
    return await to_its_end(calculate())
