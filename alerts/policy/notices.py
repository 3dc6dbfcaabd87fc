"""WuSolvV § 6, SolvV § 7: which notice, if any, a sealed close calls for."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from alerts.basics.messages import EarlierNotice, Notice, NoticeKind, ShortfallKind, message_id
from core.engine.result import Close, Status


def notice_due(
    close: Close, notices: Sequence[Notice], day_before: Close | None, now: dt.datetime
) -> Notice | None:
    """The notice that `close` calls for and that is not yet among `notices`.

    `notices` are the entity's, oldest first: at least those of this date and of the latest date before it
    that has any. `day_before` is the latest revision of the latest sealed earlier day.
    """
    earlier = next((notice for notice in reversed(notices) if notice.date == close.date), None)
    if earlier is not None:
        kind = _after_restatement(close, earlier)
    elif close.status is Status.BREACH and not _repeats_on_a_day_off(close, notices, day_before):
        kind = NoticeKind.BREACH
    else:
        kind = None
    return None if kind is None else _notice(kind, close, earlier, now)


def _amounts(close: Close) -> tuple[Decimal, dict[str, Decimal | None]]:
    """What a notice states: SolvV § 7(1) asks for each failed test's own amount."""
    return close.shortfall, {test.name: test.shortfall for test in close.failed_tests}


def _after_restatement(close: Close, earlier: Notice) -> ShortfallKind | None:
    if close.revision <= earlier.revision:
        return None
    short = close.status is Status.BREACH
    if earlier.kind is NoticeKind.WITHDRAWAL:
        return NoticeKind.BREACH if short else None
    if short:
        return NoticeKind.CORRECTION if _amounts(close) != _amounts(earlier.close) else None
    return NoticeKind.WITHDRAWAL if _disproves(close, earlier.close) else None


def _disproves(restated: Close, notified: Close) -> bool:
    """A shortfall that vanished while an input went missing may only be hidden, so its notice stands."""
    new_gaps = {gap.subject for gap in restated.gaps} - {gap.subject for gap in notified.gaps}
    return restated.own_funds is not None and not new_gaps


def _repeats_on_a_day_off(close: Close, notices: Sequence[Notice], day_before: Close | None) -> bool:
    if close.business_day or (day_before is not None and day_before.status is not Status.BREACH):
        return False
    # By date, not by issue: a correction of last month says nothing about this weekend.
    newest_first = (notice for notice in reversed(notices) if notice.date < close.date)
    last = max(newest_first, key=lambda notice: notice.date, default=None)
    if last is None or last.kind is NoticeKind.WITHDRAWAL:
        return False
    return _amounts(last.close) == _amounts(close)


def _notice(kind: ShortfallKind, close: Close, earlier: Notice | None, now: dt.datetime) -> Notice:
    return Notice(
        id=message_id(close.entity, close.date, f"r{close.revision}"),
        entity=close.entity,
        date=close.date,
        kind=kind,
        shortfall=close.shortfall,
        provisional=bool(close.gaps),
        revision=close.revision,
        issued_at=now,
        refers_to=None if earlier is None else EarlierNotice.model_validate(earlier, from_attributes=True),
        close=close,
    )
