"""Records which authority has which notice."""

import datetime as dt

from alerts.basics.authority import Authority
from alerts.basics.deliveries import Delivery
from alerts.basics.messages import AnyNotice, Filed, Filing, Message, NoticeState, TakenBack
from alerts.policy.filing import MAIL_CHANNELS, filing_by_mail, filing_with, with_filing
from core.basics.errors import Refused
from core.basics.language import Phrase
from streams.basics.config import Oversight
from streams.basics.errors import TooEarly
from streams.basics.views import Announcement
from streams.store import preferences, signing
from streams.store.server.connection import Store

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


async def take_back(
    store: Store, entity: str, id: str, authority: Authority, *, by: str | None, reason: str, now: dt.datetime
) -> Announcement:
    """For a person's record that was a slip. Who takes it back is noted first, so none vanishes unsigned."""

    def noted(notice: AnyNotice) -> list[TakenBack]:
        if (filing := filing_with(notice, authority)) is None:
            return notice.filings_taken_back
        if filing.by in MAIL_CHANNELS:
            raise Refused(Phrase("a mail server took this letter; only a person's record can be taken back"))
        return [
            *notice.filings_taken_back,
            TakenBack(authority=authority, filing=filing, by=by, at=now, reason=reason),
        ]

    def cleared(notice: AnyNotice) -> Filed:
        gone = [each.filing for each in notice.filings_taken_back if each.authority == authority]
        is_gone = filing_with(notice, authority) in gone
        return notice.filed.model_copy(update={authority.value: None}) if is_gone else notice.filed

    await signing.amend(store, entity, id, "filings_taken_back", noted)
    return await signing.amend(store, entity, id, "filed", cleared)
