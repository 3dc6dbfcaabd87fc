"""The look at an upload before it counts: what is left to confirm, and what the load would do."""

import datetime as dt
from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any, Literal

from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN
from core.engine.result import Value
from core.engine.schedule import Schedule
from core.events import Event, canonical
from core.events.institution import Entity, OwnFunds
from core.events.vocabulary import Kind
from solvwatch.bookkeeping.account_suggestions import lacks_owed_as, suggestion_for, with_owed
from solvwatch.bookkeeping.effect import Effect, Picture, effect_of, flag
from solvwatch.bookkeeping.kept_mappings import entries_for, spelt_out
from solvwatch.bookkeeping.sector_suggestions import UnknownCounterparty, suggested_counterparty
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.records import LedgerAccount
from solvwatch.files.reading.uploads import Contents, sendable
from streams.basics.health import reaching_servers
from streams.basics.views import LoadDraft
from streams.privacy.names import held_names, name_key
from streams.queries.load_trial import Trial, try_load
from streams.store import closes
from streams.worker.monitor import Monitor

_SEALED_DAYS_TRIED = 62
_MOST_UNKNOWN = 1000


class Account(Value):
    file: str
    number: str
    name: str
    balance: Decimal
    """Debit is positive."""
    treatment: Literal["mapped", "ignored", "unknown"]
    assignment: str | dict[str, Any] | None
    suggestion: str | dict[str, Any] | None
    """Never applied unless it comes back as an assignment."""
    is_open_debt: bool = False
    """Its entry leaves it out of the liquidity ratio, which may need it."""


class LeftOut(Value):
    accounts: int
    sum: Decimal


async def watches_liquidity(monitor: Monitor, entity: str | None) -> bool:
    if entity is None or entity not in await monitor.entities():
        return False
    stated = await monitor.look(entity, lambda live: live.book.records.latest(Entity))
    return bool(stated and stated.liquidity)


def debts_in(live: LiveAssessment) -> list[str]:
    """The liabilities that a list could detail."""
    rows = live.book.rows("position")
    found = rows.index[rows.live & (rows.kind == Kind.LIABILITY.code) & (rows.details == 0)]
    return sorted(rows.table.ids[row] for row in found[:_MOST_UNKNOWN].tolist())


def _for_liquidity(account: Account) -> Account:
    """An entry from before liquidity was watched is asked about again."""
    name, balance, entry = account.name, account.balance, account.assignment
    if account.treatment == "unknown":
        return account.model_copy(update={"suggestion": with_owed(name, balance, account.suggestion)})
    suggestion = with_owed(name, balance, entry) if entry else None
    if not balance or (suggestion == entry and not lacks_owed_as(entry)):
        return account
    update = {"suggestion": None if suggestion == entry else suggestion, "is_open_debt": True}
    return account.model_copy(update=update)


def accounts_of(
    accounts: Sequence[LedgerAccount], mapping: MappingFile, liquidity: bool = False
) -> list[Account]:
    entries = entries_for(mapping, [account.number for account in accounts])
    listed = [
        Account(
            file=sendable(file),
            number=sendable(number),
            name=sendable(name),
            balance=balance,
            treatment=treatment,
            assignment=spelt_out(entry),
            suggestion=suggestion_for(name, balance) if treatment == "unknown" else None,
        )
        for (file, number, name, balance, treatment), entry in zip(accounts, entries, strict=True)
    ]
    return list(map(_for_liquidity, listed)) if liquidity else listed


def left_out(accounts: Sequence[LedgerAccount]) -> LeftOut:
    balances = [account.balance for account in accounts if account.treatment == "ignored"]
    return LeftOut(accounts=len(balances), sum=sum(balances, Decimal("0.00")))


async def unknown_counterparties(
    monitor: Monitor, entity: str, contents: Contents, accounts: Sequence[Account], confirmed: Collection[str]
) -> list[UnknownCounterparty]:
    def named_in(entries: Sequence[object]) -> set[str]:
        return {
            str(each["counterparty"]) for each in entries if isinstance(each, dict) and "counterparty" in each
        }

    used = contents.debtors | named_in([account.assignment for account in accounts])
    suggested = named_in([account.suggestion for account in accounts])
    open_ids = (used | suggested) - contents.counterparties - set(confirmed)
    if open_ids and entity in await monitor.entities():

        def stated(live: LiveAssessment) -> set[str]:
            rows = live.book.rows("counterparty")
            return {rows.table.ids[row] for row in rows.index[rows.live].tolist()}

        open_ids -= await monitor.look(entity, stated)
    return [suggested_counterparty(id, id not in used) for id in sorted(open_ids)[:_MOST_UNKNOWN]]


async def try_out(
    monitor: Monitor,
    entity: str,
    draft: LoadDraft,
    bodies: Sequence[bytes],
    contents: Contents,
    confirmed: Sequence[Event],
) -> tuple[Effect, Trial[Picture]]:
    """Stores nothing. `confirmed` are the counterparties that the upload brings beside its files."""
    schedule, own_funds, sealed = Schedule(()), None, list[dt.date]()
    names: dict[str, str] = {}
    if entity in await monitor.entities():
        schedule, own_funds = await monitor.look(
            entity, lambda live: (live.schedule, live.book.records.latest(OwnFunds))
        )
        async with reaching_servers():
            sealed = sorted(await closes.revisions(monitor.store, entity))
            held = await held_names(monitor.store, entity)
        names = {key[len(name_key(owner, "")) :]: name for owner in held for key, name in held[owner].items()}
    now = monitor.clock.now()
    date = schedule.day_of(contents.dated or now)
    reached = [day for day in sealed if day >= schedule.day_of(contents.earliest or now)]
    # A load of the past shows on the days after its own, until the next figures take over.
    tried = sorted(sorted(reached, key=lambda day: abs(day - date))[:_SEALED_DAYS_TRIED])
    compared = (date, schedule.day_of(now))
    extra = [b"".join(canonical(event) + b"\n" for event in confirmed)] if confirmed else []
    trial = await try_load(
        monitor,
        entity,
        draft,
        [*bodies, *extra],
        lambda day: Picture.of(day, with_holdings=day.date in compared),
        dates=(date, None, *tried),
    )
    on_date, at_present, *on_sealed = zip(trial.before, trial.after, strict=True)
    restated = [after.result.date for before, after in on_sealed if before.differs_from(after)]
    if tried and tried[-1] in restated:
        restated += [day for day in reached if day > tried[-1]]
    effect = effect_of(on_date, at_present, on_sealed, restated, names | contents.names)
    if own_funds and effect.on_date.after.own_funds is None:
        late = flag("own_funds_dated_later", date=date, as_of=own_funds.at.astimezone(BERLIN).date())
        effect = effect.model_copy(update={"flags": [late, *effect.flags]})
    return effect, trial
