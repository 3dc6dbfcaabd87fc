"""Reading a year from the running monitor."""

import asyncio
import datetime as dt
from contextlib import suppress

from alerts.basics.messages import InternalAlert, Notice
from core.answers.sealed_liquidity import is_missing_record
from core.assessment.full import full_totals
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Close
from core.events.institution import Entity
from core.law.common.evidence.ages import Age, ages
from core.law.kwg.measure import THRESHOLDS
from core.law.kwg.models import Thresholds
from solvwatch.reports.records import Period
from solvwatch.reports.yearly.year import Seal, Year
from streams.archive.folders import Folder
from streams.basics.errors import MonitorError, NotFound
from streams.basics.health import reaching_servers
from streams.basics.polling import poll
from streams.live.ended_entities import ended_on
from streams.queries.duties import duties_of
from streams.store import closes, journal
from streams.store.entries import EntryId
from streams.worker.monitor import Monitor

_ARCHIVE_SECONDS = 10


@reaching_servers()
async def collect_year(monitor: Monitor, entity: str, number: int) -> Year:
    period, eve = Period(dt.date(number, 1, 1), dt.date(number, 12, 31)), dt.date(number - 1, 12, 31)
    today, end = await monitor.look(entity, lambda live: (live.date, ended_on(live)))
    counting, void = await closes.revisions(monitor.store, entity), await closes.voided(monitor.store, entity)
    highest = {day: revision for day, revision in sorted((void | counting).items()) if day in period}
    revisions = await _revisions(monitor, entity, highest)
    sealed = {day: found[-1] for day, found in revisions.items() if day in counting}
    if not sealed:
        raise NotFound(Phrase("no day of {year} is sealed for {entity!r}", year=number, entity=entity))
    if any(close.regime != "wusolvv" for close in sealed.values()):
        raise Refused(Phrase("the yearly report (PrüfbV § 22) is for housing cooperatives, not for a bank"))
    before = await monitor.close(entity, eve) if eve in counting else None
    # After the closes, so that each finds its notice.
    announced = [*await monitor.notices(entity), *await monitor.alerts(entity)]
    messages = [each.message for each in announced if each.message.date in period]
    duties = [each for each in await duties_of(monitor, entity) if each.date in period]
    seal = await _seal(monitor, entity)
    last = sealed[max(sealed)]
    last_ages, statements, thresholds = await monitor.look_back(last, lambda day: _from_book(day, last))
    return Year(
        entity=entity,
        number=number,
        collected_at=monitor.clock.now(),
        today=today,
        ended_on=end,
        revisions=revisions,
        closes=sealed,
        year_before=before if before and before.regime == "wusolvv" else None,
        notices=[each for each in messages if isinstance(each, Notice)],
        alerts=[each for each in messages if isinstance(each, InternalAlert)],
        duties=duties,
        ages=last_ages,
        statements=statements,
        seal=seal,
        thresholds=thresholds,
    )


async def _revisions(
    monitor: Monitor, entity: str, highest: dict[dt.date, int]
) -> dict[dt.date, list[Close]]:
    found: dict[dt.date, list[Close]] = {day: [] for day in highest}
    for revision in range(1, max(highest.values(), default=0) + 1):
        wanted = {day: revision for day, top in highest.items() if revision <= top}
        for close in await closes.read(monitor.store, entity, wanted):
            found[close.date].append(close)
    return found


def _from_book(day: Day, close: Close) -> tuple[list[Age], list[Entity], Thresholds | None]:
    """What a close does not seal."""
    missing = list(filter(is_missing_record, close.gaps))
    thresholds = THRESHOLDS.with_gaps(THRESHOLDS.of(day), missing) if THRESHOLDS.is_on(day) else None
    return ages(day, full_totals(day)), [*day.book.records.newest_first(Entity)][::-1], thresholds


async def _seal(monitor: Monitor, entity: str) -> Seal | None:
    """From the files that `verify` reads, once they have caught up with the journal."""
    wanted = (await journal.head_of(monitor.store, entity) or EntryId()).number
    folder, seal = Folder.of(monitor.config.archive, entity), None

    async def caught_up() -> Seal | None:
        nonlocal seal
        head = await asyncio.to_thread(folder.head)
        if head and (record := EntryId.parse(head.id.encode()).number):
            seal = Seal(record, head.hash, is_current=record >= wanted)
        return seal if seal and seal.is_current else None

    with suppress(OSError, MonitorError):  # a time-out too; the report then says what its hash lacks
        await asyncio.wait_for(poll(caught_up), _ARCHIVE_SECONDS)
    return seal
