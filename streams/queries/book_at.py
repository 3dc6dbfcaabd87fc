"""A question to an entity's book: now, or at the cut-off of a sealed day."""

import asyncio
import datetime as dt
from collections.abc import Callable
from typing import TypeVar

from core.assessment.full import Replay
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Value
from streams.basics.health import reaching_servers
from streams.store import journal
from streams.store.history import events_through
from streams.worker.monitor import Monitor

T = TypeVar("T")


class Basis(Value):
    """Which events an answer counts."""

    as_of: dt.datetime
    """Now, or the day's cut-off."""
    revision: int | None = None
    """Given if only the events known to that revision of the close count."""
    journal_position: int | None = None
    """Given for a close: the last journal entry that was read."""


@reaching_servers()
async def look_at(
    monitor: Monitor, entity: str, date: dt.date | None, revision: int | None, look: Callable[[Day], T]
) -> tuple[T, Basis]:
    """Late collateral restates no close, so a date without a revision reads the journal to its end."""
    if date is None:
        if revision is not None:
            raise Refused(Phrase("revision: only a sealed close has revisions; give its date"))
        return await monitor.look(entity, lambda live: (look(live.day), Basis(as_of=live.now)))
    position = (await monitor.close(entity, date, revision)).journal_position
    if revision is None and (head := await journal.head_of(monitor.store, entity)):
        position = head.number
    events = await events_through(monitor.store, entity, position, date)

    def at_cutoff() -> tuple[T, Basis]:
        replay = Replay(entity, events, date)
        basis = Basis(as_of=replay.schedule.cutoff(date), revision=revision, journal_position=position)
        return look(replay.close_of(date)), basis

    return await asyncio.to_thread(at_cutoff)
