"""What a load or an undo would change in one entity's journal. Nothing is stored here."""

import asyncio
import datetime as dt
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from hashlib import sha256

from core.assessment.loads import DERIVED, Resolution, Sending, Statement, difference, resolve
from core.assessment.overlaps import kinds_stated_twice
from core.basics.language import Phrase
from core.events.identity import fingerprint, id_conflict
from streams.basics.views import Act, Load, LoadChanges, LoadDraft, RejectedLine
from streams.ingest.loads.past import sendings_in
from streams.ingest.loads.stating import Stated
from streams.privacy.names import ERASED
from streams.store import journal, keys, loads
from streams.store.batches import fingerprints_of, lookup
from streams.store.entries import BY_LOAD, Entry
from streams.store.history import whole_journal
from streams.store.load_entries import LoadEntry, Noted
from streams.store.loads import Register
from streams.store.server.connection import Store

REMOVED_LISTED = 100


@dataclass(frozen=True)
class Basis:
    """What a plan rests on. The write is refused if any of it has changed."""

    register: Register
    head: int
    held: dict[str, str]
    trimmed: int


@dataclass(frozen=True)
class Plan:
    basis: Basis
    entry: LoadEntry
    load: Load
    """For a repeat, the earlier load."""
    earliest: dt.datetime | None = None
    accepted: int = 0
    duplicates: int = 0
    names: dict[str, str] = field(default_factory=dict)
    rejected: list[RejectedLine] = field(default_factory=list)
    has_erased_name: bool = False

    def without_effect(self, id: str) -> "Plan":
        entry = LoadEntry(Noted(id=id, basis=self.basis.head))
        return replace(self, entry=entry, earliest=None, names={})


@dataclass(frozen=True)
class _Effect:
    added: list[Statement]
    withdrawn: list[Statement] = field(default_factory=list)
    still_taken: list[str] = field(default_factory=list)
    conflicts: list[str] = field(default_factory=list)
    removals: list[Statement] = field(default_factory=list)
    overruled: set[str | None] = field(default_factory=set)
    stated_twice: list[str] = field(default_factory=list)

    @property
    def earliest(self) -> dt.datetime | None:
        return min((each.at for each in (*self.added, *self.withdrawn)), default=None)


async def _basis(store: Store, entity: str, event_ids: Sequence[str]) -> Basis:
    """In this order, so that the journal up to `head` has all that the other two know."""
    register = await loads.register(store, entity)
    held, trimmed = await fingerprints_of(store, entity, event_ids)
    head = await journal.head_of(store, entity)
    return Basis(register, head.number if head else 0, held, trimmed)


def _between(before: Resolution, after: Resolution, past: Sequence[Sending]) -> _Effect:
    added, withdrawn = difference(before, after)
    single = {each.event_id for sending in past if not sending.load for each in sending.statements}
    still_taken = [id for each in withdrawn if (id := each.event_id) in single and id not in after.counting]
    return _Effect(added, withdrawn, still_taken, overruled=before.overruled)


def _resolved(entity: str, entries: Sequence[Entry], register: Register, coming: Sending) -> _Effect:
    past = sendings_in(entries, register.surviving(), coming)
    after, id = resolve(entity, [*past, coming]), coming.load or ""
    effect = _between(resolve(entity, past), after, past)
    return replace(
        effect,
        conflicts=after.conflicts.get(id, []),
        removals=after.removals.get(id, []),
        stated_twice=kinds_stated_twice(past, coming, after),
    )


def _appended(entity: str, coming: Sending, held: dict[str, str]) -> _Effect:
    """Where no load competes, the ids that are taken tell all, and no history is read."""
    alone = resolve(entity, [coming])
    taken_otherwise = [
        id
        for id, each in alone.counting.items()
        if id in held and held[id].removesuffix(BY_LOAD) != fingerprint(each.line)
    ]
    return _Effect(
        [each for id, each in alone.counting.items() if id not in held],
        conflicts=[*alone.conflicts.get(coming.load or "", []), *taken_otherwise],
    )


def _digest(coming: Sending, stated: Stated) -> str:
    covers = coming.coverage and (coming.coverage.at.timestamp(), sorted(coming.coverage.beside))
    digest = sha256(repr((coming.source, covers)).encode())
    for line in sorted(set(stated.lines)):
        digest.update(line)
    return digest.hexdigest()


def _changes(coming: Sending, effect: _Effect, differing: set[str]) -> LoadChanges:
    added = {each.event_id for each in effect.added}
    changed = added | differing
    new = {each.event_id: each for each in coming.statements if each.event_id in changed}
    removals = [each for each in effect.removals if each.event_id in added]
    stated = {each.subject for each in coming.statements}
    dropped = (each for each in effect.withdrawn if each.type == "position" and each.subject not in stated)
    removed = sorted({str(each.subject[1]) for each in (*removals, *dropped)})
    return LoadChanges(
        accepted=len(new) + len(removals),
        duplicates=len(coming.statements) - len(new),
        withdrawn=len(effect.withdrawn),
        removed=removed[:REMOVED_LISTED],
        removed_count=len(removed),
        stated_twice=effect.stated_twice,
        by_type=Counter(each.type for each in (*new.values(), *removals)),
    )


