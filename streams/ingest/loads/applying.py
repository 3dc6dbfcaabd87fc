"""The record that ends a load, or undoes one, as the one write that makes it count."""

import asyncio
import datetime as dt
from collections.abc import Mapping

from pydantic import ValidationError

from core.basics.language import Phrase
from streams.basics.views import Act, LoadDraft, LoadReceipt, RejectedLine
from streams.ingest.load_records import Ending, Undoing
from streams.ingest.loads.planning import Plan, plan_load, plan_undo
from streams.ingest.loads.stating import read_load
from streams.store import loads
from streams.store.batches import LoadWrite, NewEvents, Outcome
from streams.store.entries import EntryKind, events_body, freed_by, marks_of
from streams.store.server.connection import Store

_INCOMPLETE = Phrase(
    "a part of the load never arrived, has run out, or was used by an earlier try; "
    "send the files again, and nothing will count twice"
)


def _write(kind: EntryKind, plan: Plan) -> NewEvents:
    entry, basis = plan.entry, plan.basis
    assert entry.noted is not None
    marks = marks_of(entry.added)
    return NewEvents(
        plan.earliest,
        basis.trimmed,
        lines=entry.added,
        fingerprints=marks,
        # What a load causes is not looked up: no event that came meanwhile can have those ids and matter.
        taken={id: basis.held[id] for id in marks if id in basis.held}
        | dict.fromkeys(marks_of(entry.caused), "*"),
        names=plan.names,
        from_feed=kind is EntryKind.LOAD and any(b'"type":"fx_rates"' not in line for line in entry.new),
        load=LoadWrite(
            kind, events_body(entry.as_lines()), entry.noted, basis.register.version, freed_by(entry)
        ),
    )


def receipt_of(plans: Mapping[str, Plan]) -> LoadReceipt:
    duplicates = sum(plan.duplicates for plan in plans.values())
    if rejected := [line for plan in plans.values() for line in plan.rejected]:
        return LoadReceipt(duplicates=duplicates, rejected=sorted(rejected, key=lambda each: each.line))
    return LoadReceipt(
        accepted=sum(plan.accepted for plan in plans.values()),
        duplicates=duplicates,
        loads=[plan.load for plan in plans.values()],
    )


async def _load(store: Store, ending: Ending, now: dt.datetime) -> tuple[dict[str, Plan], LoadReceipt | None]:
    body = await loads.joined_parts(store, ending.events)
    try:
        draft = LoadDraft.model_validate_json(await loads.joined_parts(store, ending.draft) or b"")
    except ValidationError:
        body = None
    if body is None:
        return {}, LoadReceipt(rejected=[RejectedLine(line=1, message=_INCOMPLETE)])
    by_entity, faults = await asyncio.to_thread(read_load, body)
    del body
    if faults:
        return {}, LoadReceipt(rejected=faults)
    plans = {}
    for entity, stated in by_entity.items():
        plans[entity] = await plan_load(store, ending.load, entity, draft, stated, now)
    if any(ending.load in plan.basis.register.noted for plan in plans.values()):
        return plans, None
    receipt = receipt_of(plans)
    if receipt.rejected:
        plans = {
            entity: plan.without_effect(ending.load) for entity, plan in plans.items() if plan.basis.head
        }
    return plans, receipt


async def outcome_of(store: Store, step: Ending | Undoing, request: str | None, now: dt.datetime) -> Outcome:
    outcome, receipt = Outcome(), LoadReceipt()
    if isinstance(step, Undoing):
        plan = await plan_undo(store, step.undo, step.entity, Act(by=step.by, at=now))
        kind, plans = EntryKind.UNDO, {step.entity: plan} if plan else {}
    else:
        outcome.parts_used = [*step.draft, *step.events]
        kind, (plans, answer) = EntryKind.LOAD, await _load(store, step, now)
        # Its parts have passed through Redis's append-only file.
        outcome.needs_rewrite = any(plan.has_erased_name for plan in plans.values())
        if answer is None:  # a replay of the topic
            return outcome
        receipt = answer
    outcome.books = {entity: await asyncio.to_thread(_write, kind, plan) for entity, plan in plans.items()}
    outcome.duplicates = receipt.duplicates
    if request:
        outcome.receipts[request] = receipt
    return outcome
