"""What an entity states beside its ledger, as forms show it and save it."""

import asyncio
import datetime as dt
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self
from uuid import uuid4

from pydantic import BaseModel, ConfigDict

from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN, ONE_DAY
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from core.engine.schedule import berlin_instant
from core.events import Event, canonical, event_from, parse_event
from core.events.account_mapping import AccountMapping
from core.events.institution import MIDNIGHT, Entity, OperatingYear, OwnFunds
from solvwatch.basics.dates import parse_date
from streams.basics.health import reaching_servers
from streams.privacy.names import held_names, name_key
from streams.store import journal
from streams.store.entries import lines_in
from streams.store.history import history_through
from streams.worker.monitor import Monitor

Fields = dict[str, Any]

_ENVELOPE = ("event_id", "entity", "at", "type", "revision")
_TYPES = ("entity", "own_funds", "operating_year", "counterparty", "rent")
_MARKS = tuple(f'"{key}":"{type}"'.encode() for key in ("type", "of") for type in _TYPES)
_YEARS_BACK = 3
_LEDGER_DELAY = dt.timedelta(days=92)


class Setup(Value):
    """Each part has its event's stated fields, and `as_of`, the day from which it counts."""

    institution: Fields | None
    own_funds: Fields | None
    operating_years: list[Fields]
    counterparties: list[Fields]
    rents: list[Fields]
    sources: list[str]
    """Those with a kept mapping."""
    missing: list[str]
    years_needed: list[int]
    superseded: list[str]
    """Parts that were just saved, but for which a statement of a later day still stands."""


class SetupChange(BaseModel):
    """A field that is left out stays as it is, and null clears it."""

    model_config = ConfigDict(extra="forbid")

    institution: Fields | None = None
    own_funds: Fields | None = None
    operating_years: list[Fields] = []
    counterparties: list[Fields] = []
    rents: list[Fields] = []


def _day_of(event: Event) -> dt.date:
    return event.at.astimezone(BERLIN).date()


def _stated(event: Event) -> Fields:
    return {name: value for name, value in json.loads(canonical(event)).items() if name not in _ENVELOPE}


def _shown(event: Event | None) -> Fields | None:
    return {"as_of": _day_of(event).isoformat(), **_stated(event)} if event else None


def _key(event: Event) -> tuple[str, str]:
    type, id, when = event.subjects()[0]
    return type, str(when) if type == "operating_year" else id


