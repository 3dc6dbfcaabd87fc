"""A full snapshot removes the positions that it no longer lists."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from core.assessment.loads import Coverage
from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events import Event
from core.events.positions import Position
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Note, Record, named_record

Held = Mapping[str, dt.datetime]
"""Positions by id, with the time of their figure."""

BALANCE_SHEET = Phrase("balance sheet")
"""This format lists a whole book, as a table does."""

_IDS_SHOWN = 20
_NEVER = dt.datetime.min.replace(tzinfo=dt.UTC)


@dataclass
class _Listing:
    is_table: bool
    first: dict[str, dt.datetime] = field(default_factory=dict)
    latest: dt.datetime = _NEVER
    event_ids: list[str] = field(default_factory=list)


class Snapshot:
    def __init__(self) -> None:
        self._listings: defaultdict[str, dict[str, _Listing]] = defaultdict(dict)

    def see(self, file: str, is_table: bool, event: Event) -> None:
        if type(event) is Position:
            listing = self._listings[event.entity].setdefault(file, _Listing(is_table))
            listing.first[event.id] = min(event.at, listing.first.get(event.id, event.at))
            listing.latest = max(listing.latest, event.at)
            listing.event_ids.append(event.event_id)

    def coverage(self, only: str | None) -> dict[str, Coverage]:
        """By entity. From it the monitor derives what the snapshot removes."""
        entities = [entity for entity in self._listings if only in (None, entity)]
        if not entities:
            raise Refused(Phrase("--snapshot: the files list no position; it would remove every one"))
        return {entity: _coverage(self._listings[entity]) for entity in entities}

    def removals(self, only: str | None) -> Iterator[Record | Note]:
        """Where there is no monitor: of the positions in the other files."""
        for entity, coverage in self.coverage(only).items():
            listings, at = self._listings[entity], coverage.at
            full = _latest(listings)
            listed = {id for listing in full.values() for id in listing.first}
            older = {id for listing in listings.values() for id, since in listing.first.items() if since < at}
            gone, file = sorted(older - listed), ", ".join(full)
            for id in gone:
                removal = {"type": "removal", "of": "position", "id": id}
                yield named_record(
                    Phrase("{file} (removal of {id})", file=file, id=id), 0, removal, ReadOptions(entity, at)
                )
            yield removal_note(file, entity, gone, len(gone))


def removal_note(file: str, entity: str, first_ids: Sequence[str], count: int) -> Note:
    more = Phrase(" and {count:,} more", count=count - _IDS_SHOWN) if count > _IDS_SHOWN else ""
    names = ", ".join(first_ids[:_IDS_SHOWN]) + more if count else Phrase("no position")
    return Note(
        file, Phrase("as the full snapshot of {entity} it removes {names}", entity=entity, names=names)
    )


def _coverage(listings: dict[str, _Listing]) -> Coverage:
    full = _latest(listings)
    others = {id for file, listing in listings.items() if file not in full for id in listing.event_ids}
    return Coverage(
        at=max(listing.latest for listing in full.values()),
        beside=frozenset(others.difference(*(listing.event_ids for listing in full.values()))),
    )


def _latest(listings: dict[str, _Listing]) -> dict[str, _Listing]:
    """The tables of the latest day; other files only where no table lists a position."""
    candidates = {file: listing for file, listing in listings.items() if listing.is_table} or listings
    days = {file: listing.latest.astimezone(BERLIN).date() for file, listing in candidates.items()}
    return {file: listing for file, listing in candidates.items() if days[file] == max(days.values())}
