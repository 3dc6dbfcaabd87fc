"""The parts of what-if and why-it-moved that need the store."""

import asyncio
import datetime as dt
from collections.abc import Sequence

from core.answers.outlook.forecast import Forecast
from core.answers.outlook.movement import Movement, movement
from core.answers.outlook.stress import Stress
from core.answers.outlook.what_if import LiquidityWhatIf, WhatIf
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.rules_version import RULES
from core.events import Event
from core.events.identity import canonical, conflict, fingerprint
from streams.basics.errors import Unavailable
from streams.basics.health import reaching_servers
from streams.privacy.names import set_apart
from streams.store import outside
from streams.store.batches import fingerprints_of
from streams.store.entries import BY_LOAD
from streams.store.history import events_through
from streams.worker.monitor import Monitor


@reaching_servers()
async def refuse_conflicts(monitor: Monitor, entity: str, events: Sequence[Event]) -> None:
    """A what-if must not promise the effect of an event that would be rejected."""
    held, _ = await fingerprints_of(monitor.store, entity, [event.event_id for event in events])
    for event in events:
        if event.event_id in held:
            stored, _ = set_apart(event)
            if fingerprint(canonical(stored)) != held[event.event_id].removesuffix(BY_LOAD):
                raise conflict(event)


@reaching_servers()
async def with_losses(monitor: Monitor, answer: WhatIf) -> WhatIf:
    before, after = [await outside.for_result(monitor.store, each) for each in (answer.before, answer.after)]
    liquidity = answer.liquidity
    if liquidity and (gaps := await outside.gaps(monitor.store, before.entity)):
        liquidity = LiquidityWhatIf(**{when: each.with_gaps(gaps) for when, each in liquidity})
    return answer.model_copy(update={"before": before, "after": after, "liquidity": liquidity})


@reaching_servers()
async def forecast_with_losses(monitor: Monitor, found: Forecast) -> Forecast:
    if found.liquidity is None:
        return found
    gaps = await outside.gaps(monitor.store, found.entity)
    return found.model_copy(update={"liquidity": found.liquidity.with_gaps(gaps)})


@reaching_servers()
async def stress_with_losses(monitor: Monitor, found: Stress) -> Stress:
    if found.liquidity is None:
        return found
    gaps = await outside.gaps(monitor.store, found.before.entity)
    scenarios = [
        each.model_copy(update={"liquidity": each.liquidity and each.liquidity.with_gaps(gaps)})
        for each in found.scenarios
    ]
    return found.model_copy(update={"liquidity": found.liquidity.with_gaps(gaps), "scenarios": scenarios})


@reaching_servers()
async def movement_between(monitor: Monitor, entity: str, first: dt.date, last: dt.date) -> Movement:
    before, after = await monitor.close(entity, first), await monitor.close(entity, last)
    events = await events_through(
        monitor.store, entity, max(before.journal_position, after.journal_position), first
    )
    found = await asyncio.to_thread(movement, entity, events, first, last)
    if (found.surplus_before, found.surplus_after) != (before.surplus, after.surplus):
        for close, surplus in ((before, found.surplus_before), (after, found.surplus_after)):
            if close.rules != RULES and surplus != close.surplus:
                raise Refused(
                    Phrase(
                        "the close of {date} was sealed under rules {rules}, and the installed rules give "
                        "another surplus; `solvwatch restate` shows the difference",
                        date=close.date,
                        rules=close.rules,
                    )
                )
        raise Unavailable(Phrase("one of the closes is being restated; try again in a moment"))
    return found
