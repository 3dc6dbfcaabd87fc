"""Closes sealed under other rules: what the installed ones would change, and doing so on request."""

import asyncio
import datetime as dt
from functools import partial

from alerts.basics.messages import BacktestNotice, Notice, NoticeKind
from core.assessment.full import Replay
from core.engine.result import Close, Restatement, Value
from core.engine.rules_version import RULES
from streams.basics.health import reaching_servers
from streams.basics.polling import poll
from streams.closing.recompute import Moment, closes_of, eve_of
from streams.closing.revising import Revisions, revisions_due
from streams.store import closes, journal, keys, messages
from streams.store.history import history_through
from streams.worker.monitor import Monitor

_RESTATE_SECONDS = 600


class RestatedDay(Value):
    date: dt.date
    revision: int
    """The new one."""
    restatement: Restatement


class CalledNotice(Value):
    date: dt.date
    kind: NoticeKind


class Restating(Value):
    entity: str
    rules: str
    applied: bool
    older_closes: int
    """How many of the days asked for had their latest revision sealed under other rules."""
    changes: list[RestatedDay]
    notices: list[CalledNotice]


@reaching_servers()
async def restate(
    monitor: Monitor, entity: str, first: dt.date | None, last: dt.date | None, apply: bool
) -> Restating:
    older = [
        close
        for close in await monitor.closes(entity)
        if close.rules != RULES and (first or close.date) <= close.date <= (last or close.date)
    ]
    revisions = await (_applied if apply else _previewed)(monitor, entity, older) if older else Revisions()
    return Restating(
        entity=entity,
        rules=RULES,
        applied=apply,
        older_closes=len(older),
        changes=[
            RestatedDay(date=close.date, revision=close.revision, restatement=close.restatement)
            for close in revisions.closes
            if close.restatement
        ],
        notices=[
            CalledNotice(date=each.date, kind=each.kind)
            for each in revisions.messages
            if isinstance(each, Notice | BacktestNotice) and not each.cancelled
        ],
    )


async def _previewed(monitor: Monitor, entity: str, older: list[Close]) -> Revisions:
    store, now, dates = monitor.store, monitor.clock.now(), [close.date for close in older]
    head = await journal.head_of(store, entity)
    assert head is not None
    history = await history_through(store, entity, head.number, eve_of(dates[0]))
    replay = await asyncio.to_thread(Replay, entity, history.events(), eve_of(dates[0]))
    recomputed = await asyncio.to_thread(closes_of, replay, dates, Moment(head.number, now, dates[-1]))
    latest = await closes.revisions(store, entity)
    return await revisions_due(store, entity, history, recomputed, latest, now, dates)


async def _applied(monitor: Monitor, entity: str, older: list[Close]) -> Revisions:
    """The entity's assessor does it, on whichever worker it runs."""
    store, answered = monitor.store, {}
    requests = await closes.request_restating(store, entity, [close.date for close in older])
    async with asyncio.timeout(_RESTATE_SECONDS):
        for close, request in zip(older, requests, strict=True):
            revision = int(await poll(partial(store.redis.getdel, keys.answer(request))))
            if revision > close.revision:
                answered[close.date] = revision
    issued = [*await messages.notices(store, entity), *await messages.backtest_notices(store, entity)]
    return Revisions(
        await closes.read(store, entity, answered),
        [
            notice
            for notice, _ in issued
            if isinstance(notice, Notice | BacktestNotice) and answered.get(notice.date) == notice.revision
        ],
    )
