"""From columns of text to batches. What they leave out goes through its model, which says what is wrong."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from core.basics.exact import Array
from core.events.columns.batch import Batch, Values
from core.events.columns.forms import forms_of
from core.events.columns.scalars import coded, typed
from core.events.columns.shapes import COLUMNAR, consistent
from core.events.envelope import Identified
from core.events.membership import COPY_PREFIX

_ENVELOPE = {"type", "entity", "event_id"}
# Fewer rows of one entity are read faster one by one.
FEWEST_ROWS = 16


def batches_from(texts: pl.DataFrame) -> list[Batch]:
    """The rows that the columns vouch for.

    Each column is named after a field and spelt as in JSON, without quotes. Null is absent.
    """
    if not _ENVELOPE.issubset(texts.columns):
        return []
    texts = texts.cast(pl.String)
    is_own = ~texts["event_id"].str.starts_with(COPY_PREFIX)
    batches: list[Batch] = []
    for name, model in COLUMNAR.items():
        chosen = ((texts["type"] == name) & is_own).fill_null(False)
        if chosen.any():
            batches += _batches(model, texts.filter(chosen), np.flatnonzero(chosen.to_numpy()))
    return [batch for batch in batches if len(batch)]


def _batches(model: type[Identified], texts: pl.DataFrame, places: Array) -> Iterator[Batch]:
    forms = forms_of(model)
    entities, good = coded(texts["entity"], forms["entity"])
    good &= entities.stated()
    columns: dict[str, Values] = {}
    for column in texts.drop("type", "entity"):
        if column.null_count() == len(column):
            continue
        if column.name in forms:
            columns[column.name], accepted = typed(column, forms[column.name])
            good &= accepted
        else:
            good &= column.is_null().to_numpy()
    for code in np.flatnonzero(np.bincount(entities.data[good]) >= FEWEST_ROWS).tolist():
        batch = Batch(model, entities.values[code], places, columns)
        yield consistent(batch.where(good & (entities.data == code)))
