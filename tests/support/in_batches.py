"""A few events as the store gives many: the flat ones in columns."""

import polars as pl

from core.events import canonical
from core.events.columns.checks import FEWEST_ROWS, batches_from
from core.events.columns.json_lines import JsonColumns


def in_batches(events):
    lines = [canonical(event).decode() for event in events]
    found = batches_from(JsonColumns().texts(pl.Series(lines * FEWEST_ROWS)))
    batches = [batch.where(batch.places < len(lines)) for batch in found]
    taken = {place for batch in batches for place in batch.places.tolist()}
    return [*batches, *(event for place, event in enumerate(events) if place not in taken)]
