"""An entity's book before and after a load that is not stored."""

import asyncio
import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.assessment.full import Replay
from core.basics.dates import BERLIN, ONE_DAY
from core.engine.day import Day
from streams.basics.health import reaching_servers
from streams.basics.views import Load, LoadDraft, RejectedLine
from streams.ingest.loads.planning import plan_load
from streams.ingest.loads.sending import new_load_id, whole_lines
from streams.ingest.loads.stating import Stated, read_load
from streams.store.entries import Entry, EntryId, EntryKind, events_body
from streams.store.history import History, history_through, whole_journal
from streams.worker.monitor import Monitor

T = TypeVar("T")


@dataclass(frozen=True)
class Trial(Generic[T]):
    before: list[T]
    after: list[T]
    load: Load
    rejected: list[RejectedLine]
    """Any of them would refuse the load."""


def _looks(
    entity: str, history: History, dates: Sequence[dt.date | None], now: dt.datetime, look: Callable[[Day], T]
) -> list[T]:
    replay = Replay(entity, history.events(), _first_date(dates, now))
    moments = [
        (replay.schedule.cutoff(date), date) if date else (now, replay.schedule.day_of(now)) for date in dates
    ]
    found = {moment: look(replay.until(*moment)) for moment in sorted(set(moments))}
    return [found[moment] for moment in moments]


def _first_date(dates: Sequence[dt.date | None], now: dt.datetime) -> dt.date:
    return min([now.astimezone(BERLIN).date() - ONE_DAY, *filter(None, dates)])


@reaching_servers()
async def try_load(
    monitor: Monitor,
    entity: str,
    draft: LoadDraft,
    bodies: Iterable[bytes],
    look: Callable[[Day], T],
    dates: Sequence[dt.date | None] = (None,),
) -> Trial[T]:
    """`look` runs in a thread, for each date at its cut-off, and for None as of now."""
    store, now = monitor.store, monitor.clock.now()
    by_entity, faults = await asyncio.to_thread(read_load, b"".join(map(whole_lines, bodies)))
    plan = await plan_load(store, new_load_id(), entity, draft, by_entity.get(entity, Stated()), now)
    head = plan.basis.head
    body = await asyncio.to_thread(events_body, plan.entry.as_lines())
    entry = Entry(EntryId(head + 1), EntryId(head), EntryKind.LOAD, now, plan.earliest, body)
    before = await history_through(store, entity, head, _first_date(dates, now))
    after = History(before.checkpoint, [*before.entries, entry])
    checkpoint = before.checkpoint
    if checkpoint is not None and await asyncio.to_thread(checkpoint.is_outdated_by, [entry]):
        after = History(None, [*await whole_journal(store, entity, head), entry])
    return Trial(
        await asyncio.to_thread(_looks, entity, before, dates, now, look),
        await asyncio.to_thread(_looks, entity, after, dates, now, look),
        plan.load,
        [*faults, *plan.rejected],
    )
