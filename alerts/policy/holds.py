"""A notice that rests on a doubtful occasion waits for a check, and one corrected meanwhile never leaves."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence

from alerts.basics.messages import (
    Acknowledgement,
    AlertKind,
    AnyNotice,
    Cancellation,
    Hold,
    HoldReason,
    InternalAlert,
    NoticeState,
)
from alerts.policy.release import alert_about, refuse_if_cancelled
from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value

MOST_DATES = 3
_SHORTEST_DOUBT = dt.timedelta(minutes=10)  # a catch-up may outlast a short hold
_SHORTEST_RENEWAL = dt.timedelta(minutes=1)
_TO_NEXT_BUSINESS_DAY = dt.timedelta(days=5)  # at most, as over Easter

REASONS = {
    HoldReason.MANY_DATES: Phrase("notices for more than three dates came at once"),
    HoldReason.BROKER_DOWNTIME: Phrase("the embedded broker was down, so events may still be missing"),
    HoldReason.RESTORED: Phrase("the store was rebuilt or restored, so events and notices may be missing"),
    HoldReason.CLOCK_JUMP: Phrase("the clock has jumped"),
    HoldReason.OTHER_RULES: Phrase("the close was restated under other rules than it was sealed with"),
    HoldReason.NEGATIVE_ASSET: Phrase("an asset has a negative amount"),
}


class Occasion(Value):
    """It casts doubt on the days that ended between `since` and `at`, for the length of a hold from `at`."""

    reason: HoldReason
    at: dt.datetime | None
    """Null until the entity's assessor next starts."""
    since: dt.datetime | None = None

    def is_over(self, length: dt.timedelta, now: dt.datetime) -> bool:
        return self.at is not None and now >= self.at + max(length, _SHORTEST_DOUBT)

    def covers(self, cutoff: dt.datetime, now: dt.datetime) -> bool:
        # One that lies ahead was noted by a clock that has been set back since.
        return cutoff <= (self.at or now) <= now and (self.since is None or self.since <= cutoff)


def reasons_to_hold(
    notice: AnyNotice, dates: int, occasions: Sequence[Occasion], now: dt.datetime
) -> list[HoldReason]:
    """`dates` counts those that got a notice at the same time."""
    close = notice.close
    found = {occasion.reason for occasion in occasions if occasion.covers(close.cutoff, now)}
    if dates > MOST_DATES:
        found.add(HoldReason.MANY_DATES)
    if close.restatement and close.restatement.rules_change:
        found.add(HoldReason.OTHER_RULES)
    if any(gap.code == "negative_asset" for gap in close.gaps):
        found.add(HoldReason.NEGATIVE_ASSET)
    return [reason for reason in HoldReason if reason in found]


def unchecked_until(notice: AnyNotice, detained: Iterable[AnyNotice], now: dt.datetime) -> dt.datetime | None:
    """A close shares the doubt on a restatement of the days just before it: it holds the same late events."""
    ends = (
        other.hold.until
        for other in detained
        if other.hold and other.state is NoticeState.HELD and HoldReason.MANY_DATES in other.hold.reasons
        if other.revision > 1 and now < other.hold.until
        if notice.date - _TO_NEXT_BUSINESS_DAY <= other.date <= notice.date
    )
    return max(ends, default=None)


def new_hold(
    reasons: list[HoldReason], length: dt.timedelta, replaced: AnyNotice | None, now: dt.datetime
) -> Hold:
    """One restatement after another must neither put a date's notice off without end, nor leave unchecked.

    So after twice the hold from the first, each replacement gets half the time of the one before.
    """
    if replaced is None or replaced.hold is None or replaced.hold.ended_at:
        return Hold(reasons=reasons, since=now, until=now + length)
    since = min(replaced.hold.since, now)
    until, half = since + 2 * length, (replaced.hold.until - max(replaced.issued_at, since)) / 2
    if half >= _SHORTEST_RENEWAL:
        until = max(until, now + half)
    return Hold(reasons=reasons, since=since, until=min(until, now + length))


def held_anew(notice: AnyNotice, reason: HoldReason, length: dt.timedelta, now: dt.datetime) -> AnyNotice:
    reasons = list(dict.fromkeys([*(notice.hold.reasons if notice.hold else []), reason]))
    return notice.model_copy(update={"hold": new_hold(reasons, length, None, now)})


def has_run_out(notice: AnyNotice, now: dt.datetime) -> bool:
    if notice.state is not NoticeState.HELD or notice.hold is None:
        return False
    return now >= max(notice.hold.until, notice.close.cutoff)


def ended(notice: AnyNotice, now: dt.datetime) -> Hold | None:
    if notice.hold is None or not has_run_out(notice, now):
        return notice.hold
    return notice.hold.model_copy(update={"ended_at": now})


def confirmed(notice: AnyNotice, name: str | None, now: dt.datetime) -> Hold:
    """A hold that has ended stays as it is."""
    refuse_if_cancelled(notice)
    if notice.hold is None:
        raise Refused(Phrase("this notice was not held, so it needs no confirmation"))
    if notice.hold.ended_at:
        return notice.hold
    if now < notice.close.cutoff:
        raise Refused(Phrase("{date} has not ended, so its notice cannot leave", date=notice.date))
    return notice.hold.model_copy(update={"ended_at": now, "confirmed": Acknowledgement(by=name, at=now)})


def cancelled(notice: AnyNotice, reason: Phrase, now: dt.datetime) -> AnyNotice:
    return notice.model_copy(update={"cancelled": Cancellation(at=now, reason=reason)})


def why_held(holds: Sequence[Hold]) -> Phrase:
    given = {reason for hold in holds for reason in hold.reasons}
    return Phrase.joined("; ", (text for reason, text in REASONS.items() if reason in given))


def _dates(notices: Sequence[AnyNotice]) -> Phrase:
    dates = sorted({notice.date for notice in notices})
    if len(dates) == 1:
        return Phrase("{date}", date=dates[0])
    return Phrase("{count} dates from {first} to {last}", count=len(dates), first=dates[0], last=dates[-1])


def alerts_about(notices: Sequence[AnyNotice], now: dt.datetime) -> Iterator[InternalAlert]:
    """One for all that were just held, and one for all that were just cancelled."""
    if held := [notice for notice in notices if notice.state is NoticeState.HELD]:
        holds = [notice.hold for notice in held if notice.hold]
        until = min(hold.until for hold in holds).astimezone(BERLIN)
        text = Phrase(
            "The notice for {dates} is held for a check: {why}. No authority has it. If the figures are "
            "wrong, correct them, and it is cancelled. If they are right, run `solvwatch confirm {which}`: "
            "the authorities must be told without delay. The hold ends by itself on {day} at {time}.",
            dates=_dates(held),
            why=why_held(holds),
            which=held[0].id if len(held) == 1 else "--all",
            day=until.date(),
            time=f"{until:%H:%M}",
        )
        yield _alert(held[0], AlertKind.NOTICE_HELD, text, now)
    if gone := [notice for notice in notices if notice.cancelled]:
        text = Phrase(
            "The notice for {dates} was cancelled before any letter had left. Do not send its letters from "
            "the folder.",
            dates=_dates(gone),
        )
        yield _alert(gone[0], AlertKind.NOTICE_CANCELLED, text, now)


def _alert(notice: AnyNotice, kind: AlertKind, text: Phrase, now: dt.datetime) -> InternalAlert:
    # A restore can hold the same notice again.
    number = int(notice.hold.until.timestamp()) if notice.hold else 1
    return alert_about(notice, kind, number, text, now)
