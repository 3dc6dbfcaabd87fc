"""A question to an entity's book at the cut-off of a sealed day."""

import datetime as dt
from collections.abc import Callable
from typing import TypeVar

from core.engine.day import Day
from core.engine.result import Value
from streams.basics.health import reaching_servers
from streams.store import journal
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
    monitor: Monitor, entity: str, date: dt.date, revision: int | None, look: Callable[[Day], T]
) -> tuple[T, Basis]:
    """Late collateral restates no close, so a date without a revision reads the journal to its end."""
    close = await monitor.close(entity, date, revision)
    if revision is None and (head := await journal.head_of(monitor.store, entity)):
        close = close.model_copy(update={"journal_position": head.number})
    basis = Basis(as_of=close.cutoff, revision=revision, journal_position=close.journal_position)
    return await monitor.look_back(close, look), basis
