"""What the institution's own people are told of a close."""

import datetime as dt
from collections.abc import Sequence

from alerts.basics.messages import AlertKind, InternalAlert
from alerts.basics.subjects import gap_heading
from alerts.policy.states import News
from core.basics.language import Phrase
from core.engine.result import Close, Finding, Status

ITEMS_QUOTED = 5


def close_alert(close: Close, previous: Close | None, now: dt.datetime) -> InternalAlert | None:
    """`previous` is the revision that `close` replaces or, for a first revision, the sealed day before."""
    already_known = previous is not None and previous.status is Status.INCOMPLETE
    if close.status is not Status.INCOMPLETE or already_known:
        return None
    gaps = quoted_gaps(close.gaps)
    message = Phrase(
        "The close of {date} lacks inputs and does not prove compliance. {gaps}", date=close.date, gaps=gaps
    )
    return InternalAlert.of(
        close.entity,
        close.date,
        AlertKind.INCOMPLETE_CLOSE,
        close.revision,
        message,
        now,
        ratio_pct=close.ratio_pct,
    )


def mismatch(date: dt.date, differences: Sequence[str]) -> News:
    message = Phrase(
        "The running totals for {date} differed from the full recompute, which is the one that "
        "counts. {differences}",
        date=date,
        differences=_quote(differences),
    )
    return News(AlertKind.TOTALS_MISMATCH, message, date=date)


def quoted_gaps(gaps: Sequence[Finding]) -> str:
    return _quote([Phrase.worded(gap.subject, gap_heading(gap.subject)) + ": " + gap.message for gap in gaps])


def _quote(items: Sequence[str]) -> str:
    quoted = Phrase.joined("; ", items[:ITEMS_QUOTED])
    return (
        quoted
        if len(items) <= ITEMS_QUOTED
        else Phrase("{quoted}; and {count} more", quoted=quoted, count=len(items) - ITEMS_QUOTED)
    )
