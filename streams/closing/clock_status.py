"""What people see of the monitor's clock, and their word that it is right."""

import asyncio
import datetime as dt

from core.basics.language import Phrase
from core.engine.result import Value
from streams.basics.clock import GuardedClock
from streams.basics.errors import TooEarly
from streams.store import clock_doubts
from streams.store.clock_doubts import ClockDoubt, Confirmation
from streams.store.server.connection import Store

_SETTLE_SECONDS = 10
_LOOK_SECONDS = 0.05


class ClockState(Value):
    now: dt.datetime
    """The time that the monitor goes by."""
    doubts: list[ClockDoubt]
    """One for each entity that seals nothing meanwhile."""


async def clock_state(store: Store, clock: GuardedClock) -> ClockState:
    return ClockState(now=clock.now(), doubts=await clock_doubts.of_all(store))


async def confirm_clock(store: Store, clock: GuardedClock, by: str | None) -> ClockState:
    """Waits a little for the assessors. One that is busy acts on it later."""
    jump, doubts = clock.latest_jump(), await clock_doubts.of_all(store)
    if jump:
        clock.accept(jump.id)
    for doubt in doubts:
        await clock_doubts.confirm(store, Confirmation(doubt=doubt, by=by, at=clock.now()))
    for _ in range(int(_SETTLE_SECONDS / _LOOK_SECONDS)):
        if not any(doubt in doubts for doubt in await clock_doubts.of_all(store)):
            break
        await asyncio.sleep(_LOOK_SECONDS)
    return await clock_state(store, clock)


async def check_clock(store: Store, clock: GuardedClock, entity: str) -> None:
    if clock.is_in_doubt() or await clock_doubts.read(store, entity):
        raise TooEarly(Phrase("no day is sealed while the clock is in doubt; see `solvwatch clock`"))
