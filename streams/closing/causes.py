"""Adds its main causes to each close in breach that is about to be sealed. Other closes cost nothing."""

import asyncio
import datetime as dt
from collections.abc import Iterable, Mapping

import structlog

from alerts.basics.messages import Notice
from core.answers.explanation.names import NameKey
from core.answers.outlook.causes import Burdens
from core.answers.outlook.main_causes import main_causes
from core.assessment.full import full_result
from core.assessment.retracing import Retracing
from core.basics.dates import FIRST_YEAR, ONE_DAY
from core.engine.result import Close, MainCauses
from streams.closing.recompute import eve_of
from streams.closing.revising import Revisions
from streams.privacy.names import all_names
from streams.store import closes
from streams.store.server.connection import Store

log = structlog.get_logger()


async def days_to_compare(
    store: Store, entity: str, dates: Iterable[dt.date], sealed: Mapping[dt.date, int]
) -> dict[dt.date, dt.date]:
    """For each date its eve, but a shortfall that lasts keeps the day against which it was first measured.

    `sealed` has each sealed date's latest revision.
    """
    days = {date: eve_of(date) for date in dates}
    for close in await closes.read(
        store, entity, {eve: sealed[eve] for eve in days.values() if eve in sealed}
    ):
        if close.causes and close.causes.since:
            days[close.date + ONE_DAY] = close.causes.since
    return days


async def add_causes(
    store: Store, revisions: Revisions, replay: Retracing, to_compare: Mapping[dt.date, dt.date]
) -> None:
    """`replay` is the one that gave the closes."""
    short = {each.date: each for each in revisions.closes if each.shortfall and each.date.year > FIRST_YEAR}
    if not short:
        return
    names = await all_names(store, replay.entity)
    try:
        found = await asyncio.to_thread(_causes, replay, to_compare[min(short)], short, names)
    except Exception:  # § 6 asks for the amount without delay; the causes can be written in by hand
        log.exception("causes_not_found", entity=replay.entity)
        return

    def explained(close: Close) -> Close:
        is_short = close == short.get(close.date)
        return close.model_copy(update={"causes": found[close.date]}) if is_short else close

    revisions.closes = list(map(explained, revisions.closes))
    revisions.messages = [
        each.model_copy(update={"close": explained(each.close)}) if isinstance(each, Notice) else each
        for each in revisions.messages
    ]


def _causes(
    replay: Retracing, start: dt.date, short: Mapping[dt.date, Close], names: Mapping[NameKey, str]
) -> dict[dt.date, MainCauses]:
    found = {}
    before: Burdens | None = None
    since: dt.date | None = None
    eves = {date - ONE_DAY for date in short if date > min(short)}
    for date in sorted({start, *eves, *short}):
        day = replay.close_of(date)
        if date in short:
            found[date] = main_causes(day, short[date], before, since, names)
        elif (result := full_result(day)).own_funds is not None and not result.shortfall:
            before, since = Burdens.of(day, result), date
    return found
