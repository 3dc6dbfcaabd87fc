"""An upload with what the user has confirmed: read once, then previewed or applied as one load."""

import asyncio
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any, NamedTuple

from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from core.events import Event
from solvwatch.access.callers import Caller, Role
from solvwatch.bookkeeping import review
from solvwatch.bookkeeping.account_suggestions import Assignment
from solvwatch.bookkeeping.effect import Effect, flag
from solvwatch.bookkeeping.kept_mappings import (
    UNNAMED_SOURCE,
    KeptMapping,
    answered,
    answers_in,
    assigned,
    entries_for,
    lasting,
)
from solvwatch.bookkeeping.sector_suggestions import UnknownCounterparty
from solvwatch.bookkeeping.setup import SetupChange, Statements, store_events
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.standing import About, Standing, standing_in
from solvwatch.files.formats import balance_sheet
from solvwatch.files.reading import uploads
from solvwatch.files.reading.batches import draft_of, load_notes
from solvwatch.files.reading.events import Reading
from solvwatch.files.reading.uploads import CheckedUpload, UploadReceipt, check_upload, sendable
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.debt_rows import ID_PREFIXES
from solvwatch.files.tables.layout import Layout
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.trial_balance.recognition import header_of
from streams.worker.monitor import Monitor

LEDGER_SOURCE = "ledger"
_TRIAL_BALANCE = Phrase("trial balance")
_ACCOUNTS_NAMED = 20


class OpenQuestion(Value):
    file: str
    setting: str
    choices: list[str]


class DetailedAccount(Value):
    account: str
    ledger_balance: Decimal | None
    list_total: Decimal


class Upload(uploads.Upload):
    entity: str | None
    source: str | None
    snapshot: bool
    trial_balance: bool
    list_form: str | None
    accounts: list[review.Account]
    left_out: review.LeftOut
    questions: list[OpenQuestion]
    answers: dict[str, str]
    """Those in force, kept ones too."""
    details: DetailedAccount | None
    unknown_counterparties: list[UnknownCounterparty]
    liquidity: bool
    """The entity watches it, so a liability needs `owed_as`."""
    debts: list[str]
    """For a list of loans or Sparbriefe, the liabilities in the book that it could detail."""
    effect: Effect | None = None
    """In a preview of one entity's files without faults."""
    load: str | None = None
    """Its id, once it is applied."""


class RefusedUpload(Upload):
    error: str


class Confirmed(NamedTuple):
    assignments: dict[str, Assignment | None]
    answers: dict[str, str]
    counterparties: list[dict[str, Any]]


class _Destination(NamedTuple):
    """The monitor as far as the token reaches, for the thread that reads the files."""

    monitor: Monitor
    caller: Caller
    known: list[str]
    loop: asyncio.AbstractEventLoop

    def entities(self) -> list[str]:
        return self.known

    def standing(self, entity: str, about: About, ids: Collection[str]) -> dict[str, Standing]:
        if Role.READ not in self.caller.roles:
            return {}
        looking = self.monitor.look(entity, lambda live: standing_in(live, about, ids))
        return asyncio.run_coroutine_threadsafe(looking, self.loop).result()