def _plan(
    load: Load, coming: Sending, stated: Stated, basis: Basis, effect: _Effect, held_names: dict[str, str]
) -> Plan:
    added = {each.event_id for each in effect.added}
    # An erased name stays erased.
    names = {
        id: (key, name)
        for id, (key, name) in stated.names.items()
        if name and held_names.get(key) not in (ERASED, name)
    }
    # A rebuild keeps no trace of a position's name, so giving it again is no change.
    positions = {each.event_id for each in coming.statements if each.type == "position"}
    renamed = {id for id in names.keys() - added if id not in positions or names[id][0] in held_names}
    conflicts = {*effect.conflicts, *(id for id in renamed if not id.startswith(DERIVED))}
    if coming.coverage:
        conflicts = set(effect.conflicts)
    changes = _changes(coming, effect, renamed | conflicts)
    replaces = [old.id for old in basis.register.listed() if loads.is_replaced(old, load)]
    load = load.model_copy(update={"changes": changes, "replaces": replaces})
    competes = _competes(coming)
    noted = Noted(id=load.id, load=load, basis=basis.head, digest=_digest(coming, stated), competes=competes)
    lines, counting = dict.fromkeys(stated.lines), dict.fromkeys(each.line for each in effect.added)
    entry = LoadEntry(
        noted,
        coming.coverage,
        caused=[line for line in counting if line not in lines],
        new=[line for line in lines if line in counting],
        repeated=[line for line in lines if line not in counting],
        withdrawn=[each.line for each in effect.withdrawn],
        still_taken=effect.still_taken,
    )
    rejected = [
        RejectedLine(line=stated.numbers[id], message=Phrase.of(id_conflict(id)))
        for id in sorted(conflicts, key=stated.numbers.__getitem__)
    ]
    plan = Plan(
        basis,
        entry,
        load,
        effect.earliest,
        changes.accepted,
        changes.duplicates,
        dict(names.values()),
        rejected,
    )
    if effect.earliest is None and not names:
        for earlier in basis.register.surviving():
            if earlier.load and earlier.digest == noted.digest and earlier.id not in effect.overruled:
                return replace(plan.without_effect(load.id), load=earlier.load)
    return plan


def _competes(coming: Sending) -> bool:
    return coming.coverage is not None or any(each.is_derived for each in coming.statements)


async def plan_load(
    store: Store, id: str, entity: str, draft: LoadDraft, stated: Stated, now: dt.datetime
) -> Plan:
    coverage = draft.snapshots.get(entity)
    statements = await asyncio.to_thread(lambda: list(map(Statement.of, stated.lines)))
    coming = Sending(statements, id, draft.source, coverage)
    basis = await _basis(store, entity, list(stated.numbers))
    if _competes(coming) or any(each.competes for each in basis.register.surviving()):
        entries = await whole_journal(store, entity, basis.head)
        effect = await asyncio.to_thread(_resolved, entity, entries, basis.register, coming)
    else:
        effect = await asyncio.to_thread(_appended, entity, coming, basis.held)
    names = await lookup(store, keys.EntityKeys(entity).names, (key for key, _ in stated.names.values()))
    load = Load(
        id=id,
        entity=entity,
        by=draft.by,
        at=now,
        files=draft.files,
        source=draft.source,
        snapshot_at=coverage.at if coverage else None,
        events=len(statements),
    )
    plan = await asyncio.to_thread(_plan, load, coming, stated, basis, effect, names)
    erased = any(name and names.get(key) == ERASED for key, name in stated.names.values())
    return replace(plan, has_erased_name=erased)


def _undone(entity: str, entries: Sequence[Entry], register: Register, id: str) -> _Effect:
    past = sendings_in(entries, register.surviving(), None)
    return _between(resolve(entity, past), resolve(entity, [each for each in past if each.load != id]), past)


async def plan_undo(store: Store, id: str, entity: str, act: Act) -> Plan | None:
    """None if there is no such load, or it is undone already."""
    basis = await _basis(store, entity, [])
    noted = basis.register.noted.get(id)
    if noted is None or noted.load is None or noted.load.undone:
        return None
    entries = await whole_journal(store, entity, basis.head)
    effect = await asyncio.to_thread(_undone, entity, entries, basis.register, id)
    load = noted.load.model_copy(update={"undone": act})
    entry = LoadEntry(
        noted.model_copy(update={"load": load}),
        caused=[each.line for each in effect.added],
        withdrawn=[each.line for each in effect.withdrawn],
        still_taken=effect.still_taken,
    )
    return Plan(basis, entry, load, effect.earliest)
