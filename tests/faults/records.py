"""What an entity's journal holds, read past the workers."""

import json
from collections import Counter
from dataclasses import dataclass, field

from core.assessment.full import assess
from core.engine.result import Close, Result
from core.events import parse_event
from streams.archive.lookup import ArchiveLookup
from streams.store import journal, messages
from streams.store.entries import EntryId, EntryKind
from streams.store.server.connection import open_store

NOTICE_KINDS = ("breach", "correction", "withdrawal")


@dataclass
class Records:
    entity: str
    undelivered: int
    trimmed: int
    """How many entries only the archives hold."""
    events: list = field(default_factory=list)
    """Each with the number of its entry."""
    closes: list = field(default_factory=list)
    """Every revision."""
    messages: list = field(default_factory=list)
    withdrawn: dict = field(default_factory=dict)
    """By event id, the number of the entry that undid it."""
    states: dict = field(default_factory=dict)
    """Of each notice, by its id."""

    @property
    def event_ids(self):
        return Counter(event.event_id for _, event in self.events if event.event_id not in self.withdrawn)

    @property
    def latest_closes(self):
        return {close.date: close for close in self.closes}

    @property
    def notices(self):
        return self.of_kind(*NOTICE_KINDS)

    @property
    def standing_notices(self):
        return [notice for notice in self.notices if self.states.get(notice["id"]) != "cancelled"]

    def of_kind(self, *kinds):
        return [message for message in self.messages if message["kind"] in kinds]

    def events_behind(self, close):
        position = close.journal_position
        undone = {id for id, number in self.withdrawn.items() if number <= position}
        return [event for number, event in self.events if number <= position and event.event_id not in undone]


async def read_records(redis, entity, archive=None):
    """`archive` has what Redis has let go of."""
    async with open_store(redis, cold=archive and ArchiveLookup(archive)) as store:
        head = await journal.head_of(store, entity) or EntryId()
        trimmed = await journal.trimmed_through(store, entity)
        records = Records(entity, await messages.undelivered(store, entity), trimmed)
        async for page in journal.pages(store, entity, 0, head.number):
            for entry in page:
                records.events += [(entry.id.number, parse_event(line)) for line in entry.lines()]
                for line in entry.withdrawn():
                    records.withdrawn[parse_event(line).event_id] = entry.id.number
                if entry.kind is EntryKind.CLOSE:
                    records.closes.append(Close.model_validate_json(entry.body))
                elif entry.kind is EntryKind.MESSAGE:
                    records.messages.append(json.loads(entry.body)["message"])
        records.states = {notice.id: notice.state for notice, _ in await messages.notices(store, entity)}
        return records


def figures(result):
    return result.model_dump(mode="json", include=set(Result.model_fields))


def assert_equals_assess(close, events):
    expected = assess(events, close.entity, close.date)
    assert figures(close) == figures(expected), f"{close.entity}, {close.date}, revision {close.revision}"


def assert_stored_once(records, books):
    assert records.event_ids == Counter(event["event_id"] for event in books.events), records.entity
