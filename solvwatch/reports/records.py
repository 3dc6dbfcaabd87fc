"""Collecting what § 5(3) and LiqV § 11(3), or SolvV § 6(2), let an authority ask for."""

import datetime as dt
from dataclasses import dataclass

from core.assessment.full import check_date
from core.basics.dates import BERLIN, ONE_DAY
from core.basics.errors import Refused
from core.engine.result import Close
from core.law.liqv.measure import LIQUIDITY
from solvwatch.reports.form import Retention, form_named, form_of
from solvwatch.reports.formats import Format, FormName, file_name
from solvwatch.reports.liquidity.periods import is_month_end, kept_month_ends
from solvwatch.reports.sealed import sealed_liquidity_reports, sealed_report
from streams.basics.errors import Unavailable
from streams.basics.health import reaching_servers
from streams.basics.views import Announcement
from streams.store import journal
from streams.store.entries import Entry, EntryId
from streams.worker.monitor import Monitor


@dataclass(frozen=True)
class Period:
    first: dt.date | None
    last: dt.date | None

    def __post_init__(self) -> None:
        for day in filter(None, (self.first, self.last)):
            check_date(day)
        if self.first and self.last and self.last < self.first:
            raise Refused(f"the period ends on {self.last}, before it begins on {self.first}")

    def __contains__(self, day: dt.date) -> bool:
        return (self.first or day) <= day <= (self.last or day)


@dataclass(frozen=True)
class Records:
    entity: str
    period: Period
    collected_at: dt.datetime
    retention: Retention
    reporting_dates: list[dt.date]
    closes: list[Close]
    """Every revision of the period's days and of the reporting dates."""
    reports: dict[str, bytes]
    """By file name."""
    notices: list[Announcement]
    entries: list[Entry]
    month_ends: list[dt.date]
    """Those whose LV 1 and LV 2 must be at hand. None for an entity without liquidity."""


def _passed(today: dt.date, period: Period) -> dt.date:
    """A reporting date counts if it is before this day."""
    return min(today, period.last + ONE_DAY) if period.last else today


def has_liquidity(close: Close) -> bool:
    return LIQUIDITY.name in close.measures


async def _reports(monitor: Monitor, close: Close) -> dict[str, bytes]:
    reports = {}
    if form_of(close).retention.is_reporting_date(close.date):
        reports = {file_name(close, each): await sealed_report(monitor, close, each) for each in Format}
    if has_liquidity(close) and is_month_end(close.date):
        written = await sealed_liquidity_reports(monitor, close, Format)
        reports |= {file_name(close, each, FormName.LV): content for each, content in written.items()}
    return reports


@reaching_servers()
async def collect(monitor: Monitor, entity: str, period: Period) -> Records:
    now = monitor.clock.now()
    regime, is_watched = await monitor.look(
        entity, lambda live: (live.day.options.regime, LIQUIDITY.is_on(live.day))
    )
    retention, passed = form_named(regime).retention, _passed(now.astimezone(BERLIN).date(), period)
    kept, month_ends = retention.kept(passed), kept_month_ends(passed)
    # In this order, so that each notice finds its close and each close its events.
    issued = [*await monitor.notices(entity), *await monitor.backtest_notices(entity)]
    notices = [each for each in issued if each.message.date in period]
    sealed: list[Close] = []
    for latest in await monitor.closes(entity):
        is_watched = is_watched or has_liquidity(latest)
        if (
            latest.date in period
            or latest.date in kept
            or (latest.date in month_ends and has_liquidity(latest))
        ):
            for revision in range(1, latest.revision):
                sealed.append(await monitor.close(entity, latest.date, revision))
            sealed.append(latest)
    head = await journal.head_of(monitor.store, entity) or EntryId()
    entries = [entry async for page in journal.pages(monitor.store, entity, 0, head.number) for entry in page]
    if len(entries) != head.number:
        raise Unavailable(f"the journal of {entity!r} in Redis is not whole")
    reports: dict[str, bytes] = {}
    for close in sealed:
        reports |= await _reports(monitor, close)
    owed = month_ends if is_watched else []
    return Records(entity, period, now, retention, kept, sealed, reports, notices, entries, owed)
