"""The event ids that `records.py` derives, for a column of events that are about an id."""

import datetime as dt
import json
from contextlib import suppress
from hashlib import sha256

import polars as pl

from solvwatch.files.common.records import DERIVED

_ESCAPED_IN_JSON = r'[^ -~]|["\\]'


def with_event_ids(texts: pl.DataFrame) -> pl.DataFrame:
    """For the rows that have a type and state no event id."""
    lacks_id = texts["type"].is_not_null()
    if "event_id" in texts.columns:
        lacks_id &= texts["event_id"].is_null()
    if not lacks_id.any():
        return texts
    rows = texts.filter(lacks_id)
    keys = rows.select(
        pl.format(
            '["{}", "{}", "{}", "None", "{}", "None", "None"]',
            pl.col("at").replace({at: _in_utc(at) for at in rows["at"].unique()}),
            pl.col("revision").fill_null("0") if "revision" in rows.columns else pl.lit("0"),
            pl.col("type"),
            _escaped(rows["id"]),
        ).cast(pl.Binary)
    ).to_series()
    digests = pl.Series([sha256(key).digest()[:16] for key in keys.to_list()], dtype=pl.Binary)
    stated = texts.get_column("event_id", default=pl.repeat(None, texts.height, dtype=pl.String, eager=True))
    derived = (DERIVED + digests.bin.encode("hex")).gather((lacks_id.cum_sum().cast(pl.Int64) - 1).clip(0))
    return texts.with_columns(event_id=derived.zip_with(lacks_id, stated))


def _in_utc(text: str) -> str:
    at = dt.datetime.fromisoformat(text)
    with suppress(ValueError, OverflowError):
        at = at.astimezone(dt.UTC)
    return str(at)


def _escaped(ids: pl.Series) -> pl.Series:
    odd = ids.filter(ids.str.contains(_ESCAPED_IN_JSON))
    return ids.replace({id: json.dumps(id)[1:-1] for id in odd}) if len(odd) else ids
