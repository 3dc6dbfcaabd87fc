"""Keeps a book at the entity's own events and those of its present members."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import deepcopy

from core.book.book import Book, Change
from core.book.groups.copies import origin_of
from core.book.groups.membership import members_in
from core.events import Event, canonical, parse_event
from core.events.columns.batch import Batch
from core.events.membership import COPY_PREFIX, Membership

_LINES_AT_ONCE = 5000


def _with_the_ids_of(old: Book, new: Book) -> Book:
    """Rows keep their numbers, so that the two books can be compared."""
    for kind, names in old.names.items():
        new.names[kind].numbers([names[number] for number in range(1, len(names))])
    return new


class Consolidation:
    """Until the first copy of a member's event comes, it only passes events on to the book.

    A book cannot forget events. So they are also kept as they came, to build it again when a member
    leaves.
    """

    def __init__(self, book: Book | None = None) -> None:
        self.book = book or Book()
        self._before_copies: Book | None = None
        self._with_business: set[str | None] = set()
        self._lines: defaultdict[str | None, list[bytes]] = defaultdict(list)
        self._batches: list[Batch] = []

    def apply(self, events: Sequence[Event]) -> Change | None:
        """None if the members have changed; `book` may then be another object."""
        if self._before_copies is None:
            if not any(event.event_id.startswith(COPY_PREFIX) for event in events):
                return self.book.apply(events)
            self._before_copies = deepcopy(self.book)
        counting = []
        for event in events:
            origin = None if type(event) is Membership else origin_of(event)
            self._lines[origin].append(canonical(event))
            if event.type in ("position", "trade"):
                self._with_business.add(origin)
            if origin is None or origin in self.book.members:
                counting.append(event)
        change = self.book.apply(counting)
        members, before = members_in(self.book), self.book.members.keys()
        if before - members:
            self.book = _with_the_ids_of(self.book, deepcopy(self._before_copies))
            self._take_in([None])
            for batch in self._batches:
                self.book.apply_batch(batch)
        self._take_in(sorted(members - self.book.members.keys()))
        self.book.members = {member: member in self._with_business for member in members}
        return change if members == before else None

    def apply_batch(self, batch: Batch) -> Change:
        """A batch holds no copies."""
        if self._before_copies is not None:
            self._batches.append(batch)
        return self.book.apply_batch(batch)

    def _take_in(self, origins: Iterable[str | None]) -> None:
        for lines in map(self._lines.__getitem__, origins):
            for start in range(0, len(lines), _LINES_AT_ONCE):
                self.book.apply(map(parse_event, lines[start : start + _LINES_AT_ONCE]))
