"""Which events count, given the loads that survive and the events that came one by one."""

import datetime as dt
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from hashlib import sha256
from operator import itemgetter
from typing import NamedTuple

from core.basics.value import Value
from core.events import canonical, event_from
from core.events.fields import Instant

DERIVED = "file-"
"""Begins the id of a row that brought none."""
_OWED = "snapshot-"


class Coverage(Value):
    """What makes a load a snapshot: it lists every position, or every one of its source, at one time."""

    at: Instant
    beside: frozenset[str] = frozenset()
    """Event ids of positions that came with the list and are no part of it."""


class Statement(NamedTuple):
    """An event in its canonical form, read only as far as loads need it."""

    line: bytes
    event_id: str
    type: str
    subject: tuple[object, ...]
    at: dt.datetime
    revision: int

    @classmethod
    def of(cls, line: bytes) -> "Statement":
        fields = json.loads(line)
        about = fields["of"] if fields["type"] == "removal" else fields["type"]
        subject = (about, *map(fields.get, ("id", "date", "year")), *sorted(fields.get("rates", ())))
        at = dt.datetime.fromisoformat(fields["at"])
        return cls(line, fields["event_id"], fields["type"], subject, at, fields.get("revision", 0))

    @property
    def is_derived(self) -> bool:
        return self.event_id.startswith(DERIVED)


@dataclass(frozen=True, eq=False)
class Sending:
    """A load or, without an id, events that came one by one."""

    statements: Sequence[Statement]
    load: str | None = None
    source: str | None = None
    coverage: Coverage | None = None

    def lists(self, statement: Statement) -> bool:
        return bool(
            self.coverage and statement.type == "position" and statement.event_id not in self.coverage.beside
        )


def replaces(
    source: str | None, at: dt.datetime, earlier_source: str | None, earlier_at: dt.datetime
) -> bool:
    """Of two snapshots. One that names no source covers all."""
    return at == earlier_at and source in (None, earlier_source)


class _Standing(NamedTuple):
    statement: Statement
    senders: list[Sending]


@dataclass
class Resolution:
    counting: dict[str, Statement] = field(default_factory=dict)
    """By event id."""
    removals: dict[str, list[Statement]] = field(default_factory=dict)
    """Those that each snapshot owes, by load."""
    conflicts: dict[str, list[str]] = field(default_factory=dict)
    """By load, the ids of the user's own that it uses again with other content."""
    overruled: set[str | None] = field(default_factory=set)
    """The loads that have lost a statement to a later one."""


class _Resolver:
    def __init__(self) -> None:
        self.found = Resolution()
        self.standing: dict[str, _Standing] = {}
        self._rivals: defaultdict[tuple[object, ...], set[str]] = defaultdict(set)

    def take(self, sending: Sending, statements: Sequence[Statement], replaced: set[Sending]) -> None:
        for statement in statements if sending.load else ():
            for rival in list(self._rivals.get(_moment(statement), ())):
                if rival != statement.event_id and _yields(self.standing[rival], statement, replaced):
                    self._drop(rival)
        for statement in statements:
            held = self.standing.get(statement.event_id)
            if held and held.statement.line == statement.line:
                held.senders.append(sending)
                continue
            if held:
                if sending.load and not _yields(held, statement, replaced):
                    self.found.conflicts.setdefault(sending.load, []).append(statement.event_id)
                self._drop(statement.event_id)
            self.standing[statement.event_id] = _Standing(statement, [sending])
            self._rivals[_moment(statement)].add(statement.event_id)

    def _drop(self, event_id: str) -> None:
        statement, senders = self.standing.pop(event_id)
        self._rivals[_moment(statement)].discard(event_id)
        self.found.overruled.update(sender.load for sender in senders)


def _moment(statement: Statement) -> tuple[object, ...]:
    return statement.subject, statement.at, statement.revision


def _yields(earlier: _Standing, later: Statement, replaced: set[Sending]) -> bool:
    """Between two ids of the user's own, the events' precedence decides, as for any event."""
    if earlier.statement.is_derived and later.is_derived:
        return True
    if any(sender.load is None for sender in earlier.senders):
        return False
    return earlier.statement.is_derived or later.is_derived or replaced.issuperset(earlier.senders)


def _removal(entity: str, id: object, at: dt.datetime) -> Statement:
    when = at.astimezone(dt.UTC).isoformat()
    event_id = _OWED + sha256(f"{when} {id}".encode()).hexdigest()[:32]
    fields = {
        "event_id": event_id,
        "entity": entity,
        "at": when,
        "type": "removal",
        "of": "position",
        "id": id,
    }
    return Statement.of(canonical(event_from(fields)))


def _owed(
    entity: str,
    snapshot: Sending,
    at: dt.datetime,
    histories: Iterable[list[_Standing]],
    order: dict[Sending, int],
) -> Iterator[Statement]:
    """For each position that it covers, that stood before its time, and that it does not list.

    It covers every load, whenever that arrived, but of single events only those that came before it.
    """
    listed = {statement.subject for statement in snapshot.statements if snapshot.lists(statement)}
    for history in histories:
        if history[0].statement.subject in listed:
            continue
        known = [
            each
            for each in history
            if each.statement.at <= at
            and any(sender.load or order[sender] < order[snapshot] for sender in each.senders)
        ]
        if not known:
            continue
        last, senders = max(known, key=lambda e: (e.statement.at, e.statement.revision, e.statement.event_id))
        is_covered = snapshot.source is None or any(sender.source == snapshot.source for sender in senders)
        if last.type == "position" and last.at < at and is_covered:
            removal = _removal(entity, last.subject[1], at)
            history.append(_Standing(removal, [snapshot]))
            yield removal


def resolve(entity: str, sendings: Sequence[Sending]) -> Resolution:
    """In order of arrival, and without the loads that were undone."""
    snapshots = [(sending, sending.coverage.at) for sending in sendings if sending.coverage]
    replacing = {
        new: {old for old, old_at in snapshots[:place] if replaces(new.source, at, old.source, old_at)}
        for place, (new, at) in enumerate(snapshots)
    }
    replaced: set[Sending] = set().union(*replacing.values())
    resolver = _Resolver()
    for sending in sendings:
        # A replaced list goes. What came with it, such as own funds, stays unless it is stated anew.
        kept = [each for each in sending.statements if not (sending in replaced and sending.lists(each))]
        resolver.take(sending, kept, replacing.get(sending, set()))
    found = resolver.found
    found.overruled.update(sending.load for sending in replaced)
    found.counting = {id: held.statement for id, held in resolver.standing.items()}
    histories: defaultdict[object, list[_Standing]] = defaultdict(list)
    for held in resolver.standing.values():
        if held.statement.subject[0] == "position":
            histories[held.statement.subject].append(held)
    order = {sending: place for place, sending in enumerate(sendings)}
    for snapshot, at in sorted((each for each in snapshots if each[0] not in replaced), key=itemgetter(1)):
        owed = list(_owed(entity, snapshot, at, histories.values(), order))
        found.removals[snapshot.load or ""] = owed
        found.counting |= {removal.event_id: removal for removal in owed}
    return found


def difference(before: Resolution, after: Resolution) -> tuple[list[Statement], list[Statement]]:
    """What begins to count, and what ceases to."""
    return (
        [each for id, each in after.counting.items() if before.counting.get(id) != each],
        [each for id, each in before.counting.items() if after.counting.get(id) != each],
    )
