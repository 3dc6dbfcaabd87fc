"""An answer about a group waits a moment for its members' latest events."""

import asyncio
import time
from collections.abc import Callable, Sequence
from typing import TypeVar

from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.book.groups.membership import ever_named, member_until
from core.engine.result import Finding
from core.events.institution import Entity
from streams.live.follower import Follower
from streams.store import copies, journal
from streams.store.server.connection import Store

T = TypeVar("T")

_WAIT_SECONDS = 5
_LOOK_SECONDS = 0.02


async def read_with_members(
    store: Store, follower: Follower, look: Callable[[LiveAssessment], T]
) -> tuple[T, list[Finding]]:
    """With a gap for each member whose events are still on their way."""
    found, statements = await follower.read(
        lambda live: ([], list(live.statements)) if ever_named(live.statements) else ([look(live)], [])
    )
    if found:
        return found[0], []
    behind = await _wait_for_copies(store, follower.entity, statements)
    return await follower.read(look), [
        Finding(
            subject=f"member:{member}",
            message=Phrase("The events of member {member} are still being read.", member=member),
            code="member_behind",
        )
        for member in behind
    ]


async def _wait_for_copies(store: Store, group: str, statements: Sequence[Entity]) -> list[str]:
    heads, deadline = await journal.heads(store), time.monotonic() + _WAIT_SECONDS
    behind = [member for member in ever_named(statements) if member in heads]
    while True:
        for member in list(behind):
            mark = await copies.bookmark(store, group, member)
            if mark.is_level(heads[member].number, member_until(member, statements, mark.answers)):
                behind.remove(member)
        if not behind or time.monotonic() > deadline:
            return behind
        await asyncio.sleep(_LOOK_SECONDS)
