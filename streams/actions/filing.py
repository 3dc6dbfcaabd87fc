"""A person records that a duty of the list is done, or takes that back."""

from alerts.basics.authority import Authority
from alerts.basics.duties import NOT_OWED, Duty, DutyKind, DutyState
from alerts.basics.messages import Filing
from alerts.policy.filing import MAIL_CHANNELS
from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.law.reporting import Form
from streams.basics.errors import NotFound, TooEarly
from streams.basics.health import reaching_servers
from streams.queries.duties import duties_of, has_figures
from streams.store import filings
from streams.worker.monitor import Monitor


@reaching_servers()
async def record(monitor: Monitor, entity: str, id: str, authority: Authority | None, filing: Filing) -> Duty:
    """Without an authority, with all that the duty has."""
    duty = await _duty(monitor, entity, id)
    if duty.state is DutyState.UPCOMING:
        raise TooEarly(Phrase("{date} has not ended, so its report cannot have been filed", date=duty.date))
    if filing.on and not duty.date <= filing.on <= filing.at.astimezone(BERLIN).date():
        raise Refused(Phrase("the day of filing must lie between {date} and today", date=duty.date))
    if filing.how == NOT_OWED and duty.kind is not DutyKind.KWG:
        raise Refused(Phrase("only a notice under KWG § 24 can be recorded as not owed"))
    revision = await _revision(monitor, entity, duty, filing.revision)
    keep = filings.record if duty.kind is DutyKind.NOTICE else filings.record_duty
    for each in _addressees(duty, authority):
        await keep(monitor.store, entity, id, each, filing.model_copy(update={"revision": revision}))
    return await _duty(monitor, entity, id)


@reaching_servers()
async def take_back(
    monitor: Monitor, entity: str, id: str, authority: Authority | None, by: str | None, reason: str
) -> Duty:
    """Without an authority, each record that a person made."""
    duty, now = await _duty(monitor, entity, id), monitor.clock.now()
    records = {each: dict(duty.filed)[each.value] for each in _addressees(duty, authority)}
    filed = [each for each, filing in records.items() if filing]
    if not filed:
        raise Refused(Phrase("no filing is recorded, so there is none to take back"))
    undo = filings.take_back if duty.kind is DutyKind.NOTICE else filings.take_back_duty
    for each in [each for each in filed if records[each].by not in MAIL_CHANNELS] or filed:
        await undo(monitor.store, entity, id, each, by=by, reason=reason, now=now)
    return await _duty(monitor, entity, id)


async def _duty(monitor: Monitor, entity: str, id: str) -> Duty:
    for duty in await duties_of(monitor, entity):
        if duty.id == id:
            return duty
    raise NotFound(Phrase("{entity!r} has no duty {id!r}; see `solvwatch duties`", entity=entity, id=id))


def _addressees(duty: Duty, authority: Authority | None) -> list[Authority]:
    if authority and authority not in duty.authorities:
        raise Refused(Phrase("a report goes to the Bundesbank alone, which passes it on"))
    return [authority] if authority else duty.authorities


async def _revision(monitor: Monitor, entity: str, duty: Duty, stated: int | None) -> int | None:
    """By default the latest. None for a report that was made without a close."""
    if duty.kind in (DutyKind.NOTICE, DutyKind.KWG):
        if stated:
            raise Refused(Phrase("only a report is filed with a revision"))
        return None
    if stated is None:
        return duty.revision
    if not has_figures(await monitor.close(entity, duty.date, stated), Form(duty.kind)):
        raise Refused(Phrase("revision {revision} was sealed without liquidity", revision=stated))
    if (standing := duty.filed.bundesbank) and stated < (standing.revision or 0):
        raise Refused(
            Phrase(
                "revision {revision} is recorded as filed; take that back first", revision=standing.revision
            )
        )
    return stated
