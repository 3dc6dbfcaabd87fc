"""A column of cells as the texts of its field. What is not spelt the usual way is read by `cells.py`."""

import datetime as dt
import json
import re
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from hashlib import sha256

import polars as pl

from core.basics.errors import Refused
from solvwatch.files.common.options import DecimalMark
from solvwatch.files.common.records import DERIVED
from solvwatch.files.sources.grids import trimmed
from solvwatch.files.tables.headers import Holds, Target
from solvwatch.files.tables.layout import BadRow
from solvwatch.files.tables.numbers import unit_of

DOUBTFUL = "\0"
"""Stands for a cell that only its row can explain. A file with this character is refused before."""

_NESTED = (Holds.LIST, Holds.PAIRS, Holds.OBJECT)
# Latin-1 is in normal form. `=`, `#` and `Err:` open what a spreadsheet wrote, and `E+` marks lost digits.
_UNUSUAL_TEXT = r"[^ -~¡-ÿ]|^[=#]|^Err:|E\+"
_ESCAPED_IN_JSON = r'[^ -~]|["\\]'
_MARKS = {DecimalMark.COMMA: (",", "."), DecimalMark.POINT: (".", ",")}


def split(lines: list[str], delimiter: str, width: int) -> pl.DataFrame:
    """A column for each place, null where a cell is empty. So is all of a line that is not quoted simply."""
    separator = rf"\x{ord(delimiter):02x}"
    cell = rf'(?:[^"{separator}]*|"(?:[^"]|"")*")'
    line = pl.first()
    is_regular = line.str.contains(rf"^{cell}(?:{separator}{cell}){{0,{width - 1}}}$") & (line != "")
    regular = pl.when(is_regular).then(line).otherwise(pl.lit(delimiter * (width - 1)))
    body = pl.DataFrame([pl.Series(lines, dtype=pl.String)]).select(regular.str.join("\n")).item()
    header = delimiter.join(f"c{place}" for place in range(width))
    cells = pl.read_csv(f"{header}\n{body}\n".encode(), separator=delimiter, infer_schema=False)
    if any(blank in body for blank in (" ", '""')):
        cells = cells.select(pl.all().str.strip_chars(" ")).select(pl.when(pl.all() != "").then(pl.all()))
    return cells.rechunk()


def is_flat(target: Target) -> bool:
    return len(target.path) == 1 and target.shape.holds not in _NESTED


def field_texts(
    cells: pl.Series, target: Target, mark: DecimalMark | None, read: Callable[[str], object]
) -> pl.Series:
    """As they would stand in the event's JSON. `read` is asked once for each unusual cell."""
    cell = pl.first()
    if target.shape.holds is Holds.NUMBER:
        is_usual, usual = _usual_number(cell, mark)
    elif target.shape.holds is Holds.TEXT and target.field != "instrument":
        is_usual, usual = ~cell.str.contains(_UNUSUAL_TEXT), cell
    else:
        is_usual, usual = cell.is_null(), cell
    frame = cells.to_frame().with_columns(is_usual=is_usual.fill_null(True))
    texts = frame.select(usual).to_series()
    if unusual := frame.filter(~pl.col("is_usual")).to_series().unique().to_list():
        spelt = pl.Series([_spelt(text, target, read) for text in unusual], dtype=pl.String)
        texts = texts.zip_with(frame["is_usual"], cells.replace_strict(unusual, spelt, default=None))
    return texts


def _usual_number(cell: pl.Expr, mark: DecimalMark | None) -> tuple[pl.Expr, pl.Expr]:
    whole = "0|[1-9][0-9]*"
    if mark is None:
        return cell.str.contains(f"^-?(?:{whole})$"), cell
    point, group = _MARKS[mark]
    grouped = rf"[1-9][0-9]{{0,2}}(?:{re.escape(group)}[0-9]{{3}})+"
    form = rf"^-?(?:{whole}|{grouped})(?:{re.escape(point)}[0-9]{{1,6}})?(?: ?(?:€|EUR))?$"
    digits = cell.str.strip_chars_end(" €EUR").str.replace_all(group, "", literal=True)
    return cell.str.contains(form), digits.str.replace(point, ".", literal=True)


def _spelt(text: str, target: Target, read: Callable[[str], object]) -> str | None:
    if text != trimmed(text) or (target.shape.has_decimals and unit_of(text) not in (None, "%", "EUR")):
        return DOUBTFUL
    try:
        value = read(text)
    except (Refused, BadRow):
        return DOUBTFUL
    match value:
        case None:
            return None
        case bool():
            return "true" if value else "false"
        case dt.date():
            return value.isoformat()
        case str() | int() | Decimal():
            return str(value)
    return DOUBTFUL


def with_event_ids(texts: pl.DataFrame) -> pl.DataFrame:
    """Those that `records.py` derives, for the rows that have a type and state no event id."""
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
