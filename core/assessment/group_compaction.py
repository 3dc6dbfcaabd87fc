"""A group keeps every rate, price and country: one that lost counts again if the winner's sender leaves."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import replace

from core.assessment.compaction import Compaction, Omissions, compact
from core.book.groups.copies import SHARED_TYPES, about
from core.events import Event
from core.events.columns.batch import Batch


def compact_group(events: Iterable[Event | Batch], first_date: dt.date, earlier: Omissions) -> Compaction:
    shared: set[str] = set()

    def unshared() -> Iterator[Event | Batch]:
        for event in events:
            if not isinstance(event, Batch) and about(event) in SHARED_TYPES:
                shared.add(event.event_id)
            else:
                yield event

    found = compact(unshared(), first_date, earlier)
    omissions = replace(
        found.omissions, histories=found.omissions.histories - (SHARED_TYPES - earlier.histories)
    )
    return replace(found, kept=found.kept | shared, omissions=omissions)
