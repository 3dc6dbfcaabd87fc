"""What people are told when the clock cannot be believed."""

import datetime as dt
from collections.abc import Collection

from alerts.basics.messages import AlertKind, InternalAlert
from core.basics.dates import BERLIN
from core.basics.language import Phrase


def jumped(to: dt.datetime, by: dt.timedelta) -> Phrase:
    return Phrase(
        "The server's clock jumped from {before:%Y-%m-%d %H:%M} to {after:%Y-%m-%d %H:%M}.",
        before=(to - by).astimezone(BERLIN),
        after=to.astimezone(BERLIN),
    )


def stored_ahead(stored: dt.datetime, now: dt.datetime) -> Phrase:
    return Phrase(
        "The server's clock shows {now:%Y-%m-%d %H:%M}, but the monitor has already worked at "
        "{stored:%Y-%m-%d %H:%M}. One of the two times is wrong.",
        now=now.astimezone(BERLIN),
        stored=stored.astimezone(BERLIN),
    )


def with_advice(cause: Phrase, settling: dt.timedelta) -> Phrase:
    return Phrase(
        "{cause} No day is sealed until the clock is put right, is confirmed (`solvwatch clock --confirm`), "
        "or has run on for {minutes:,.0f} minutes.",
        cause=cause,
        minutes=settling.total_seconds() / 60,
    )


def voided(dates: Collection[dt.date]) -> Phrase:
    return Phrase(
        "Closes that were sealed before their day had ended are void: {count:,}, from {first} to {last}. "
        "They stay in the archive, and each day is sealed anew when it ends. Their notices are cancelled "
        "unless a letter has left; if one has, tell the authorities that it was sent in error.",
        count=len(dates),
        first=min(dates),
        last=max(dates),
    )


def clock_alert(entity: str, kind: AlertKind, episode: str, text: Phrase, now: dt.datetime) -> InternalAlert:
    return InternalAlert.of(entity, now.astimezone(BERLIN).date(), kind, episode, text, now)
