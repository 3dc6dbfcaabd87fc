"""An entity's journal as the sendings that a load or an undo is resolved against."""

from collections.abc import Collection, Sequence

from core.assessment.loads import DERIVED, Sending, Statement
from core.events.membership import COPY_PREFIX
from streams.store.entries import Entry, EntryKind, event_id_of
from streams.store.load_entries import Noted

_ABOUT_A_POSITION = (b'"type":"position"', b'"of":"position"')


def sendings_in(
    entries: Sequence[Entry], surviving: Sequence[Noted], coming: Sending | None
) -> list[Sending]:
    """Of the events that came one by one, only those that a load can bear on are read."""
    wanted = {noted.id: noted for noted in surviving}
    placed: list[tuple[float, Sending]] = []
    for entry in entries:
        if entry.kind is EntryKind.LOAD and (kept := entry.load_entry()).noted and kept.noted.id in wanted:
            statements = list(map(Statement.of, (*kept.new, *kept.repeated)))
            source = kept.noted.load.source if kept.noted.load else None
            # Events that were stored while it was being worked out came after it.
            placed.append((kept.noted.basis + 0.5, Sending(statements, kept.noted.id, source, kept.coverage)))
    loads = [load for _, load in placed] + ([coming] if coming else [])
    ids = {statement.event_id for load in loads for statement in load.statements}
    covers_all = any(load.coverage for load in loads)
    for entry in entries:
        if entry.kind is EntryKind.EVENTS:
            lines = (line for line in entry.lines() if _matters(line, ids, covers_all))
            placed.append((entry.id.number, Sending(list(map(Statement.of, lines)))))
    return [sending for _, sending in sorted(placed, key=lambda each: each[0])]


def _matters(line: bytes, ids: Collection[str], positions_too: bool) -> bool:
    id = event_id_of(line)
    if id in ids or id.startswith(DERIVED):
        return True
    return (
        positions_too and not id.startswith(COPY_PREFIX) and any(each in line for each in _ABOUT_A_POSITION)
    )
