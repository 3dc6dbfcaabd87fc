"""One value for each distinct combination of some columns."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from core.basics.exact import Array
from core.book.columns import given
from core.engine.choice import Choice, by_value
from core.engine.day import Day

T = TypeVar("T")


def _as_choice(column: Array | Choice[Any]) -> Choice[Any]:
    if isinstance(column, Choice):
        return column
    stated = given(column) if column.dtype in (object, np.int64) else np.ones(len(column), np.bool_)
    values, places = np.unique(column[stated], return_inverse=True)
    codes = np.zeros(len(column), np.int32)
    codes[stated] = places + 1
    return Choice(codes, [None, *values.tolist()])


def by_terms(make: Callable[..., T], *columns: Array | Choice[Any]) -> Choice[T]:
    """`make` gets a value of each column, and None for one that is not stated."""
    choices = [*map(_as_choice, columns)]
    codes = np.zeros(len(choices[0].codes), np.int64)
    for choice in choices:
        if len(codes) > 1 and (choice.codes != choice.codes[0]).any():
            codes = np.unique(codes * len(choice.options) + choice.codes, return_inverse=True)[1]
    firsts = np.unique(codes, return_index=True)[1].tolist()
    return Choice(codes.astype(np.int32), [make(*(choice[first] for choice in choices)) for first in firsts])


def named(day: Day, ids: str, numbers: Array) -> Choice[str]:
    """Numbers depend on the order of arrival, so a treatment holds names."""
    return by_value(numbers, lambda number: day.book.names[ids][number] if number else "")