@dataclass
class Statements:
    """An entity's set-up as the monitor holds it."""

    entity: str
    now: dt.datetime
    standing: dict[tuple[str, str], Event] = field(default_factory=dict)
    history: list[Event] = field(default_factory=list)
    """Also those that lost or were undone: a correction must outrank them all."""
    sources: list[str] = field(default_factory=list)
    has_positions: bool = False

    @classmethod
    async def of(cls, monitor: Monitor, entity: str) -> Self:
        held = cls(entity, monitor.clock.now())
        if entity not in await monitor.entities():
            return held
        winners = await monitor.look(entity, held._read_book)
        async with reaching_servers():
            head = await journal.head_of(monitor.store, entity)
            history = await history_through(monitor.store, entity, head.number if head else 0)
            names = await held_names(monitor.store, entity)
        held.history = await asyncio.to_thread(_setup_events, history.bodies())
        for event in held.history:
            type, id = _key(event)
            if event.type == "rent" and event.event_id in winners:
                held.standing[type, id] = event
            elif event.type == "counterparty" and event.event_id in winners:
                name = names.get(id, {}).get(name_key(id, event.event_id))
                held.standing[type, id] = event.model_copy(update={"name": name}) if name else event
        return held

    def _read_book(self, live: LiveAssessment) -> set[str]:
        """Gives the event ids of the counterparties and rents, which the book does not hold whole."""
        records, tables = live.book.records, (live.book.rows("counterparty"), live.book.rows("rent"))
        found = (records.latest(Entity), records.latest(OwnFunds), *records.newest_first(OperatingYear))
        self.standing = {_key(event): event for event in found if event}
        self.sources = sorted(records.every(AccountMapping))
        self.has_positions = bool(live.book.rows("position").live.any())
        return {id for rows in tables for id in rows.event_id[rows.live].tolist()}

    @property
    def today(self) -> dt.date:
        return self.now.astimezone(BERLIN).date()

    def shown(self, saved: Sequence[Event] = ()) -> Setup:
        def every(type: str) -> list[Fields]:
            return [_shown(self.standing[key]) or {} for key in sorted(self.standing) if key[0] == type]

        years = list(range(self.today.year - _YEARS_BACK, self.today.year))
        present = {
            "institution": ("entity", "") in self.standing,
            "own_funds": ("own_funds", "") in self.standing,
            "operating_years": all(("operating_year", str(year)) in self.standing for year in years),
            "ledger": self.has_positions,
        }
        parts = {"entity": "institution", "own_funds": "own_funds", "operating_year": "operating_years"}
        parts["rent"] = "rents"
        lost = (event for event in saved if self.standing.get(_key(event), event).at > event.at)
        return Setup(
            institution=_shown(self.standing.get(("entity", ""))),
            own_funds=_shown(self.standing.get(("own_funds", ""))),
            operating_years=every("operating_year"),
            counterparties=every("counterparty"),
            rents=every("rent"),
            sources=self.sources,
            missing=[part for part, is_there in present.items() if not is_there],
            years_needed=years,
            superseded=sorted({parts.get(event.type, "counterparties") for event in lost}),
        )

    def events_for(self, change: SetupChange) -> list[Event]:
        """All are checked before any is sent. A part that changes nothing gives none."""
        parts = [
            ("institution", "entity", "", change.institution),
            ("own_funds", "own_funds", "", change.own_funds),
            *(
                (f"operating_years, {year.get('year')}", "operating_year", str(year.get("year")), year)
                for year in change.operating_years
            ),
            *(
                (
                    Phrase("counterparties, {value}", value=party.get("id")),
                    "counterparty",
                    str(party.get("id")),
                    party,
                )
                for party in change.counterparties
            ),
            *((f"rents, {rent.get('id')}", "rent", str(rent.get("id")), rent) for rent in change.rents),
        ]
        events: dict[tuple[str, str], Event | None] = {}
        for place, type, id, given in parts:
            if given is None:
                continue
            try:
                if (type, id) in events:
                    raise Refused(Phrase("given twice"))
                events[type, id] = self._event((type, id), dict(given))
            except Refused as refusal:
                raise Refused(Phrase.joined(": ", (place, refusal))) from None
        return [event for event in events.values() if event]

    def _event(self, key: tuple[str, str], given: Fields) -> Event | None:
        standing, as_of = self.standing.get(key), given.pop("as_of", None)
        for name in given.keys() & _ENVELOPE:
            raise Refused(Phrase("{name}: the monitor sets it; give the date as as_of", name=name))
        day = parse_date(str(as_of)) if as_of else _day_of(standing) if standing else self._first_day(key)
        if day > self.today:
            raise Refused(Phrase("as_of: {day} lies in the future", day=day))
        rivals = [event for event in self.history if _key(event) == key]
        at = max(
            (event.at for event in rivals if _day_of(event) == day and event.at < self.now),
            default=berlin_instant(day - ONE_DAY, MIDNIGHT),
        )
        if not as_of and not standing:
            # What was removed comes back only from its removal on.
            at = max([at, *(event.at for event in rivals if event.type == "removal" and event.at < self.now)])
        envelope = {
            "event_id": f"setup-{uuid4().hex}",
            "entity": self.entity,
            "at": at,
            "type": key[0],
            "revision": max((event.revision + 1 for event in rivals if event.at == at), default=0),
        }
        fields = (_stated(standing) if standing else {}) | given
        event = event_from(envelope | {name: value for name, value in fields.items() if value is not None})
        return None if standing and _shown(standing) == _shown(event) else event

    def _first_day(self, key: tuple[str, str]) -> dt.date:
        """Early enough for the ledgers that follow, which are of days that have passed."""
        if key[0] == "own_funds":
            # Not earlier than need be, since own funds grow stale.
            return min(dt.date(self.today.year - 1, 12, 31), self.today - _LEDGER_DELAY)
        if key[0] == "rent":
            return self.today - _LEDGER_DELAY
        if key[0] == "operating_year" and key[1].isdecimal() and 1970 <= int(key[1]) <= self.today.year:
            return min(dt.date(int(key[1]), 12, 31), self.today)
        return dt.date(self.today.year - _YEARS_BACK, 1, 1)


def _setup_events(bodies: Iterable[bytes]) -> list[Event]:
    lines = (line for body in bodies for line in lines_in(body))
    return [parse_event(line) for line in lines if any(mark in line for mark in _MARKS)]


async def store_events(monitor: Monitor, events: Sequence[Event]) -> None:
    if events:
        receipt = await monitor.submit(b"".join(canonical(event) + b"\n" for event in events))
        if receipt.rejected:
            raise Refused(Phrase.joined("; ", (reject.message for reject in receipt.rejected)))
