"""The one list of what an entity has to file, and what it has filed."""

from alerts.basics.duties import Duty, DutyState
from alerts.basics.messages import AnyNotice, InternalAlert, Life
from alerts.policy.duties import draft_duty, draft_id, in_order, notice_duty, report_duty
from core.engine.result import Close, Difference
from core.law.liqv.measure import LIQUIDITY
from core.law.reporting import Form
from streams.basics.health import reaching_servers
from streams.closing.restatements import differences, measure_differences
from streams.live.reports_owed import Reporting
from streams.store import closes, messages
from streams.store.progress import Progress
from streams.worker.monitor import Monitor

_IN_NO_FORM = ("gaps", "below_level", "shortfall")


def has_figures(close: Close, form: Form) -> bool:
    return form is Form.EUEBW or LIQUIDITY.name in close.measures


def _changes(form: Form, filed: Close, latest: Close) -> list[Difference]:
    if form is Form.EUEBW:
        return [each for each in differences(filed, latest) if each.field in filed.rows | latest.rows]
    found = measure_differences(filed, latest, [LIQUIDITY.name]).get(LIQUIDITY.name, [])
    return [each for each in found if each.field not in _IN_NO_FORM]


@reaching_servers()
async def duties_of(monitor: Monitor, entity: str) -> list[Duty]:
    reports = await _reports(monitor, entity)
    patience, now = monitor.config.oversight.filing_reminder, monitor.clock.now()
    issued = [*await monitor.notices(entity), *await monitor.backtest_notices(entity)]
    notices = [
        notice_duty(each, patience, now)
        for each, _ in issued
        if isinstance(each, AnyNotice) and not each.cancelled
    ]
    drafted = [
        (each, each.threshold.title + " (" + each.threshold.paragraph + ")")
        for each, _ in await monitor.alerts(entity)
        if isinstance(each, InternalAlert) and each.threshold and each.threshold.needs_notice
    ]
    lives = await messages.lives(monitor.store, entity, [draft_id(alert) for alert, _ in drafted])
    drafts = [draft_duty(*each, life, patience, now) for each, life in zip(drafted, lives, strict=True)]
    return in_order([*reports, *notices, *drafts])


async def _reports(monitor: Monitor, entity: str) -> list[Duty]:
    """A report with a record stays on the list, even if it is no longer owed."""
    store, reporting = monitor.store, await monitor.look(entity, Reporting.of)
    progress, revisions = await Progress.of(store, entity), await closes.revisions(store, entity)
    owed, possible = reporting.owed(progress, revisions), reporting.reports(progress)
    lives = await messages.lives(store, entity, [each.id for each in possible])
    listed = {
        each: life for each, life in zip(possible, lives, strict=True) if each in owed or life != Life()
    }
    wanted = {each.date: revisions[each.date] for each in listed if each.date in revisions}
    latest = {close.date: close for close in await closes.read(store, entity, wanted)}
    now, found = monitor.clock.now(), []
    for report, life in listed.items():
        close, filing, changes = latest.get(report.date), life.filed.bundesbank, []
        if close and not has_figures(close, report.form):
            close = None
        if close and filing and filing.revision and filing.revision != close.revision:
            for filed in await closes.read(store, entity, {report.date: filing.revision}):
                changes = _changes(report.form, filed, close)
        revision = close.revision if close else None
        since, running = reporting.watched_since(report.form, progress), reporting.running
        duty = report_duty(report, life, revision, changes, watched_since=since, running=running, now=now)
        found.append(
            duty if filing or report in owed else duty.model_copy(update={"state": DutyState.NOT_OWED})
        )
    return found
