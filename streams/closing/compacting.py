"""Keeps Redis, the book in memory and the time per close from growing with an entity's history."""

import asyncio
import datetime as dt
import json
from itertools import islice

from core.assessment.compaction import NOTHING_OMITTED, compact
from core.assessment.group_compaction import compact_group
from core.basics.dates import BERLIN
from core.book.groups.membership import ever_named
from streams.basics.health import Fatal
from streams.live.follower import Follower
from streams.resources import WorkerResources
from streams.store import checkpoints, closes, journal, keys
from streams.store.checkpoints import Checkpoint
from streams.store.entries import EntryKind, event_id_of
from streams.store.history import History, history_through
from streams.store.leases import Lease, LeaseLost, Write
from streams.store.progress import Progress

# A checkpoint serves the dates from this far back, and is renewed when twice as old.
_WINDOW = dt.timedelta(days=7)
_RELOAD_AT_SHARE_SHED = 0.1


def _checkpoint(history: History, first_date: dt.date, is_group: bool) -> tuple[Checkpoint, int, int]:
    """With the number of events kept, and of subjects shed."""
    old = history.checkpoint
    omitted = old.omissions if old else NOTHING_OMITTED
    found = (compact_group if is_group else compact)(history.events(), first_date, omitted)
    lines = (line for line in history.lines() if event_id_of(line) in found.kept)
    earliest = min(
        [entry.earliest for entry in history.entries if entry.earliest] + ([old.earliest] if old else [])
    )
    checkpoint = Checkpoint(history.entries[-1].id, first_date, earliest, found.omissions).holding(lines)
    return checkpoint, len(found.kept), found.subjects_shed


class Compacting:
    def __init__(
        self, resources: WorkerResources, lease: Lease, follower: Follower, progress: Progress
    ) -> None:
        self._resources = resources
        self._lease = lease
        self._follower = follower
        self._progress = progress
        self._done_for = progress.sealed_through
        self._shed = 0

    async def after_seal(self) -> None:
        """Once for each day that was sealed by itself. A failure is reported and holds up nothing."""
        date, part = self._progress.sealed_through, f"compaction for {self._lease.entity}"
        if (
            date is None
            or date == self._done_for
            or date - _WINDOW < self._progress.first_seen.astimezone(BERLIN).date()
        ):
            return
        self._done_for = date
        try:
            await self._trim(await self._renew_checkpoint(date - _WINDOW))
        except (Fatal, LeaseLost):
            raise
        except Exception as error:
            self._resources.health.report(part, error)
        else:
            self._resources.health.recover(part)

    async def _renew_checkpoint(self, first_date: dt.date) -> Checkpoint:
        """At the entry that all sealed closes reflect, so that no late event hides in it."""
        store, entity = self._lease.store, self._lease.entity
        history = await history_through(store, entity, self._progress.restated_through, first_date)
        if history.checkpoint and (
            history.checkpoint.first_date + _WINDOW > first_date or not history.entries
        ):
            return history.checkpoint
        is_group = await self._follower.read(lambda live: bool(ever_named(live.statements)))
        checkpoint, kept, shed = await asyncio.to_thread(_checkpoint, history, first_date, is_group)
        await checkpoints.write(store, entity, checkpoint)
        self._shed += shed
        # A group's book in memory also keeps the events that have lost.
        if is_group or self._shed > kept * _RELOAD_AT_SHARE_SHED:
            self._shed = 0
            await self._follower.forget()
        return checkpoint

    async def _trim(self, checkpoint: Checkpoint) -> None:
        """Let go of what was sealed long enough ago for every worker's archive to have copied it."""
        store, entity, own = self._lease.store, self._lease.entity, self._lease.keys
        resources = self._resources
        if not resources.history_days:
            return
        limit = resources.clock.now() - dt.timedelta(days=resources.history_days)
        old = await closes.read(store, entity, {limit.astimezone(BERLIN).date() - dt.timedelta(days=2): 1})
        if not old or old[0].sealed_at > limit:
            return
        through = min(old[0].journal_position, checkpoint.position.number - 1)
        before = await journal.trimmed_through(store, entity)
        if through <= before:
            return
        await resources.archivist.copy(entity)
        assert store.cold is not None
        # Reading it back proves that the archive has it, and brings the index up to date.
        await store.cold.fingerprints(entity, through, [])
        async for page in journal.pages(store, entity, before, through):
            for entry in page:
                write = Write()
                write.do("HSET", keys.TRIMMED, entity, entry.id.number)
                ids = iter(await asyncio.to_thread(entry.fingerprints))
                while some := list(islice(ids, 2000)):
                    write.do("HDEL", own.seen, *some)
                if entry.kind is EntryKind.CLOSE:
                    close = json.loads(entry.body)
                    write.do("HDEL", own.closes, f"{close['date']}:{close['revision']}")
                write.do("HDEL", own.columns, entry.id)
                write.do("XTRIM", own.journal, "MINID", entry.id.number + 1)
                await self._lease.commit(write)
