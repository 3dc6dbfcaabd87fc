"""Fills an empty Redis from the archive. The monitor then reads the topic again for whatever came later."""

import asyncio
import json
from collections.abc import Sequence
from pathlib import Path

from alerts.basics.messages import HoldReason
from core.basics.dates import to_micros
from core.engine.result import Close
from core.events.columns.stored_lines import pack_lines
from streams.archive.chain import Chain
from streams.archive.folders import folders_in
from streams.archive.records import Damaged
from streams.basics.errors import MonitorError
from streams.privacy.names import ERASED, name_key
from streams.store import closes, keys, messages, occasions, open_rejects, preferences, retirements
from streams.store.entries import Entry, EntryKind, freed_by
from streams.store.leases import Write
from streams.store.progress import Progress
from streams.store.server.connection import Store


def _read(archive: Path) -> dict[str, list[Entry]]:
    journals = {}
    for folder in folders_in(archive):
        if head := folder.head():
            chain = Chain(folder, head)
            journals[head.entity] = list(chain.entries())
            if chain.faults:
                raise Damaged(f"{chain.faults[0]}; nothing was rebuilt, see `solvwatch verify`")
    return {entity: entries for entity, entries in journals.items() if entries}


async def _restore_journal(store: Store, entity: str, entries: Sequence[Entry]) -> None:
    own, revised = keys.EntityKeys(entity), dict[str, str]()
    for entry in entries:
        fields = {
            "kind": str(entry.kind),
            "previous": str(entry.previous),
            "recorded_ms": to_micros(entry.recorded_at) // 1000,
            "earliest": entry.earliest.isoformat() if entry.earliest else "",
            "body": entry.body,
        }
        async with store.redis.pipeline(transaction=False) as steps:
            steps.xadd(own.journal, fields, id=str(entry.id))
            kept = entry.load_entry()
            if kept.noted:
                steps.hset(own.loads, kept.noted.id, kept.noted.model_dump_json())
            if freed := freed_by(kept):
                steps.hdel(own.seen, *freed)
                revised |= dict.fromkeys(freed, "")
            if marks := entry.fingerprints():
                lines = entry.lines()
                if packed := await asyncio.to_thread(pack_lines, lines):
                    steps.hset(own.columns, str(entry.id), packed)
                events = (json.loads(line) for line in lines if b'"type":"counterparty"' in line)
                steps.hset(own.seen, mapping=marks)
                revised |= {id: mark for id, mark in marks.items() if id in revised}
                # The archive holds no names, so a replay must neither conflict nor bring an erased one back.
                named = [
                    name_key(event["id"], event["event_id"])
                    for event in events
                    if event["type"] == "counterparty"
                ]
                if named:
                    steps.hset(own.names, mapping=dict.fromkeys(named, ERASED))
            await steps.execute()
    if revised:
        await store.redis.hset(own.revised, mapping=revised)


def _derived_state(entity: str, entries: Sequence[Entry]) -> Write:
    own, write = keys.EntityKeys(entity), Write()
    progress = Progress(first_seen=entries[0].recorded_at)
    for entry in entries:
        if entry.kind is EntryKind.CLOSE:
            closes.add(write, Close.model_validate_json(entry.body))
        elif entry.kind is EntryKind.VOID:
            closes.void(write, closes.Voiding.model_validate_json(entry.body))
        elif entry.kind is EntryKind.ERASURE:
            write.do("RPUSH", own.erasures, entry.body.decode())
        elif entry.kind is EntryKind.PROGRESS:
            progress = Progress.model_validate_json(entry.body)
    for name, value in progress.model_dump(mode="json", exclude_none=True).items():
        write.do("HSET", own.progress, name, value)
    arrived = max(entry.recorded_at for entry in entries if entry.kind.has_lines)
    write.do("HSET", own.progress, "last_event_at", arrived.isoformat())
    messages.restore(write, entity, entries)
    open_rejects.restore(write, entity, entries)
    preferences.restore(write, entity, entries)
    retirements.restore(write, entity, entries)
    occasions.note(write, entity, HoldReason.RESTORED, at=None)
    write.do("HSET", keys.HEADS, entity, entries[-1].id)
    return write


async def rebuild(store: Store, archive: Path) -> dict[str, Entry]:
    """The last record of each entity. If it is interrupted, it can be run again."""
    journals = _read(archive)
    if not journals:
        raise MonitorError(f"there is no archive in {archive}")
    if await store.redis.exists(keys.OFFSETS, keys.LEASES):
        raise MonitorError("a monitor has used this Redis; stop all monitors and give an empty one")
    for entity, entries in journals.items():
        await store.redis.hdel(keys.HEADS, entity)
        await store.redis.delete(*vars(keys.EntityKeys(entity)).values())
        await _restore_journal(store, entity, entries)
        async with store.redis.pipeline() as together:
            for command, key, arguments in _derived_state(entity, entries).commands:
                together.execute_command(command, key, *arguments)
            await together.execute()
    await store.wait_for_disk()
    return {entity: entries[-1] for entity, entries in journals.items()}
