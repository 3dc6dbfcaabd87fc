import datetime as dt
from dataclasses import replace

from core.assessment.compaction import NOTHING_OMITTED
from core.events import canonical
from core.events.columns.batch import Batch
from core.events.columns.stored_lines import FEWEST_LINES
from streams.store import checkpoints
from streams.store.checkpoints import Checkpoint
from streams.store.entries import EntryId, events_body
from tests.support.books import Books
from tests.support.monitors import date


def lines_of(checkpoint):
    events = [list(each.events()) if isinstance(each, Batch) else [each] for each in checkpoint.events()]
    return sorted(canonical(event) for some in events for event in some)


async def test_a_checkpoint_gives_its_events_from_its_columns_or_else_from_its_text(site):
    books = Books()
    for number in range(FEWEST_LINES):
        books.position(f"p{number}", "property", f"{number}.05")
    lines = sorted(map(canonical, books.parsed()))
    empty = Checkpoint(EntryId(1, 2), date("2026-03-02"), dt.datetime.now(dt.UTC), NOTHING_OMITTED)
    async with site.monitor() as monitor:
        await checkpoints.write(monitor.store, "test-eg", empty.holding(lines))
        held = await checkpoints.read(monitor.store, "test-eg")
    assert lines_of(replace(held, bodies=[events_body([b"not read"])])) == lines
    for packed in ([held.packed[0][:-9]], [b""], []):
        assert lines_of(replace(held, packed=packed)) == lines
