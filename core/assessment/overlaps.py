"""Positions that may state the same holding twice, once in a ledger and once beside it."""

import json
from collections.abc import Iterable
from typing import NamedTuple

from core.assessment.loads import Resolution, Sending, Statement


class _Held(NamedTuple):
    id: str
    kind: str
    details: str | None
    sending: Sending


def _positions(sendings: Iterable[Sending], found: Resolution) -> list[_Held]:
    """Those that count, each with the last sending that stated it."""
    winners: dict[object, Statement] = {}
    for each in sorted(found.counting.values(), key=lambda each: (each.at, each.revision, each.event_id)):
        winners[each.subject] = each
    senders = {
        each: sending
        for sending in sendings
        for each in sending.statements
        if each.type == "position" and winners.get(each.subject) == each
    }
    stated = ((json.loads(each.line), sending) for each, sending in senders.items())
    return [_Held(fields["id"], fields["kind"], fields.get("details"), sending) for fields, sending in stated]


def _is_ledger(sending: Sending) -> bool:
    return sending.coverage is not None and sending.source is not None


def kinds_stated_twice(past: list[Sending], coming: Sending, found: Resolution) -> list[str]:
    """The kinds that a load shares with another source, where either lists a source in full.

    A snapshot removes nothing of another source, and only `details` lets a list replace an account.
    """
    others = [each for each in past if each.source != coming.source]
    if not others or not any(map(_is_ledger, [coming, *others])):
        return []
    held = _positions([*past, coming], found)
    detailed = {each.details for each in held}
    loose = [each for each in held if each.details is None and each.id not in detailed]
    ours = {each.kind for each in loose if each.sending is coming}
    theirs = {
        each.kind
        for each in loose
        if each.sending.source != coming.source and (_is_ledger(coming) or _is_ledger(each.sending))
    }
    return sorted(ours & theirs)
