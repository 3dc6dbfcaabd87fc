"""Who belongs to a group: an entity that the group names, for as long as it names the group in turn."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.book.book import Book
from core.book.groups.copies import copy_for, membership_in
from core.events import Event, canonical, parse_event
from core.events.columns.batch import Batch
from core.events.fields import quoted
from core.events.institution import Entity
from core.events.membership import COPY_PREFIX, Membership

NEVER = dt.datetime.min.replace(tzinfo=dt.UTC)
FOREVER = dt.datetime.max.replace(tzinfo=dt.UTC)

E = TypeVar("E", bound=Event | Batch)


def members_in(book: Book) -> frozenset[str]:
    statement = book.records.latest(Entity)
    named = statement.members if statement else None
    answers = (book.records.latest(Membership, member) for member in named or ())
    return frozenset(answer.id for answer in answers if answer and answer.consents)


def ever_named(statements: Iterable[Entity]) -> list[str]:
    return sorted({member for statement in statements for member in statement.members or ()})


def member_until(member: str, statements: Sequence[Entity], answers: Sequence[Membership]) -> dt.datetime:
    """When it leaves for the last time. Its events from then on change no result, and the group sees none."""
    named, consents = (
        {each.at: member in (each.members or ()) for each in sorted(statements, key=lambda e: e.precedence)},
        {each.at: each.consents for each in sorted(answers, key=lambda e: e.precedence)},
    )
    end, is_named, has_consented = NEVER, False, False
    for at in sorted({*named, *consents}):
        is_named, has_consented = named.get(at, is_named), consents.get(at, has_consented)
        if is_named and has_consented:
            end = FOREVER
        elif end == FOREVER:
            end = at
    return end


def with_members(entity: str, events: Iterable[E]) -> Iterator[E | Event]:
    """An entity's own events and, for a group, copies of its members' after them."""
    statements: list[Entity] = []
    others: defaultdict[str, list[bytes]] = defaultdict(list)
    answers: defaultdict[str, list[Membership]] = defaultdict(list)
    batches: defaultdict[str, list[Batch]] = defaultdict(list)
    a_copy, was_a_group = None, False
    for given in events:
        event: Event | Batch = given
        if isinstance(event, Batch):
            if event.entity == entity:
                yield given
            else:
                batches[event.entity].append(event)
        elif event.entity == entity:
            if type(event) is Entity:
                statements.append(event)
            if event.event_id.startswith(COPY_PREFIX):
                a_copy = event
                was_a_group |= type(event) is Membership
            yield event
        elif type(event) is Entity:
            answers[event.entity].append(membership_in(entity, event))
        else:
            # The group may name them in its last line. As text they take a tenth of the memory.
            others[event.entity].append(canonical(event))
    members = ever_named(statements)
    # Copies stay in the journal when the load that named the members is undone.
    if a_copy and not members and not was_a_group:
        raise reserved(a_copy)
    for member in members:
        yield from answers[member]
        until = member_until(member, statements, answers[member])
        yield from copies_before(until, entity, map(parse_event, others.pop(member, ())))
        for batch in batches.pop(member, ()):
            yield from copies_before(until, entity, batch.events())


def copies_before(until: dt.datetime, group: str, events: Iterable[Event]) -> Iterator[Event]:
    return filter(None, (copy_for(group, event) for event in events if event.at < until))


def reserved(event: Event) -> Refused:
    return Refused(
        Phrase(
            "event_id: {event_id} begins with {copy_prefix}, which is reserved",
            event_id=quoted(event.event_id),
            copy_prefix=COPY_PREFIX,
        )
    )
