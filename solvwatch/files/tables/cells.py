"""One cell as the value of a field."""

import datetime as dt
import re
import unicodedata
from decimal import Decimal
from functools import cache
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.catalogue import BY_TYPE
from core.events.fields import quoted
from core.events.parsing import read_fields
from core.events.vocabulary import Kind
from solvwatch.files.common.times import as_instant, read_date, read_time
from solvwatch.files.sources.grids import Cell, Formatted
from solvwatch.files.tables import german
from solvwatch.files.tables.headers import Holds, Shape, folded
from solvwatch.files.tables.numbers import Convention, unit_of

ITEM_SEPARATOR = re.compile(r"\s*[;|\n]\s*")
_FORMULA_ERROR = re.compile(r"#([A-ZÄÖÜ/0 _]+[!?]|N/A|NV|#{2,})|Err:\d{3}")
_FLAGS = dict.fromkeys(("true", "wahr", "yes", "ja", "y", "j", "x", "1"), True) | dict.fromkeys(
    ("false", "falsch", "no", "nein", "n", "0"), False
)
_AHEAD = (
    "maturity_date",
    "next_date",
    "end_date",
    "term_date",
    "fixed_until",
    "reset_date",
    "protection_ends",
    "portfolio_ends",
)
CHOICES = {"type": tuple(BY_TYPE), "kind": tuple(kind.value for kind in Kind)}
_METALS = ("XAU", "XAG", "XPT")
_EXACT_DIGITS = 15  # of a spreadsheet's number


def value_of(cell: Cell, shape: Shape, field: str, convention: Convention) -> Any:
    if isinstance(cell, str) and _FORMULA_ERROR.fullmatch(cell):
        raise Refused(
            Phrase(
                "the cell holds the formula error {cell}; correct or recalculate it, and save again",
                cell=cell,
            )
        )
    match shape.holds:
        case Holds.TEXT if field == "of":
            return choice(str(cell), tuple(BY_TYPE), field)
        case Holds.TEXT:
            return _text(cell, field)
        case Holds.CODE:
            return str(cell).upper().replace("€", "EUR")
        case Holds.CHOICE:
            return choice(str(cell), shape.choices, field)
        case Holds.NUMBER | Holds.WHOLE:
            return _number(cell, field, convention)
        case Holds.FLAG:
            if (flag := _FLAGS.get(str(cell).lower())) is None:
                raise Refused(
                    Phrase("{cell} is neither yes nor no (ja, nein, true, false, 1, 0)", cell=quoted(cell))
                )
            return flag
        case Holds.DATE:
            return _date(cell, field)
        case Holds.TIME:
            return as_instant(cell if isinstance(cell, dt.date) else read_time(str(cell)))
    return _several(str(cell), shape, field, convention)


def choice(text: str, choices: tuple[str, ...], field: str) -> str:
    """An unknown value stays as it is, for the event's own check to name it."""
    return _spellings(choices, field in ("type", "of")).get(folded(text), text)


def known_as(text: str, field: str) -> str | None:
    """The event type or the position's kind that the text names."""
    found = choice(text, CHOICES[field], field)
    return found if found in CHOICES[field] else None


@cache
def _spellings(choices: tuple[str, ...], are_types: bool) -> dict[str, str]:
    names = german.TYPES if are_types else german.VALUES
    return {
        folded(name): value
        for value in choices
        for name in (*german.PRODUCTS.get(value, ()), *names.get(value, ()), value)
    }


def text_of(cell: Cell) -> str:
    """A number as the sheet shows it, with the zeros that its format puts in front."""
    if isinstance(cell, Formatted) and not cell.format.strip("0"):
        return format(cell, "f").zfill(len(cell.format))
    return format(cell, "f") if isinstance(cell, Decimal) else str(cell)


def _text(cell: Cell, field: str) -> str:
    if isinstance(cell, dt.date):
        raise Refused(
            Phrase("the cell holds the date {cell}; format the column as text and enter it again", cell=cell)
        )
    if isinstance(cell, Decimal) and cell.adjusted() >= _EXACT_DIGITS:
        raise Refused(
            Phrase("a spreadsheet cuts a number this long; format the column as text and enter it again")
        )
    # Two ids that look the same must be the same.
    text = unicodedata.normalize("NFC", text_of(cell)).replace("\u00a0", " ")
    if kept_as_text := re.fullmatch(r'="(.*)"', text):
        return kept_as_text[1]
    if re.fullmatch(r"\d[.,]\d+E\+\d\d", text):
        raise Refused(
            Phrase("{text} has lost digits; format the column as text and enter it again", text=quoted(text))
        )
    is_code = field == "calendar" or (field == "instrument" and text.upper() in _METALS)
    return text.upper() if is_code else text


def _number(cell: Cell, field: str, convention: Convention) -> Decimal:
    is_percent = field.endswith("_pct")
    if isinstance(cell, Decimal):
        return cell.scaleb(2) if is_percent and isinstance(cell, Formatted) and "%" in cell.format else cell
    if unit_of(str(cell)) == "%" and not is_percent:
        raise Refused(
            Phrase("{cell}: {field} is not in per cent; write 0,99 for 99 %", cell=quoted(cell), field=field)
        )
    return convention.number(str(cell))


def _date(cell: Cell, field: str) -> dt.date:
    if isinstance(cell, dt.date) and not isinstance(cell, dt.datetime):
        return cell
    time = cell if isinstance(cell, dt.datetime) else read_time(str(cell), field in _AHEAD)
    return time.date() if time.time() == dt.time() else read_date(str(cell))


def _several(text: str, shape: Shape, field: str, convention: Convention) -> Any:
    if text.startswith(("[", "{")):
        fields = read_fields(f'{{"cell":{text}}}')
        if len(fields) == 1:
            return fields["cell"]
    if shape.item is None or shape.item.model or shape.item.item:
        raise Refused(
            Phrase("give each part of {field} a column of its own, or write it as JSON", field=field)
        )
    items = [item for item in ITEM_SEPARATOR.split(text) if item]
    if shape.key is None:
        return [value_of(item, shape.item, field, convention) for item in items]
    pairs = {}
    for item in items:
        pair = re.fullmatch(r"(.+?)\s*[=:]\s*(.+)", item)
        if not pair or (key := value_of(pair[1], shape.key, field, convention)) in pairs:
            raise Refused(
                Phrase("{text}: write each name once, as in USD=1,08 | CHF=0,93", text=quoted(text))
            )
        pairs[key] = value_of(pair[2], shape.item, field, convention)
    return pairs
