"""Findings from outside the book: records that were lost on the topic, or rejected."""

import datetime as dt
from collections.abc import Iterable, Mapping, Sequence
from typing import TypeVar

from core.basics.language import Phrase
from core.engine.result import Close, Finding, Result, Value
from streams.basics.views import OpenReject
from streams.store import copies, keys, losses, open_rejects
from streams.store.entries import Entry
from streams.store.leases import Write
from streams.store.server.connection import Store

R = TypeVar("R", bound=Result)

REJECTED_EVENT = "rejected_event"
_LISTED = 20
_OF_MEMBER = "member_rejects:"
_NO_ENTITY = "unattributed_rejects"


def _gap(reject: OpenReject) -> Finding:
    """Without the cause, which may quote a name that has to be erased some day (§ 3(3))."""
    if reject.id == open_rejects.OVERFLOW_ID:
        message = Phrase(
            "More records were rejected than can be followed. Send them again, then dismiss this."
        )
    elif reject.event_id is None:
        message = Phrase(
            "A record without a readable event_id was rejected (partition {partition}, offset {offset}, "
            "line {line}) and is in no figure. Send it again corrected, then dismiss the reject.",
            partition=reject.partition,
            offset=reject.offset,
            line=reject.line,
        )
    elif reject.is_conflict:
        message = Phrase(
            "The event {id} came again with other content, which is in no figure. If that is a correction, "
            "send it under a new event_id. Then dismiss the reject.",
            id=reject.event_id,
        )
    else:
        message = Phrase(
            "The event {id} was rejected and is in no figure. Send it corrected, or dismiss the reject.",
            id=reject.event_id,
        )
    return Finding(subject=f"reject:{reject.id}", message=message, code=REJECTED_EVENT)


def _reject_gaps(rejects: Iterable[OpenReject], cutoff: dt.datetime | None) -> list[Finding]:
    due = [reject for reject in rejects if cutoff is None or reject.since < cutoff]
    gaps = [*map(_gap, due[:_LISTED])]
    if len(due) > _LISTED:
        message = Phrase("Further rejected records that are open: {count:,}.", count=len(due) - _LISTED)
        gaps.append(Finding(subject="more:rejects", message=message, code=REJECTED_EVENT))
    return gaps


async def _members_missing(store: Store, group: str) -> dict[str, dt.datetime]:
    """Each member with an open reject from before it left, and the time of the first."""
    found = {}
    for member in sorted(map(bytes.decode, await store.redis.hkeys(keys.EntityKeys(group).bookmarks))):
        if rejects := await open_rejects.read(store, member):
            since = min(reject.since for reject in rejects)
            if since < (await copies.bookmark(store, group, member)).until:
                found[member] = since
    return found


def _member_gaps(members: Mapping[str, dt.datetime], cutoff: dt.datetime | None) -> list[Finding]:
    return [
        Finding(
            subject=_OF_MEMBER + member,
            message=Phrase("Records of member {member} were rejected and are in no figure.", member=member),
            code=REJECTED_EVENT,
        )
        for member, since in members.items()
        if cutoff is None or since < cutoff
    ]


async def _warnings(store: Store) -> list[Finding]:
    if not await open_rejects.count(store, None):
        return []
    message = Phrase("Records that name no entity were rejected. They may have been meant for this one.")
    return [Finding(subject=_NO_ENTITY, message=message, code=REJECTED_EVENT)]


def _warnings_in(close: Close) -> list[Finding]:
    return [warning for warning in close.warnings if warning.subject == _NO_ENTITY]


def with_warnings(result: R, warnings: Sequence[Finding]) -> R:
    return result.model_copy(update={"warnings": [*warnings, *result.warnings]}) if warnings else result


async def _may_have_any(store: Store, entity: str) -> bool:
    """Mostly there is no loss, reject or member, and one command tells so."""
    own, nobodys = keys.EntityKeys(entity), keys.EntityKeys("")
    return bool(await store.redis.exists(keys.LOSSES, own.bookmarks, own.open_rejects, nobodys.open_rejects))


async def gaps(store: Store, entity: str) -> list[Finding]:
    """As of now."""
    return [
        *await losses.open_gaps(store),
        *_member_gaps(await _members_missing(store, entity), None),
        *_reject_gaps(await open_rejects.read(store, entity), None),
    ]


async def some_gaps(store: Store, entity: str) -> list[Finding]:
    """Empty only if `gaps` is, but quick however many rejects are open."""
    if not await _may_have_any(store, entity):
        return []
    reject = await open_rejects.any_one(store, entity)
    return [_gap(reject)] if reject else await gaps(store, entity)


async def for_result(store: Store, result: R) -> R:
    """As of now."""
    if not await _may_have_any(store, result.entity):
        return result
    return with_warnings(result.with_gaps(await gaps(store, result.entity)), await _warnings(store))


async def for_closes(
    store: Store, entity: str, recomputed: Sequence[Close], sealed: Iterable[Close]
) -> list[Close]:
    """A sealed day keeps its warning, or its lack of one: a record of nobody's restates nothing."""
    if not recomputed:
        return []
    position, members = recomputed[0].journal_position, await _members_missing(store, entity)
    lost, rejects = await losses.open_gaps(store), await open_rejects.read(store, entity, position)
    warnings, kept = await _warnings(store), {close.date: _warnings_in(close) for close in sealed}
    return [
        with_warnings(
            close.with_gaps(
                [*lost, *_member_gaps(members, close.cutoff), *_reject_gaps(rejects, close.cutoff)]
            ),
            kept.get(close.date, warnings),
        )
        for close in recomputed
    ]


def as_sealed(recomputed: Close, sealed: Close, entries: Sequence[Entry]) -> Close:
    """`entries` hold all changes of rejects. What is not in this journal is taken from the sealed close."""
    lost = [gap for gap in sealed.gaps if gap.subject.startswith((losses.SUBJECT_PREFIX, _OF_MEMBER))]
    before = (entry for entry in entries if entry.id.number <= sealed.journal_position)
    rejected = _reject_gaps(open_rejects.after(before), recomputed.cutoff)
    return with_warnings(recomputed.with_gaps([*lost, *rejected]), _warnings_in(sealed))


class _Waiting(Value):
    cutoff: dt.datetime
    subjects: list[str]


def note_close(write: Write, close: Close) -> None:
    """Remembers which rejects a sealed day waits for."""
    key = keys.EntityKeys(close.entity).closes_with_rejects
    if subjects := [gap.subject for gap in close.gaps if gap.code == REJECTED_EVENT]:
        write.do("HSET", key, close.date, _Waiting(cutoff=close.cutoff, subjects=subjects).model_dump_json())
    else:
        write.do("HDEL", key, close.date)


async def mended_dates(store: Store, entity: str) -> set[dt.date]:
    """Sealed days with a gap for a reject that is no longer open."""
    held = await store.redis.hgetall(keys.EntityKeys(entity).closes_with_rejects)
    if not held:
        return set()
    rejects, members = await open_rejects.read(store, entity), await _members_missing(store, entity)
    mended = set()
    for date, stored in held.items():
        waiting = _Waiting.model_validate_json(stored)
        current = (*_reject_gaps(rejects, waiting.cutoff), *_member_gaps(members, waiting.cutoff))
        if not {gap.subject for gap in current}.issuperset(waiting.subjects):
            mended.add(dt.date.fromisoformat(date.decode()))
    return mended
