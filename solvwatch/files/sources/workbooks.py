"""The sheets of an xlsx workbook."""

import datetime as dt
import io
import posixpath
import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from html import unescape

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.grids import Cell, Formatted, Sheet, trimmed
from solvwatch.files.sources.safe_xml import parse_xml
from solvwatch.files.sources.zips import unpacked

MAX_CELLS = 20_000_000
NO_RESULT = "#NO RESULT!"

ByPlace = dict[tuple[int, int], str]

_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,7})["']""")
_STYLE = re.compile(rb"""\bs=["']([0-9]{1,9})""")
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.*?)(?:</(?:\w+:)?c>|\Z)", re.DOTALL)
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]+)<")
_LITERAL = re.compile(r'"[^"]*"|\\.')
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


def workbook_sheets(content: bytes) -> list[Sheet]:
    parts = unpacked(content) if content.startswith(b"PK") else {}
    if "xl/workbook.xml" not in parts:
        raise Refused(
            Phrase("this workbook is encrypted or not xlsx; save it as xlsx without a password, or as CSV")
        )
    if any(b"<!DOCTYPE" in part[:4096] for name, part in parts.items() if name.endswith(".xml")):
        raise Refused(Phrase("the workbook declares a document type or entities, which are not read"))
    try:
        formats = _telling_formats(parts)
        marks = {name: _marks(name, xml, formats) for name, xml in _sheet_parts(parts)}
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        return [
            Sheet(
                sheet.name,
                _grid(workbook, sheet.name, *marks[sheet.name]),
                hidden=sheet.visible != SheetVisibleEnum.Visible,
            )
            for sheet in workbook.sheets_metadata
        ]
    except Refused:
        raise
    except (CalamineError, KeyError, ValueError, OverflowError) as error:
        raise Refused(Phrase("the workbook is damaged: {error}", error=error)) from None


def _sheet_parts(parts: dict[str, bytes]) -> Iterator[tuple[str, bytes]]:
    links = parse_xml(parts["xl/_rels/workbook.xml.rels"])
    targets = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for sheet in parse_xml(parts["xl/workbook.xml"]).iterfind("{*}sheets/{*}sheet"):
        link = next((value for name, value in sheet.attrib.items() if name.endswith("}id")), "")
        yield sheet.attrib["name"], parts[posixpath.join("xl", targets[link]).lstrip("/")]


def _telling_formats(parts: dict[str, bytes]) -> dict[int, str]:
    """By style, the number formats that change what a cell says: 2.5 % for 0.025, 0042 for 42, 7 H for 7."""
    if "xl/styles.xml" not in parts:
        return {}
    styles = parse_xml(parts["xl/styles.xml"])
    codes = {"9": "0%", "10": "0.00%"}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.attrib["numFmtId"]] = custom.attrib["formatCode"]
    used = enumerate(
        codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/{*}xf")
    )
    return {
        style: code
        for style, code in used
        if re.fullmatch(".*%.*|00+", _LITERAL.sub("", code)) or any(map(_letters, code.split(";")))
    }


@lru_cache(maxsize=256)
def _letters(section: str) -> str:
    """Those that a section of a format shows as they are, without the currency."""
    section = re.sub(r"[_*].|\[\$(?:EUR|€)?(?=[-\]])[^\]]*\]", "", section)
    shown = "".join(_LITERAL.findall(section) + re.findall(r"\[\$(\w+)", section))
    return re.sub(r"EUR|[^A-Za-z]", "", shown)


def _formatted(number: Decimal, code: str) -> Formatted:
    shown = Formatted(number)
    shown.format = _LITERAL.sub("", code)
    sections = code.split(";")
    shown.literal = _letters(sections[1] if number < 0 and len(sections) > 1 else sections[0])
    return shown


def _marks(name: str, xml: bytes, formats: dict[int, str]) -> tuple[ByPlace, ByPlace]:
    """Errors and formats. Calamine gives an error, or a formula never calculated, as an empty cell."""
    errors, formatted = {}, {}
    height = width = 0
    for attributes, body in map(re.Match.groups, _CELL.finditer(xml)):
        if not (place := _PLACE.search(attributes)):
            continue
        row, column = int(place[2]), 0
        for letter in place[1]:
            column = column * 26 + letter - ord("@")
        height, width = max(height, row), max(width, column)
        if formats and (style := _STYLE.search(attributes)) and int(style[1]) in formats:
            formatted[row - 1, column - 1] = formats[int(style[1])]
        if b't="e"' in attributes:
            value = _VALUE.search(body)
            errors[row - 1, column - 1] = unescape(value[1].decode()) if value else NO_RESULT
        elif b't="str"' not in attributes and _FORMULA.search(body) and not _VALUE.search(body):
            errors[row - 1, column - 1] = NO_RESULT
    if height * width > MAX_CELLS:
        raise Refused(
            Phrase(
                "sheet {name!r} spans more than {max_cells:,} cells; delete those far outside the table",
                name=name,
                max_cells=MAX_CELLS,
            )
        )
    return errors, formatted


def _grid(workbook: CalamineWorkbook, name: str, errors: ByPlace, formats: ByPlace) -> list[list[Cell]]:
    values = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
    rows = [[_cell(value) for value in row] for row in values]
    for (row, column), code in formats.items():
        if row < len(rows) and column < len(rows[row]) and isinstance(number := rows[row][column], Decimal):
            rows[row][column] = _formatted(number, code)
    for (row, column), error in errors.items():
        rows += [[] for _ in range(len(rows), row + 1)]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = error
    return rows


def _cell(value: str | float | dt.date | dt.time | dt.timedelta) -> Cell:
    match value:
        case str():
            return trimmed(value)
        case bool():
            return value
        case int() | float():
            # The shortest decimal that gives this float is the one that was typed.
            return Decimal(repr(value).removesuffix(".0"))
        case dt.timedelta():
            minutes, seconds = divmod(round(value.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return value
