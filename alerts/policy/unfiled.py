"""The reminder that an authority does not have a notice yet."""

import datetime as dt
from collections.abc import Iterable

from alerts.basics.messages import AlertKind, AnyNotice, InternalAlert, NoticeState, message_id
from alerts.policy.filing import SHORT_NAMES, filing_with
from alerts.policy.release import free_since
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.engine.rules_version import FIRST_RULES

DATES_NAMED = 5


def is_overdue(notice: AnyNotice, interval: float, now: dt.datetime) -> bool:
    """The first release knew no filing, so its notices were filed, if at all, without a record."""
    is_open = notice.filed.bafin is None or notice.filed.bundesbank is None
    has_waited = (now - free_since(notice)).total_seconds() >= interval
    return notice.state is NoticeState.ISSUED and is_open and has_waited and notice.close.rules != FIRST_RULES


def unfiled_reminder(notices: Iterable[AnyNotice], interval: float, now: dt.datetime) -> InternalAlert | None:
    """One for all notices that have been free to leave for `interval` seconds, and one id per interval."""
    due = [notice for notice in notices if is_overdue(notice, interval, now)]
    if not due:
        return None
    lacking = {
        name: sorted({notice.date for notice in due if filing_with(notice, authority) is None})
        for authority, name in SHORT_NAMES.items()
    }
    listed = Phrase.joined("; ", (f"{name}: " + _dates(dates) for name, dates in lacking.items() if dates))
    entity, period = due[0].entity, int(now.timestamp() // interval)
    begun = dt.datetime.fromtimestamp(period * interval, BERLIN)
    return InternalAlert(
        id=message_id(entity, begun.date(), f"unfiled-notice-{period}"),
        entity=entity,
        date=now.astimezone(BERLIN).date(),
        kind=AlertKind.UNFILED_NOTICE,
        raised_at=now,
        message=Phrase(
            "No filing is recorded for the notices of these days. {listed}. The authorities must be told "
            "without delay. Send the letters, then record that on the page or with `solvwatch filed`.",
            listed=listed,
        ),
        notice=due[0].id,
    )


def _dates(dates: list[dt.date]) -> Phrase:
    named = Phrase.joined(", ", (Phrase("{date}", date=date) for date in dates[:DATES_NAMED]))
    more = len(dates) - DATES_NAMED
    return Phrase("{named} and {more} more", named=named, more=more) if more > 0 else named
