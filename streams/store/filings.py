"""Records which authority has which notice or report."""

import datetime as dt
from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeVar

from alerts.basics.authority import Authority
from alerts.basics.deliveries import Delivery
from alerts.basics.messages import AnyNotice, Filed, Filing, Life, Message, NoticeState, TakenBack
from alerts.policy.filing import MAIL_CHANNELS, filing_before, filing_by_mail, filing_with, with_filing
from core.basics.errors import Refused
from core.basics.language import Phrase
from streams.basics.config import Oversight
from streams.basics.errors import TooEarly
from streams.basics.views import Announcement
from streams.store import preferences, signing
from streams.store.server.connection import Store

T = TypeVar("T")

_OBSTACLES = {
    NoticeState.CANCELLED: Phrase("this notice was cancelled before any letter left; it needs no filing"),
    NoticeState.HELD: Phrase("this notice is held for a check; confirm it, then record its filing"),
    NoticeState.WAITING: Phrase("this notice waits for release by two people; record its filing after that"),
}


async def note_mail(store: Store, message: Message, outcome: Delivery, oversight: Oversight) -> None:
    """After an attempt on any channel, and before that is noted: a crash between them loses no filing."""
    authority, filing = MAIL_CHANNELS.get(outcome.channel), filing_by_mail(outcome)
    if authority is None or filing is None:
        return
    to_office = (await preferences.read(store, message.entity)).mail_to_office
    if not (oversight.mail_to_office if to_office is None else to_office):
        await signing.amend(
            store, message.entity, message.id, "filed", lambda notice: with_filing(notice, authority, filing)
        )


async def record(store: Store, entity: str, id: str, authority: Authority, filing: Filing) -> Announcement:
    def recorded(notice: AnyNotice) -> Filed:
        if obstacle := _OBSTACLES.get(notice.state):
            raise TooEarly(obstacle)
        return with_filing(notice, authority, filing)

    return await signing.amend(store, entity, id, "filed", recorded)


async def record_duty(store: Store, entity: str, id: str, authority: Authority, filing: Filing) -> Life:
    return await signing.amend_duty(
        store, entity, id, "filed", lambda life: with_filing(life, authority, filing)
    )


async def take_back(
    store: Store, entity: str, id: str, authority: Authority, *, by: str | None, reason: str, now: dt.datetime
) -> Announcement:
    return await _take_back(partial(signing.amend, store, entity, id), authority, by, reason, now)


async def take_back_duty(
    store: Store, entity: str, id: str, authority: Authority, *, by: str | None, reason: str, now: dt.datetime
) -> Life:
    return await _take_back(partial(signing.amend_duty, store, entity, id), authority, by, reason, now)


async def _take_back(
    amend: Callable[[str, Callable[[Life], object]], Awaitable[T]],
    authority: Authority,
    by: str | None,
    reason: str,
    now: dt.datetime,
) -> T:
    """For a person's record that was a slip. Who takes it back is noted first, so none vanishes unsigned."""

    def noted(life: Life) -> list[TakenBack]:
        if (filing := filing_with(life, authority)) is None:
            return life.filings_taken_back
        if filing.by in MAIL_CHANNELS:
            raise Refused(Phrase("a mail server took this letter; only a person's record can be taken back"))
        return [
            *life.filings_taken_back,
            TakenBack(authority=authority, filing=filing, by=by, at=now, reason=reason),
        ]

    def cleared(life: Life) -> Filed:
        gone = [each.filing for each in life.filings_taken_back if each.authority == authority]
        if (filing := filing_with(life, authority)) is None or filing not in gone:
            return life.filed
        return life.filed.model_copy(update={authority.value: filing_before(filing)})

    await amend("filings_taken_back", noted)
    return await amend("filed", cleared)
