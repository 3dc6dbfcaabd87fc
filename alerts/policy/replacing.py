"""A notice that is corrected before any letter has left is cancelled, as if it had never been issued."""

import datetime as dt
import hashlib
from collections.abc import Callable, Iterable
from typing import TypeVar

from alerts.basics.messages import AnyNotice, BacktestNotice, Notice
from alerts.policy.backtest_notices import backtest_notice_due
from alerts.policy.holds import cancelled
from alerts.policy.notices import notice_due
from core.basics.language import Phrase
from core.engine.result import Close, Difference

N = TypeVar("N", Notice, BacktestNotice)
Differences = Callable[[Close, Close], Iterable[Difference]]

_DIGEST_LENGTH = 16


def shortfall_outcome(
    close: Close, standing: list[Notice], day_before: Close | None, differences: Differences, now: dt.datetime
) -> list[AnyNotice]:
    """The notices that `close` cancels, then the one that it calls for. `standing` is kept up to date."""
    gone, notice = _after_cancelling(
        close, standing, lambda: notice_due(close, standing, day_before, now), now
    )
    if notice is None:
        return gone
    if gone:
        # The letter may compare only with what the authorities have read.
        read = next((each for each in reversed(standing) if each.date == close.date), None)
        restatement = None
        if read and close.restatement:
            restatement = close.restatement.model_copy(
                update={"differences": [*differences(read.close, close)]}
            )
        stated = close.model_copy(update={"restatement": restatement})
        notice = notice.model_copy(update={"close": stated, "replaces": gone[0].id})
    standing.append(_with_own_id(notice))
    return [*gone, standing[-1]]


def backtest_outcome(close: Close, standing: list[BacktestNotice], now: dt.datetime) -> list[AnyNotice]:
    gone, notice = _after_cancelling(close, standing, lambda: backtest_notice_due(close, standing, now), now)
    if notice is None:
        return gone
    if gone:
        notice = notice.model_copy(update={"replaces": gone[0].id})
    if gone and notice.refers_to is None:
        stated = close.model_copy(update={"restatement": None})
        notice = notice.model_copy(update={"close": stated, "restatement": None})
    standing.append(_with_own_id(notice))
    return [*gone, standing[-1]]


def _after_cancelling(
    close: Close, standing: list[N], due: Callable[[], N | None], now: dt.datetime
) -> tuple[list[AnyNotice], N | None]:
    gone = list[AnyNotice]()
    reason = Phrase("revision {revision} of the close corrected it", revision=close.revision)
    while (notice := due()) and (amended := notice.refers_to):
        earlier = next(each for each in standing if each.id == amended.id)
        if not earlier.can_be_cancelled:
            break
        standing.remove(earlier)
        gone.append(cancelled(earlier, reason, now))
    return gone, notice


def _with_own_id(notice: N) -> N:
    """A restored store counts revisions again, unaware of what left since. So an id ends in its content."""
    close = notice.close
    stated = [
        notice.id,
        notice.kind.value,
        str(notice.revision),
        notice.refers_to.id if notice.refers_to else "",
        close.model_dump_json(include={"institution", "cutoff", "shortfall", "own_funds", "requirement"}),
        repr(sorted((row, str(amount)) for row, amount in close.rows.items())),
        repr(sorted(gap.subject for gap in close.gaps)),
        repr([(test.name.value, str(test.shortfall)) for test in close.tests]),
        notice.model_dump_json(include={"exceptions"}),
    ]
    digest = hashlib.sha256("\n".join(stated).encode(errors="surrogatepass")).hexdigest()
    return notice.model_copy(update={"id": notice.id[:-_DIGEST_LENGTH] + digest[:_DIGEST_LENGTH]})
