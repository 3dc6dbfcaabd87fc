"""What recomputed closes change: new revisions, and the notices and alerts that they call for."""

import datetime as dt
from bisect import bisect_left
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from alerts.basics.messages import BacktestNotice, Message, Notice
from alerts.policy.internal import close_alert
from alerts.policy.liquidity import restated_alert
from alerts.policy.replacing import backtest_outcome, shortfall_outcome
from core.engine.result import Close, Restatement, Status
from streams.closing.restatements import differences, restatements
from streams.store import closes, messages, outside
from streams.store.history import History
from streams.store.server.connection import Store


@dataclass
class Revisions:
    closes: list[Close] = field(default_factory=list)
    messages: list[Message] = field(default_factory=list)
    """The new ones, and the notices that they cancel, marked so."""


def revise(
    recomputed: Iterable[Close],
    sealed: Iterable[Close],
    restated: Mapping[dt.date, Restatement],
    notices: Sequence[Message],
    now: dt.datetime,
) -> Revisions:
    """`sealed` holds the latest revision of each recomputed date, and of the sealed day before each."""
    latest, revisions = {close.date: close for close in sealed}, Revisions()
    issued = [notice for notice in notices if isinstance(notice, Notice) and not notice.cancelled]
    backtests = [notice for notice in notices if isinstance(notice, BacktestNotice) and not notice.cancelled]
    revised: list[tuple[Close, Close]] = []
    for close in recomputed:
        replaced = latest.get(close.date)
        day_before = latest.get(max((date for date in latest if date < close.date), default=dt.date.min))
        if replaced and close.date not in restated:
            close = replaced
        else:
            close = close.model_copy(
                update={
                    "revision": replaced.revision + 1 if replaced else close.revision,
                    "restatement": restated.get(close.date),
                }
            )
            latest[close.date] = close
            revisions.closes.append(close)
            revised += [(replaced, close)] if replaced else []
            if alert := close_alert(close, replaced or day_before, now):
                revisions.messages.append(alert)
            revisions.messages += backtest_outcome(close, backtests, now)
        # Also for an unchanged close: a weekend's shortfall needs its own notice once Friday's is restated.
        outcome = shortfall_outcome(close, issued, day_before, differences, now)
        if not outcome and not replaced and close.revision > 1 and close.status is Status.BREACH:
            # Sealed anew after a void close, whose letter came too early to be the notice of this day.
            issued = [notice for notice in issued if notice.date != close.date]
            outcome = shortfall_outcome(close, issued, day_before, differences, now)
        revisions.messages += outcome
    if alert := restated_alert(revised, now):
        revisions.messages.append(alert)
    return revisions


async def revisions_due(
    store: Store,
    entity: str,
    history: History,
    recomputed: Sequence[Close],
    latest: Mapping[dt.date, int],
    now: dt.datetime,
    asked: Collection[dt.date],
) -> Revisions:
    """It stores nothing. The closes were recomputed from `history`, which is not fetched again.

    `latest` has each sealed date's revision; `asked` are to follow new rules.
    """
    known, dates = sorted(latest), [close.date for close in recomputed]
    before = {known[place - 1] for date in dates if (place := bisect_left(known, date))}
    sealed = await closes.read(store, entity, {date: latest[date] for date in {*dates, *before} & {*known}})
    issued = [*await messages.notices(store, entity), *await messages.backtest_notices(store, entity)]
    completed = await outside.for_closes(store, entity, recomputed, sealed)
    restated = await restatements(store, history, sealed, recomputed, completed, asked)
    return revise(completed, sealed, restated, [each.message for each in issued], now)
