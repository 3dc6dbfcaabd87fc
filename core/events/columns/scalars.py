"""One column of text as the values of one field, with the rows where the field accepts it."""

import numpy as np
import polars as pl

from core.basics.exact import Array, Mask, to_cents
from core.events.columns.batch import NO_CENTS, Cents, Coded, Texts, Values
from core.events.columns.forms import FieldForm, Form
from core.events.fields import MAX_DIGITS

_PLAIN_AMOUNT = rf"^-?[0-9]{{1,{MAX_DIGITS}}}(\.[0-9]{{1,2}})?$"
_TO_THE_CENT = pl.Decimal(MAX_DIGITS + 2, 2)


def typed(texts: pl.Series, field: FieldForm) -> tuple[Values, Mask]:
    match field.form:
        case Form.TEXT:
            return _texts(texts, field)
        case Form.CENTS:
            return _cents(texts, field)
        case Form.CODED:
            return coded(texts, field)


def _texts(texts: pl.Series, field: FieldForm) -> tuple[Texts, Mask]:
    rules, length = field.rules, texts.str.len_chars()
    good = length >= rules["min_length"]
    if "max_length" in rules:
        good &= length <= rules["max_length"]
    if "pattern" in rules:
        good &= texts.str.contains(rules["pattern"])
    return Texts.of(texts.fill_null("").to_list()), good.fill_null(True).to_numpy()


def _cents(texts: pl.Series, field: FieldForm) -> tuple[Cents, Mask]:
    is_plain = texts.str.contains(_PLAIN_AMOUNT).fill_null(False).to_numpy()
    cents = np.full(len(texts), NO_CENTS)
    cents[is_plain] = texts.filter(is_plain).cast(_TO_THE_CENT).to_physical().cast(pl.Int64).to_numpy()
    is_absent = texts.is_null().to_numpy()
    others = np.flatnonzero(~is_plain & ~is_absent)
    amounts = map(field.read, texts.gather(others).to_list())
    cents[others] = [NO_CENTS if amount is None else to_cents(amount) for amount in amounts]
    good = cents != NO_CENTS
    if "ge" in field.rules:
        good &= cents >= 100 * field.rules["ge"]
    return Cents(cents), good | is_absent


def coded(texts: pl.Series, field: FieldForm) -> tuple[Coded, Mask]:
    distinct, codes = _distinct(texts)
    values = (None, *map(field.read_again, distinct))
    good = np.array([True, *(value is not None for value in values[1:])])
    return Coded(codes.astype(np.int16 if len(values) < 2**15 else np.int32), values), good.take(codes)


def _distinct(texts: pl.Series) -> tuple[list[str], Array]:
    """With each row's place among them, from 1 on. Comparing is ten times faster than hashing."""
    if len(texts) and not texts.has_nulls() and (texts == texts[0]).all():
        return [texts[0]], np.ones(len(texts), np.int32)
    distinct = texts.drop_nulls().unique()
    codes = texts.cast(pl.Enum(distinct)).to_physical().cast(pl.Int32).fill_null(-1).to_numpy() + 1
    return distinct.to_list(), codes
