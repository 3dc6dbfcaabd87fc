"""Tables of positions as loads, and what a monitor's book then holds."""

from decimal import Decimal

from solvwatch.files.common.options import ReadOptions, read_at
from solvwatch.files.reading.batches import checked_batches, draft_of
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source
from streams.store import journal
from streams.store.history import events_through


class _EmptyMonitor:
    def entities(self):
        return []


def table(entity, at, amounts, *, source=None, snapshot=True):
    """The arguments of `Monitor.load` for a list of buildings."""
    text = "id,kind,amount\n" + "".join(f"{id},property,{amount}\n" for id, amount in amounts.items())
    options = ReadOptions(entity, read_at(at), snapshot=snapshot, source=source)
    reading = Reading([Source("ledger.csv", text.encode())], options, _EmptyMonitor())
    with checked_batches(reading) as (_, batches):
        return draft_of(reading, by="anna"), [batch.body for batch in batches]


async def loaded(monitor, *arguments, **options):
    receipt = await monitor.load(*table(*arguments, **options))
    assert receipt.rejected == []
    return receipt.loads[0]


async def stored_events(monitor, entity):
    head = await journal.head_of(monitor.store, entity)
    return list(await events_through(monitor.store, entity, head.number))


def positions(events, at):
    """The amounts that stand at a time."""
    held = {}
    for event in sorted(events, key=lambda each: each.precedence):
        if event.type == "position" and event.at <= read_at(at):
            held[event.id] = Decimal(event.amount)
        elif event.type == "removal" and event.at <= read_at(at):
            held.pop(event.id, None)
    return held
