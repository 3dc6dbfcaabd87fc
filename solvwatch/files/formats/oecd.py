"""The OECD's country risk classification, § 34 no. 1, as a table."""

import datetime as dt
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import PurePath
from typing import NamedTuple

import pycountry

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.iso_codes import COUNTRY_CODES
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Note, Record, record_of
from solvwatch.files.formats._published import DASHES, HEADER_WITHIN_ROWS, days_in, filled, table_of
from solvwatch.files.sources.grids import Cell, Rows, cell_at, column_letters
from solvwatch.files.sources.source import Source

NAME = Phrase("OECD country risk classification")
AGENCY = "oecd"
UNDATED_FROM = dt.date(1999, 1, 1)  # the year in which the common classification began

# Matched against a heading's letters and digits alone.
_CODE = re.compile(r"(country)?(code)?(iso(3166)?1?(alpha|a)?[23]?|alpha[23])(country)?(code)?|countrycode")
_CURRENT = re.compile(r"(classification)?(current|prevailing)+(classification|category|crc)?")
_ONLY_CATEGORY = re.compile(r"(oecd)?(countryrisk)?(classification|crc)|(oecd|risk|countryrisk)category")
_CATEGORY = re.compile(r"([0-7])(?:[.,]0+)?(?: *\(\d+\))*")
_VALID_FROM = re.compile(r"valid|as of|effective|gültig|stand\b", re.IGNORECASE)
_KOSOVO = dict.fromkeys(("XKV", "XKX", "KSV"), "XK")  # ISO 3166 assigns it no code


class _Header(NamedTuple):
    first_row: int
    last_row: int
    codes: int
    categories: int
    width: int


def recognises(source: Source) -> bool:
    return _header(table_of(source)) is not None


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault | Note]:
    rows = table_of(source)
    if (header := _header(rows)) is None:
        raise Refused(Phrase("no header names the ISO code and the current classification"))
    at, reason = _in_effect_from(source, rows[: header.first_row], options)
    yield Note(
        source.name,
        Phrase("the classifications count from {at:%Y-%m-%d %H:%M}, {reason}", at=at, reason=reason),
    )
    headings = rows[header.first_row : header.last_row + 1]
    for line, row in enumerate(rows[header.last_row + 1 :], header.last_row + 2):
        if row in headings or _is_remark(row, header):
            continue
        if len(row) <= max(header.codes, header.categories) or filled(row[header.width :]):
            yield Fault(source.name, line, Phrase("the row's cells do not match the header"))
            continue
        code, category = row[header.codes], row[header.categories]
        country, classifications = _alpha_2(code), _classifications(category)
        if country is None:
            cause = Phrase(
                "{code} is not the ISO 3166 code of a present country, such as DEU", code=quoted(code)
            )
            yield Fault(source.name, line, cause, column_letters(header.codes))
        if classifications is None:
            cause = Phrase(
                "{category} is not a category from 0 to 7, or - for none", category=quoted(category)
            )
            yield Fault(source.name, line, cause, column_letters(header.categories))
        elif country is not None:
            fields = {"type": "country", "at": at, "id": country, "classifications": classifications}
            yield record_of(source, line, fields, options)


def _header(rows: Rows) -> _Header | None:
    """In the OECD's own layout, `Previous` and `Current` stand in a second row under `Classification`."""
    top = [
        [re.sub(r"\(\d\)|[\W_]", "", str(cell).lower()) for cell in row] for row in rows[:HEADER_WITHIN_ROWS]
    ]
    for index, names in enumerate(top):
        if (codes := _column(_CODE, names)) is None:
            continue
        below = top[index + 1] if index + 1 < len(top) else []
        both = [lower or upper for upper, lower in zip_longest(names, below, fillvalue="")]
        for last, pattern, row in (
            (index, _CURRENT, names),
            (index + 1, _CURRENT, both),
            (index, _ONLY_CATEGORY, names),
        ):
            if (categories := _column(pattern, row)) is not None:
                return _Header(index, last, codes, categories, len(row))
    return None


def _column(pattern: re.Pattern[str], names: list[str]) -> int | None:
    return next((column for column, name in enumerate(names) if pattern.fullmatch(name)), None)


def _is_remark(row: list[Cell], header: _Header) -> bool:
    """An empty row or a footnote."""
    texts = [str(cell) for cell in row if cell != ""]
    if not texts or re.match(r"\(\d+\)|notes?\b|source\b", texts[0], re.IGNORECASE):
        return not _alpha_2(cell_at(row, header.codes))
    return len(texts) == 1 and " " in texts[0] and cell_at(row, header.categories) == ""


def _alpha_2(cell: Cell) -> str | None:
    code = str(cell).upper()
    if code in COUNTRY_CODES:
        return code
    country = pycountry.countries.get(alpha_3=code)
    return str(country.alpha_2) if country else _KOSOVO.get(code)


def _classifications(cell: Cell) -> dict[str, int] | None:
    """Unclassified is not category 0, which would weigh 0 % instead of 100 %, § 17(1) and (2)."""
    if cell == "" or cell in DASHES:
        return {}
    match = _CATEGORY.fullmatch(str(cell))
    return {AGENCY: int(match[1])} if match else None


def _in_effect_from(
    source: Source, titles: list[list[Cell]], options: ReadOptions
) -> tuple[dt.datetime, str]:
    if options.at is not None:
        return options.at if options.at.tzinfo else options.at.replace(tzinfo=BERLIN), Phrase("as given")
    lines = [" ".join(map(str, row)) for row in titles]
    for text, place in (
        ("\n".join(filter(_VALID_FROM.search, lines)), Phrase("above the header")),
        (PurePath(source.name).name, Phrase("in the file's name")),
    ):
        if len(days := days_in(text)) > 1:
            raise Refused(
                Phrase(
                    "there are several dates {place}; say with --at from when the list counts", place=place
                )
            )
        if days:
            return _start_of(days.pop()), Phrase("the date {place}", place=place)
    return _start_of(UNDATED_FROM), Phrase(
        "because the file names no date; any dated entry outranks it, so give --at"
    )


def _start_of(day: dt.date) -> dt.datetime:
    return dt.datetime.combine(day, dt.time(), BERLIN)
