"""Adds its main causes to each close in breach that is about to be sealed. Other closes cost nothing."""

import asyncio
import datetime as dt
from collections.abc import Iterable, Mapping

import structlog

from alerts.basics.messages import Notice
from core.answers.explanation.names import NameKey
from core.answers.outlook.causes import Burdens
from core.answers.outlook.main_causes import main_causes
from core.assessment.full import Replay, full_result
from core.basics.dates import FIRST_YEAR, ONE_DAY
from core.engine.result import Close, MainCauses
from core.events import Event
from streams.closing.revising import Revisions
from streams.privacy.names import all_names
from streams.store import closes
from streams.store.history import events_through
from streams.store.server.connection import Store

log = structlog.get_logger()


async def add_causes(store: Store, revisions: Revisions, sealed: Mapping[dt.date, int]) -> None:
    """`sealed` has each sealed date's latest revision."""
    short = [close for close in revisions.closes if close.shortfall and close.date.year > FIRST_YEAR]
    if not short:
        return
    entity, first = short[0].entity, min(close.date for close in short)
    start = await _day_to_compare(store, entity, first, sealed)
    events = await events_through(store, entity, short[0].journal_position, start)
    names = await all_names(store, entity)
    try:
        found = await asyncio.to_thread(_causes, entity, events, start, {each.date for each in short}, names)
    except Exception:  # § 6 asks for the amount without delay; the causes can be written in by hand
        log.exception("causes_not_found", entity=entity)
        return

    def explained(close: Close) -> Close:
        return close.model_copy(update={"causes": found[close.date]}) if close in short else close

    revisions.closes = list(map(explained, revisions.closes))
    revisions.messages = [
        each.model_copy(update={"close": explained(each.close)}) if isinstance(each, Notice) else each
        for each in revisions.messages
    ]


async def _day_to_compare(store: Store, entity: str, date: dt.date, sealed: Mapping[dt.date, int]) -> dt.date:
    """A shortfall that lasts keeps the day against which it was first measured."""
    eve = date - ONE_DAY
    if eve in sealed:
        for close in await closes.read(store, entity, {eve: sealed[eve]}):
            if close.causes and close.causes.since:
                return close.causes.since
    return eve


def _causes(
    entity: str, events: Iterable[Event], start: dt.date, short: set[dt.date], names: Mapping[NameKey, str]
) -> dict[dt.date, MainCauses]:
    replay, found = Replay(entity, events, start), {}
    before: Burdens | None = None
    since: dt.date | None = None
    eves = {date - ONE_DAY for date in short if date > min(short)}
    for date in sorted({start, *eves, *short}):
        day = replay.close_of(date)
        if date in short:
            found[date] = main_causes(day, before, since, names)
        elif (result := full_result(day)).own_funds is not None and not result.shortfall:
            before, since = Burdens.of(day, result), date
    return found
