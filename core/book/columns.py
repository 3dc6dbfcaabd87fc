"""Derives a table's columns from its event models, so that a field is declared once."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import numpy as np
from pydantic.fields import FieldInfo

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask, to_cents, to_scaled
from core.book.names import Names
from core.events.columns.batch import Cents, Coded, Values
from core.events.envelope import Identified, Part
from core.events.fields import Refers, Stored
from core.events.iso_codes import COUNTRY_CODES, CURRENCY_CODES
from core.events.vocabulary import Term

ABSENT = np.iinfo(np.int64).min
"""An optional amount or count that was not given."""
UNSAID = -1
"""An optional flag or currency that was not given."""

# No rule reads a name, and a book that holds none has none to erase.
_NOT_HELD = {*Identified.model_fields, "name"}


@dataclass(frozen=True)
class Column:
    field: str
    dtype: Any
    encode: Callable[[Any], Any]
    absent: Any = 0
    default: Any = None
    inner: str | None = None
    """The field inside an object-valued `field`."""
    refers: str | None = None
    """The kind of id that it holds. `encode` then takes all values at once."""
    names: Names | None = None
    """The ids of that kind."""

    @cached_property
    def blank(self) -> Any:
        """What a row holds whose event leaves the field out."""
        return self.absent if self.default is None else self.encode(self.default)

    def of(self, events: list[dict[str, Any]]) -> Array:
        values: Iterable[Any] = map(dict.get, events, repeat(self.field))
        if self.inner:
            values = [part and getattr(part, self.inner) for part in values]
        if self.refers:
            return np.asarray(self.encode(list(values)))
        blank, encode, default = self.blank, self.encode, self.default
        encoded = [blank if value is None or value is default else encode(value) for value in values]
        return np.fromiter(encoded, self.dtype, len(events))

    def of_batch(self, values: Values) -> Array:
        if isinstance(values, Coded):
            return values.encoded(self.encode, self.blank, self.dtype)
        stated = values.stated()
        if isinstance(values, Cents):
            return np.where(stated, values.data, self.blank)
        column = np.full(len(stated), self.blank, self.dtype)
        texts = values.where(stated)
        column[stated] = texts.data if self.names is None else self.names.numbers_in_bulk(texts)
        return column


def given(values: Array) -> Mask:
    """Where an optional amount, count, number or object was stated."""
    return np.asarray(np.not_equal(values, np.array(None if values.dtype == object else ABSENT)))


def _marks(annotation: Any) -> Iterator[Any]:
    """The type inside Optional and Annotated, and its metadata."""
    if get_origin(annotation) in (Annotated, Union, UnionType):
        for argument in get_args(annotation):
            if argument is not NoneType:
                yield from _marks(argument)
    elif get_origin(annotation) is Literal:
        yield type(get_args(annotation)[0])
    else:
        yield annotation


def _subclass(marks: list[Any], base: type) -> Any:
    return next((mark for mark in marks if isinstance(mark, type) and issubclass(mark, base)), None)


def _storage(marks: list[Any], optional: bool) -> tuple[Any, Callable[[Any], Any], Any]:
    """The dtype, the encoder, and the value for an absent field."""
    if Stored.CENTS in marks:
        return np.int64, to_cents, ABSENT if optional else 0
    if Stored.SCALED in marks:
        return object, to_scaled, None
    if Stored.DATE in marks:
        return np.int32, lambda day: day.toordinal(), NO_DATE
    if Stored.CURRENCY in marks:
        return np.int16, CURRENCY_CODES.__getitem__, UNSAID
    if Stored.COUNTRY in marks:
        return np.int16, COUNTRY_CODES.__getitem__, 0
    if _subclass(marks, Term):
        return np.int8, lambda term: term.code, 0
    if bool in marks:
        return (np.int8, int, UNSAID) if optional else (np.bool_, bool, False)
    if int in marks:
        return np.int64, int, ABSENT
    return object, lambda value: value, None


def _column(field: str, info: FieldInfo, names: Mapping[str, Names], inner: str | None = None) -> Column:
    marks = [*info.metadata, *_marks(info.annotation)]
    for mark in marks:
        if isinstance(mark, Refers):
            ids = names[mark.names]
            return Column(field, np.int32, ids.numbers, inner=inner, refers=mark.names, names=ids)
    default = None if info.is_required() else info.default
    dtype, encode, absent = _storage(marks, optional=info.default is None)
    return Column(field, dtype, encode, absent, default, inner)


def columns_of(model: type[Identified], names: Mapping[str, Names]) -> dict[str, Column]:
    """An object-valued field `x` gives the flag `x` and a column `x_y` for each of its fields."""
    columns = {}
    for field, info in model.model_fields.items():
        if field in _NOT_HELD:
            continue
        if part := _subclass(list(_marks(info.annotation)), Part):
            columns[field] = Column(field, np.bool_, lambda _: True, False)
            for inner, inner_info in part.model_fields.items():
                columns[f"{field}_{inner}"] = _column(field, inner_info, names, inner)
        else:
            columns[field] = _column(field, info, names)
    return columns
