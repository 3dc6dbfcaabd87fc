"""SolvV § 3: copies the members' events into their group's journal."""

import asyncio
from collections.abc import AsyncIterator, Sequence

from core.basics.language import Phrase
from core.book.groups.copies import membership_in, origin_of
from core.book.groups.membership import FOREVER, NEVER, copies_before, ever_named, member_until
from core.events import Event, canonical, parse_event
from core.events.institution import Entity
from core.events.membership import COPY_PREFIX
from streams.basics.errors import Unavailable
from streams.live.duty import Duty
from streams.store import copies, journal
from streams.store.batches import fingerprints_of
from streams.store.copies import Bookmark
from streams.store.entries import Entry, counting, event_id_of, withdraws
from streams.store.history import whole_journal

_LOOK_SECONDS = 0.1


def _statements_in(page: Sequence[Entry]) -> list[Entity]:
    """Only lines that may be one are parsed."""
    lines = (line for each in counting(page) for line in each)
    events = (parse_event(line) for line in lines if b'"type":"entity"' in line)
    return [event for event in events if isinstance(event, Entity)]


def _mismatch(
    group: str, member: str, theirs: Sequence[Entry], ours: Sequence[Entry], mark: Bookmark
) -> tuple[list[Event], list[Event]]:
    """The copies that the group's journal lacks, and those whose originals no longer count."""
    answers = mark.answers if any(answer.consents for answer in mark.answers) else []
    originals = (parse_event(line) for lines in counting(theirs) for line in lines)
    due = {canonical(each): each for each in copies_before(FOREVER, group, originals)}
    held = {
        line: event
        for lines in counting(ours)
        for line in lines
        if event_id_of(line).startswith(COPY_PREFIX) and origin_of(event := parse_event(line)) == member
    }
    lacking = [each for line, each in due.items() if line not in held and each.at < mark.until]
    due |= {canonical(answer): answer for answer in mark.answers}
    lacking += [answer for answer in answers if canonical(answer) not in held]
    return lacking, [each for line, each in held.items() if line not in due]


class Consolidating(Duty):
    def __post_init__(self) -> None:
        self._turn = asyncio.Lock()

    async def run(self) -> None:
        while True:
            await self._copy(self._follower.live.statements)
            await asyncio.sleep(_LOOK_SECONDS)

    async def catch_up(self) -> None:
        """Returns once the group's journal has all that its members' journals held at the call."""
        await self._copy(await self._follower.read(lambda live: live.statements))

    async def _copy(self, statements: Sequence[Entity]) -> None:
        statements = list(statements)
        for member in ever_named(statements):
            async with self._turn:
                if head := await journal.head_of(self._lease.store, member):
                    await self._copy_member(member, head.number, statements)

    async def _copy_member(self, member: str, head: int, statements: Sequence[Entity]) -> None:
        lease = self._lease
        mark = await copies.bookmark(lease.store, lease.entity, member)
        if mark.is_level(head, member_until(member, statements, mark.answers)):
            return None
        async for page in self._pages(member, mark.answers_through, head):
            if await asyncio.to_thread(withdraws, page):
                return await self._match_member(member, head, statements)
            found = await asyncio.to_thread(_statements_in, page)
            mark.answers += [membership_in(lease.entity, statement) for statement in found]
        until = member_until(member, statements, mark.answers)
        if until > mark.until:
            async for page in self._pages(member, 0, mark.answers_through):
                if await asyncio.to_thread(withdraws, page):
                    return await self._match_member(member, head, statements)
            mark.copied_through = 0
        mark.answers_through, mark.until, mark.level_with = head, until, 0
        if until > NEVER:
            await self._copy_events(member, head, mark)
        # Last, so that a member is a gap, not half a book, while it is first copied.
        if any(answer.consents for answer in mark.answers):
            await self._append(mark.answers)
        mark.copied_through = mark.level_with = head
        return await copies.set_bookmark(lease, member, mark)

    async def _match_member(self, member: str, head: int, statements: Sequence[Entity]) -> None:
        """Once a member has replaced or undone a load, both journals are compared whole."""
        lease, group = self._lease, self._lease.entity
        theirs = await whole_journal(lease.store, member, head)
        answers = [membership_in(group, each) for each in await asyncio.to_thread(_statements_in, theirs)]
        until = member_until(member, statements, answers)
        mark = Bookmark(
            answers=answers, answers_through=head, copied_through=head, until=until, level_with=head
        )
        own_head = await journal.head_of(lease.store, group)
        ours = await whole_journal(lease.store, group, own_head.number if own_head else 0)
        lacking, withdrawn = await asyncio.to_thread(_mismatch, group, member, theirs, ours, mark)
        if lacking or withdrawn:
            write = await asyncio.to_thread(
                copies.write_of, lease, lacking, self._resources.clock.now(), withdrawn
            )
            await copies.append(lease, write)
        await copies.set_bookmark(lease, member, mark)

    async def _copy_events(self, member: str, head: int, mark: Bookmark) -> None:
        group = self._lease.entity
        async for page in self._pages(member, mark.copied_through, head):
            for entry in (entry for entry in page if entry.earliest):
                originals = map(parse_event, await asyncio.to_thread(entry.lines))
                await self._append(await asyncio.to_thread(list, copies_before(mark.until, group, originals)))
                mark.copied_through = entry.id.number
                await copies.set_bookmark(self._lease, member, mark)

    async def _append(self, events: Sequence[Event]) -> None:
        lease = self._lease
        held, _ = await fingerprints_of(lease.store, lease.entity, [event.event_id for event in events])
        if new := [event for event in events if event.event_id not in held]:
            await copies.append(
                lease, await asyncio.to_thread(copies.write_of, lease, new, self._resources.clock.now())
            )

    async def _pages(self, member: str, after: int, through: int) -> AsyncIterator[list[Entry]]:
        async for page in journal.pages(self._lease.store, member, after, through):
            if page[-1].id.number != after + len(page):
                break
            after += len(page)
            yield page
        if after < through:
            raise Unavailable(Phrase("the journal of {member!r} in Redis is not whole", member=member))
