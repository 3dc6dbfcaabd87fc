"""Parts rows of text into batches, and the rows that are checked one by one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from core.basics.errors import Refused
from core.basics.exact import Array, Mask
from core.events.columns.batch import Batch
from core.events.columns.checks import batches_from
from core.events.columns.intake import BatchIntake
from core.events.parsing import read_fields
from solvwatch.files.common.records import Fault, Note, Record, TextRows
from solvwatch.files.reading.rivals import Rivals

Items = list[Record | Fault | Note]


def parted(rows: TextRows, intake: BatchIntake, rivals: Rivals | None) -> tuple[list[Batch], Items]:
    """A row stays in its batch only if nothing before or beside it could repeat, contradict or rival it.

    So the order between batches and items does not matter. The batches are admitted; the items are not.
    """
    batches = batches_from(rows.texts) if rows.batches is None else rows.batches
    if not batches:
        return [], list(rows.items(list(range(len(rows.lines)))))
    places = np.concatenate([batch.places for batch in batches])
    event_keys = np.concatenate([intake.keys(batch) for batch in batches])
    alone = intake.rows.unseen(event_keys)
    if rivals:
        subject_keys = np.concatenate([rivals.keys(batch) for batch in batches])
        alone &= rivals.rows.unseen(subject_keys)
    items = _items_beside(rows, places[alone])
    if alone.any() and items:
        named = _named_in(items, batches, ("event_id", "id") if rivals else ("event_id",))
        if (alone & named).any():
            alone &= ~named
            items = _items_beside(rows, places[alone])
    masks = np.split(alone, np.cumsum([len(batch) for batch in batches])[:-1])
    kept = [batch.where(mask) for batch, mask in zip(batches, masks, strict=True) if mask.any()]
    kept = [replace(batch, places=rows.lines[batch.places]) for batch in kept]
    intake.rows.add(kept, event_keys[alone])
    if rivals:
        rivals.add(rows.file, kept, subject_keys[alone])
    return kept, items


def _items_beside(rows: TextRows, taken: Array) -> Items:
    left = np.ones(len(rows.lines), np.bool_)
    left[taken] = False
    return list(rows.items(np.flatnonzero(left).tolist())) if left.any() else []


def _named_in(items: Items, batches: Sequence[Batch], fields: Sequence[str]) -> Mask:
    """The rows that may have one of these fields in common with an item."""
    hashes: dict[str, list[int]] = {field: [] for field in fields}
    for item in items:
        if isinstance(item, Record):
            with suppress(Refused):
                stated = read_fields(item.json)
                for field in fields:
                    hashes[field].append(hash(str(stated.get(field))))
    named = [
        np.isin(np.concatenate([batch.texts(field).hashes for batch in batches]), np.array(found, np.int64))
        for field, found in hashes.items()
    ]
    return np.asarray(np.any(named, axis=0))