@dataclass
class Proposal:
    monitor: Monitor
    caller: Caller
    entity: str | None
    """None if the files are about several, or none is clear."""
    reading: Reading
    checked: CheckedUpload
    confirmed: Confirmed
    is_trial_balance: bool
    list_form: str | None
    lists: list[str]
    """The keys under [lists] that answers are filed under."""
    brought: MappingFile
    """The mapping file of the upload, which takes the kept one's place."""

    @classmethod
    async def of(
        cls,
        monitor: Monitor,
        caller: Caller,
        sources: list[Source],
        options: ReadOptions,
        confirmed: Confirmed,
    ) -> "Proposal":
        known = [entity for entity in await monitor.entities() if caller.covers(entity)]
        destination = _Destination(monitor, caller, known, asyncio.get_running_loop())

        async def read_for(entity: str | None) -> "Proposal":
            mapping = options.mapping
            if entity is not None and not mapping.sections:
                mapping = (await KeptMapping.of(monitor, entity, options.source or UNNAMED_SOURCE)).file()
            forms = await asyncio.to_thread(lambda: [_form_of(source, mapping) for source in sources])
            named = zip(forms, sources, strict=True)
            lists = [form or source.name for form, source in named if form != _TRIAL_BALANCE]
            mapping = answered(assigned(mapping, confirmed.assignments), confirmed.answers, lists)
            fresh = MappingFile(mapping.name, mapping.sections)
            liquidity = await review.watches_liquidity(monitor, entity if entity in known else None)
            reading = Reading(sources, replace(options, mapping=fresh, liquidity=liquidity), destination)
            checked = await asyncio.to_thread(check_upload, reading)
            has_table = any(file.is_table for file in reading.files)
            return cls(
                monitor,
                caller,
                _only(reading.entities) if reading.entities else entity,
                reading,
                checked,
                confirmed,
                is_trial_balance=bool(reading.accounts) or (has_table and _TRIAL_BALANCE in forms),
                list_form=forms[0] if len(set(forms)) == 1 and forms[0] != _TRIAL_BALANCE else None,
                lists=lists,
                brought=options.mapping,
            )

        presumed = options.entity or _only(known)
        proposal = await read_for(presumed)
        named = proposal.entity
        if named is not None and named != presumed and caller.covers(named):
            # Only the files told whose they are, and so whose kept mapping applies.
            kept = await KeptMapping.of(monitor, named, options.source or UNNAMED_SOURCE)
            if not options.mapping.sections and (kept.event or proposal.reading.options.mapping.sections):
                return await read_for(named)
            if await review.watches_liquidity(monitor, named) != proposal.reading.options.liquidity:
                return await read_for(named)
        return proposal

    @property
    def is_ledger(self) -> bool:
        """A table whose accounts all state their own kind is none: programs send parts of a book that way."""
        accounts, mapping = self.reading.accounts, self.reading.options.mapping
        if any(file.format == balance_sheet.NAME for file in self.reading.files):
            return True
        if not accounts:
            return self.is_trial_balance
        is_open = any(each.treatment == "unknown" for each in accounts)
        return is_open or any(entries_for(mapping, [each.number for each in accounts]))

    async def reviewed(self) -> Upload:
        reading, mapping = self.reading, self.reading.options.mapping
        may_read = Role.READ in self.caller.roles
        liquidity = reading.watches_liquidity
        accounts = review.accounts_of(reading.accounts, mapping if may_read else MappingFile(), liquidity)
        unknown, details, debts = [], None, []
        if self.entity is not None and may_read:
            ids = [str(party.get("id")) for party in self.confirmed.counterparties]
            unknown = await review.unknown_counterparties(
                self.monitor, self.entity, self.checked.contents, accounts, ids
            )
            details = await self._details(self.entity)
            if self.list_form in ID_PREFIXES and self.entity in await self.monitor.entities():
                held = await self.monitor.look(self.entity, review.debts_in)
                debts = [id for id in held if id.partition(" ")[0] not in ID_PREFIXES.values()]
        return Upload(
            **dict(self.checked.upload),
            entity=self.entity,
            source=reading.options.source,
            snapshot=reading.options.snapshot,
            trial_balance=self.is_trial_balance,
            list_form=self.list_form,
            accounts=accounts,
            left_out=review.left_out(reading.accounts),
            questions=[
                OpenQuestion(file=sendable(file), setting=setting, choices=list(map(sendable, choices)))
                for file, setting, choices in reading.questions
            ],
            answers=answers_in(mapping, self.lists) if may_read else {},
            details=details,
            unknown_counterparties=unknown,
            liquidity=liquidity,
            debts=debts,
        )

    async def preview(self) -> Upload:
        upload, counterparties, checked = await self.reviewed(), await self._counterparties(), self.checked
        if checked.faults:
            return upload
        draft = draft_of(self.reading, by=self.caller.name)
        for entity in sorted(self.reading.entities):
            effect, trial = await review.try_out(
                self.monitor, entity, draft, checked.bodies, checked.contents, counterparties
            )
            if trial.rejected:
                return upload.model_copy(update={"faults": checked.rejections(trial.rejected)})
            if left := [each.number for each in upload.accounts if each.is_open_debt]:
                unweighed = flag(
                    "debts_left_out", accounts=", ".join(left[:_ACCOUNTS_NAMED]), count=len(left)
                )
                effect = effect.model_copy(update={"flags": [unweighed, *effect.flags]})
            notes = [*upload.notes, *map(Phrase.of, load_notes([trial.load]))]
            upload = upload.model_copy(update={"notes": notes, "effect": effect if self.entity else None})
        return upload

    async def apply(self) -> Upload:
        """What was confirmed is no part of the load, and stays if that is undone."""
        upload, counterparties, mapping = (
            await self.reviewed(),
            await self._counterparties(),
            await self._mapping(),
        )
        # First, so that no close meets a position whose debtor it does not know.
        await store_events(self.monitor, counterparties)
        receipt = await self.monitor.load(draft_of(self.reading, by=self.caller.name), self.checked.bodies)
        if receipt.rejected:
            notes = [Phrase("Nothing was applied, since a load counts whole or not at all.")]
        else:
            notes = list(map(Phrase.of, load_notes(receipt.loads)))
            await store_events(self.monitor, mapping)
        applied = UploadReceipt(
            accepted=receipt.accepted,
            duplicates=receipt.duplicates,
            rejected=self.checked.rejections(receipt.rejected),
        )
        load = receipt.loads[0].id if receipt.loads else None
        return upload.model_copy(update={"receipt": applied, "notes": [*upload.notes, *notes], "load": load})

    async def _counterparties(self) -> list[Event]:
        if not self.confirmed.counterparties:
            return []
        held = await Statements.of(self.monitor, self._one_entity("counterparties"))
        return held.events_for(SetupChange(counterparties=self.confirmed.counterparties))

    async def _mapping(self) -> list[Event]:
        """A mapping file alone is kept only for a named source."""
        source, (assignments, answers, _) = self.reading.options.source, self.confirmed
        if not (assignments or answers or (source and self.entity and self.brought.sections)):
            return []
        entity = self._one_entity(Phrase("assignments and answers"))
        kept = await KeptMapping.of(self.monitor, entity, source or UNNAMED_SOURCE)
        mapping = assigned(self.brought if self.brought.sections else kept.file(), assignments)
        once = dict.fromkeys(answers, "")
        return kept.events_for(
            answered(mapping, once | lasting(answers), self.lists), self.monitor.clock.now()
        )

    def _one_entity(self, field: str) -> str:
        if self.entity is None:
            raise Refused(
                Phrase(
                    "{field}: they are kept for one entity; name it, and upload its files alone", field=field
                )
            )
        return self.entity

    async def _details(self, entity: str) -> DetailedAccount | None:
        if len(self.checked.contents.detailed) != 1:
            return None
        [(account, total)] = self.checked.contents.detailed.items()

        def balance(live: LiveAssessment) -> Decimal | None:
            for number in live.book.names["position"].known([account]):
                rows = live.book.rows("position")
                for cents in rows.amount[rows.live & (rows.index == number)].tolist():
                    return Decimal(cents).scaleb(-2)
            return None

        held = await self.monitor.look(entity, balance) if entity in await self.monitor.entities() else None
        return DetailedAccount(account=account, ledger_balance=held, list_total=total)


def _only(entities: Sequence[str] | set[str]) -> str | None:
    return next(iter(entities)) if len(entities) == 1 else None


def _form_of(source: Source, mapping: MappingFile) -> str | None:
    """Whatever keeps it from being found is a fault of the reading that follows."""
    with suppress(Refused):
        if source.is_workbook or not source.head_text.lstrip().startswith(("{", "<", "PK")):
            ledger = Ledger(MappingFile(mapping.name, mapping.sections))
            if any(header_of(sheet, ledger) for sheet in source.sheets()):
                return _TRIAL_BALANCE
            layouts = (Layout.find(source.name, sheet, ledger) for sheet in source.sheets())
            forms = {layout.form.name if layout.form else None for layout in layouts if layout}
            return forms.pop() if len(forms) == 1 else None
    return None
