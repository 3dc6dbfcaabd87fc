"""What an entity's journal in Redis holds, read past the workers."""

import json
from collections import Counter
from dataclasses import dataclass, field

from core.assessment.full import assess
from core.engine.result import Close, Result
from streams.store import journal, messages
from streams.store.connection import open_store
from streams.store.journal import EntryKind

NOTICE_KINDS = ("breach", "correction", "withdrawal")


@dataclass
class Records:
    entity: str
    undelivered: int
    events: list = field(default_factory=list)
    """Each with the number of its entry."""
    closes: list = field(default_factory=list)
    """Every revision."""
    messages: list = field(default_factory=list)

    @property
    def event_ids(self):
        return Counter(event.event_id for _, event in self.events)

    @property
    def latest_closes(self):
        return {close.date: close for close in self.closes}

    @property
    def notices(self):
        return self.of_kind(*NOTICE_KINDS)

    def of_kind(self, *kinds):
        return [message for message in self.messages if message["kind"] in kinds]

    def events_behind(self, close):
        return [event for number, event in self.events if number <= close.journal_position]


async def read_records(redis, entity):
    async with open_store(redis) as store:
        head = await journal.head_of(store, entity) or journal.EntryId()
        records = Records(entity, await messages.undelivered(store, entity))
        async for page in journal.pages(store, entity, 0, head.number):
            for entry in page:
                records.events += [(entry.id.number, event) for event in entry.events()]
                if entry.kind is EntryKind.CLOSE:
                    records.closes.append(Close.model_validate_json(entry.body))
                elif entry.kind is EntryKind.MESSAGE:
                    records.messages.append(json.loads(entry.body)["message"])
        return records


def figures(result):
    return result.model_dump(mode="json", include=set(Result.model_fields))


def assert_equals_assess(close, events):
    expected = assess(events, close.entity, close.date)
    assert figures(close) == figures(expected), f"{close.entity}, {close.date}, revision {close.revision}"


def assert_stored_once(records, books):
    assert records.event_ids == Counter(event["event_id"] for event in books.events), records.entity
