"""The rows of a batch as the journal's lines, byte for byte what `canonical` makes of their events."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import Any

import polars as pl
from pydantic_core import SchemaSerializer, core_schema, to_json

from core.basics.exact import to_cents
from core.events.columns.batch import NO_CENTS, Batch, Cents, Coded, Texts
from core.events.columns.forms import forms_of
from core.events.envelope import Identified

_NEEDS_ESCAPE = r'["\\\x00-\x1f]'


@cache
def _writer(model: type[Identified], field: str) -> Callable[[Any], str]:
    """Of a field with its comma and key. Equal values have one spelling, so they can be remembered."""
    form, default = forms_of(model)[field], model.model_fields[field].default
    serializer = SchemaSerializer(core_schema.definitions_schema(form.schema, form.definitions))

    @lru_cache(maxsize=2**14)
    def write(value: Any) -> str:
        return "" if value is None or value == default else f',"{field}":{serializer.to_json(value).decode()}'

    return write


def _escaped(column: Texts) -> pl.Series:
    texts = pl.Series(column.data.tolist(), dtype=pl.String)
    odd = texts.str.contains(_NEEDS_ESCAPE).arg_true()
    if len(odd):
        texts.scatter(odd, [to_json(text)[1:-1].decode() for text in texts.gather(odd)])
    return texts


def _amount(cents: pl.Expr) -> pl.Expr:
    whole, part = (cents.abs() // 100).cast(pl.String), (cents.abs() % 100).cast(pl.String).str.zfill(2)
    return pl.concat_str(pl.when(cents < 0).then(pl.lit("-")).otherwise(pl.lit("")), whole, pl.lit("."), part)


def _quoted(field: str, text: pl.Expr, is_stated: pl.Expr) -> pl.Expr:
    return pl.when(is_stated).then(pl.concat_str(pl.lit(f',"{field}":"'), text, pl.lit('"')))


def canonical_lines(batch: Batch) -> list[bytes]:
    if not len(batch):
        return []
    shared = {"type": batch.type, "entity": batch.entity}
    data: dict[str, Any] = {}
    parts: list[pl.Expr] = []
    for field, info in batch.model.model_fields.items():
        column, held = batch.columns.get(field), pl.col(field)
        if field in shared:
            parts.append(pl.lit(_writer(batch.model, field)(shared[field])))
        elif isinstance(column, Coded):
            table = pl.Series(list(map(_writer(batch.model, field), column.values)), dtype=pl.String)
            data[field] = table.gather(column.data)
            parts.append(held)
        elif isinstance(column, Cents):
            data[field] = column.data
            default = NO_CENTS if info.default is None or info.is_required() else to_cents(info.default)
            parts.append(_quoted(field, _amount(held), (held != NO_CENTS) & (held != default)))
        elif isinstance(column, Texts):
            data[field] = _escaped(column)
            parts.append(_quoted(field, held, held != ""))
    members = pl.concat_str(parts, ignore_nulls=True).str.strip_prefix(",")
    objects = pl.concat_str(pl.lit("{"), members, pl.lit("}")).cast(pl.Binary)
    lines: list[bytes] = pl.DataFrame(data).select(objects).to_series().to_list()
    return lines
