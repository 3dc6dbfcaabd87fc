"""The release of a notice by two people, and the alerts while it waits."""

import datetime as dt
import hashlib

from alerts.basics.code_words import notice_name
from alerts.basics.messages import (
    AlertKind,
    AnyNotice,
    InternalAlert,
    Message,
    NoticeState,
    Release,
    ReleaseState,
    Signature,
    alert_id,
)
from alerts.basics.plain_text import one_line
from core.basics.errors import Refused
from core.basics.language import Phrase

PEOPLE_NEEDED = 2
INWARD_CHANNEL = "folder"


def waits(message: Message) -> bool:
    release = message.release if isinstance(message, AnyNotice) and not message.cancelled else None
    return release is not None and release.state is ReleaseState.WAITING


def is_held(message: Message, channel: str) -> bool:
    """The folder gets the letter at once, so that people can read what they release or confirm."""
    return (
        channel != INWARD_CHANNEL
        and isinstance(message, AnyNotice)
        and message.state is not NoticeState.ISSUED
    )


def refuse_if_cancelled(notice: AnyNotice) -> None:
    if notice.cancelled:
        raise Refused(
            Phrase("this notice was cancelled and must not leave: {why}", why=notice.cancelled.reason)
        )


def free_since(notice: AnyNotice) -> dt.datetime:
    """When nothing but its channels stood in the notice's way."""
    released = notice.release.signatures if notice.release and not waits(notice) else []
    moments = [notice.issued_at, *(each.at for each in released)]
    return max([*moments, notice.hold.ended_at] if notice.hold and notice.hold.ended_at else moments)


def signed(release: Release, name: str, now: dt.datetime) -> Release:
    if release.state is ReleaseState.RELEASED:
        return release
    if any(_person(each.by) == _person(name) for each in release.signatures):
        raise Refused(
            Phrase("{name!r} has already released this notice; it waits for a second person", name=name)
        )
    signatures = [*release.signatures, Signature(by=name, at=now)]
    complete = len(signatures) >= PEOPLE_NEEDED
    return Release(state=ReleaseState.RELEASED if complete else ReleaseState.WAITING, signatures=signatures)


def waiting_alert(notice: AnyNotice, now: dt.datetime) -> InternalAlert:
    return _alert(notice, AlertKind.RELEASE_WAITING, 1, Phrase("waits"), now)


def reminder_due(
    notice: AnyNotice, reminder: float, escalation: float, now: dt.datetime
) -> InternalAlert | None:
    """The latest one only, so that downtime brings no burst. The escalation repeats at its own interval."""
    waited = (now - notice.issued_at).total_seconds()
    stages = {AlertKind.RELEASE_ESCALATION: escalation, AlertKind.RELEASE_REMINDER: reminder}
    for kind, interval in stages.items():
        if (number := int(waited // max(interval, 1))) > 0:
            return _alert(
                notice, kind, number, Phrase("has waited {waited:.0f} minutes", waited=waited // 60), now
            )
    return None


def alert_id_about(notice: AnyNotice, kind: AlertKind, number: int = 1) -> str:
    digest = hashlib.sha256(notice.id.encode()).hexdigest()[:8]
    return alert_id(notice.entity, notice.date, kind, f"{digest}-{number}")


def alert_about(
    notice: AnyNotice, kind: AlertKind, number: int, text: Phrase, now: dt.datetime
) -> InternalAlert:
    return InternalAlert(
        id=alert_id_about(notice, kind, number),
        entity=notice.entity,
        date=notice.date,
        kind=kind,
        raised_at=now,
        message=text,
        notice=notice.id,
    )


def _alert(notice: AnyNotice, kind: AlertKind, number: int, state: str, now: dt.datetime) -> InternalAlert:
    text = Phrase(
        "The {kind} notice for {date} {state} for release by two people. The authorities must "
        "be told without delay. Read it, then run `solvwatch release {id}`.",
        kind=notice_name(notice.kind),
        date=notice.date,
        state=state,
        id=notice.id,
    )
    if notice.release and notice.release.signatures:
        text += Phrase(" So far {by} has released it.", by=one_line(notice.release.signatures[0].by))
    if notice.refers_to:
        text += Phrase(" It leaves only after {id}, to which it refers.", id=notice.refers_to.id)
    return alert_about(notice, kind, number, text, now)


def _person(name: str) -> str:
    return one_line(name).casefold()
