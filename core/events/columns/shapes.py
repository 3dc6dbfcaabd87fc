"""The checks across fields, for columns.

Rows have one shape if a model's validators cannot tell them apart. The model itself judges one row of
each shape, and so no rule is written twice. A shape is which fields are stated, the value of each choice,
and whatever else the validators ask, which is listed here.
"""

import datetime as dt
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.errors import Refused
from core.basics.exact import Array
from core.events.catalogue import type_of
from core.events.columns.batch import Batch, Coded
from core.events.columns.forms import forms_of
from core.events.envelope import Identified
from core.events.iso_codes import GOLD
from core.events.parsing import event_from
from core.events.positions import Position
from core.events.reference import Counterparty


class Questions(NamedTuple):
    validators: frozenset[str]
    answers: Callable[[Batch], Iterator[Array]] = lambda _: iter(())
    """A mask for each question that they ask about an amount, a number, a date or a text."""


def _of_position(batch: Batch) -> Iterator[Array]:
    if amount := batch.columns.get("amount"):
        yield amount.data < 0
        yield amount.data > 0
    if final := batch.columns.get("final_amount"):
        yield final.data > 0
    if "instrument" in batch.columns:
        yield batch.texts("instrument").data == GOLD
    start, end = (batch.encoded(day, dt.date.toordinal, NO_DATE) for day in ("start_date", "maturity_date"))
    yield end < start


QUESTIONS: dict[type[Identified], Questions] = {
    Position: Questions(
        frozenset(
            {"_check", "_check_standardised", "_check_netting", "_check_securitisation", "_check_trading"}
        ),
        _of_position,
    ),
    Counterparty: Questions(frozenset({"_check", "_check_standardised", "_check_zero_weight"})),
}


def is_understood(model: type[Identified]) -> bool:
    """With a validator that is not listed, all rows go through the model."""
    held = model.__pydantic_decorators__
    return held.model_validators.keys() == QUESTIONS[model].validators and not held.field_validators


COLUMNAR = {type_of(model): model for model in QUESTIONS if is_understood(model)}


def consistent(batch: Batch) -> Batch:
    """The rows that the model accepts as they stand, less the values that it forgets."""
    _, examples, shapes = np.unique(_shapes(batch), return_index=True, return_inverse=True)
    accepted = np.zeros(len(examples), np.bool_)
    columns = dict(batch.columns)
    defaults = {field: info.default for field, info in batch.model.model_fields.items()}
    for shape, row in enumerate(examples.tolist()):
        fields = batch.fields(row)
        try:
            held = event_from(fields).__dict__
        except Refused:
            continue
        changed = [field for field, value in (defaults | fields).items() if held[field] != value]
        if all(held[field] is None and isinstance(columns.get(field), Coded) for field in changed):
            accepted[shape] = True
            for field in changed:
                forgotten = np.where(shapes == shape, 0, columns[field].data)
                columns[field] = replace(columns[field], data=forgotten)
    return replace(batch, columns=columns).where(accepted[shapes])


def _shapes(batch: Batch) -> Array:
    forms = forms_of(batch.model)
    traits = [each.data if forms[field].is_choice else each.stated() for field, each in batch.columns.items()]
    shapes, count = np.zeros(len(batch), np.int64), 1
    for trait in (*traits, *QUESTIONS[batch.model].answers(batch)):
        size = int(trait.max()) + 1
        if count * size >= 2**62:
            shapes, count = np.unique(shapes, return_inverse=True)[1], len(batch)
        shapes, count = shapes * size + trait, count * size
    return shapes
