"""Which notice, if any, a sealed close's back-test calls for."""

import datetime as dt
from collections.abc import Sequence

from alerts.basics.messages import BacktestChange, BacktestNotice, EarlierBacktestNotice, message_id
from core.engine.backtest import BacktestException, PortfolioException
from core.engine.result import Close


def _order(exception: BacktestException) -> tuple[str, dt.date]:
    if isinstance(exception, PortfolioException):
        return exception.portfolio, exception.price_date
    return "", exception.date


def backtest_notice_due(
    close: Close, notices: Sequence[BacktestNotice], now: dt.datetime
) -> BacktestNotice | None:
    """`notices` are the entity's, oldest first. One notice covers all exceptions of a date."""
    earlier = next((notice for notice in reversed(notices) if notice.date == close.date), None)
    notified = earlier.exceptions if earlier else []
    # An exception that vanished while an input went missing may only be hidden, so it stands.
    standing = [
        each
        for each in notified
        if isinstance(each, PortfolioException) and each.portfolio in close.backtest.untested
    ]
    exceptions = sorted([*close.backtest.exceptions, *standing], key=_order)
    if exceptions == notified:
        return None
    change: BacktestChange | None
    if notified:
        change = BacktestChange.ALTERED if exceptions else BacktestChange.REMOVED
    else:
        change = BacktestChange.ADDED if close.revision > 1 else None
    return BacktestNotice(
        id=message_id(close.entity, close.date, f"backtest-r{close.revision}" if earlier else "backtest"),
        entity=close.entity,
        date=close.date,
        exceptions=exceptions,
        restatement=change,
        revision=close.revision,
        issued_at=now,
        refers_to=EarlierBacktestNotice(id=earlier.id, issued_at=earlier.issued_at) if earlier else None,
        close=close,
    )
