"""A workbook to fill in, with what a housing cooperative needs."""

import io
from collections import Counter
from enum import StrEnum, auto
from typing import TYPE_CHECKING, Any

from core.events.catalogue import BY_TYPE
from solvwatch.files.sources.grids import column_letters
from solvwatch.files.tables import german
from solvwatch.files.tables.headers import Holds, Shape, target_of
from solvwatch.files.tables.template_texts import (
    COLUMNS,
    HELP,
    KINDS,
    LIQUIDITY_COLUMNS,
    LIQUIDITY_HELP,
    SHEET_NAMES,
)

if TYPE_CHECKING:
    from xlsxwriter import Workbook  # type: ignore[import-untyped]
    from xlsxwriter.worksheet import Worksheet  # type: ignore[import-untyped]

_LAST_ROW = 5000
# Marktwert could be the book value, for all that a table says.
_GERMAN = german.FIELDS | german.PARTS | {"market_value": ["Börsenwert"]}
_NUMBER_FORMATS = {Holds.NUMBER: "#,##0.00", Holds.WHOLE: "0", Holds.DATE: "dd.mm.yyyy"}


class Language(StrEnum):
    DE = auto()
    EN = auto()

    @property
    def file_name(self) -> str:
        return "vorlage.xlsx" if self is Language.DE else "template.xlsx"


def template_workbook(language: Language) -> bytes:
    from xlsxwriter import Workbook

    content = io.BytesIO()
    with Workbook(content, {"in_memory": True}) as workbook:
        _Template(workbook, language is Language.DE).write()
    return content.getvalue()


class _Template:
    def __init__(self, workbook: "Workbook", in_german: bool) -> None:
        self._workbook, self._in_german = workbook, in_german
        self._lists: list[list[str]] = []
        self._widths: Counter[str] = Counter()
        self._lists_name = self._text("Listen", "Lists")

    def write(self) -> None:
        guide = self._workbook.add_worksheet(self._text("Hilfe", "Help"))
        guide.set_column(0, 0, 120, self._workbook.add_format({"text_wrap": True, "valign": "top"}))
        lines = [self._text(*texts) for texts in HELP]
        for type, columns in COLUMNS.items():
            lines += self._add_columns(type, columns)
        lines += ["", self._text(*LIQUIDITY_HELP)]
        for type, columns in LIQUIDITY_COLUMNS.items():
            lines += self._add_columns(type, columns)
        guide.write_column(0, 0, lines)
        # A list typed into a drop-down may have only 255 characters.
        lists = self._workbook.add_worksheet(self._lists_name)
        for place, choices in enumerate(self._lists):
            lists.write_column(0, place, choices)
        lists.hide()

    def _add_columns(self, type: str, columns: dict[str, tuple[str, str]]) -> list[str]:
        """To the right of those that the type's sheet has. Gives their lines of the help."""
        name, model = self._text(german.TYPES[type][0], SHEET_NAMES[type]), BY_TYPE[type]
        sheet = self._workbook.get_worksheet_by_name(name) or self._workbook.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        lines = ["", name.upper()]
        for field, hints in columns.items():
            header, hint = self._text(_GERMAN[field][0], field), self._text(*hints)
            lines.append(f"{header}: {hint}")
            target = target_of(model, field)
            assert target
            shape = target.shape
            is_required = model.model_fields[str(target.path[0])].is_required() or field == "amount"
            for title in [f"{header} Q{n}" for n in range(1, 5)] if shape.item else [header]:
                self._column(sheet, self._widths[type], title, hint, shape.item or shape, field, is_required)
                self._widths[type] += 1
        return lines

    def _column(
        self, sheet: "Worksheet", place: int, title: str, hint: str, shape: Shape, field: str, required: bool
    ) -> None:
        # Text cells keep the leading zeros of an id.
        body = self._workbook.add_format({"num_format": _NUMBER_FORMATS.get(shape.holds, "@")})
        sheet.set_column(place, place, max(len(title) + 5, 32 if shape.choices else 18), body)
        head = self._workbook.add_format({"bold": True, "bottom": 1, "bg_color": "#DDE6F0"})
        sheet.write_string(0, place, f"{title} *" if required else title, head)
        rule: dict[str, Any] = {"validate": "any", "input_title": title[:32], "input_message": hint}
        if choices := self._choices(shape, field):
            letters = column_letters(len(self._lists))
            self._lists.append(choices)
            source = f"={self._lists_name}!${letters}$1:${letters}${len(choices)}"
            rule |= {"validate": "list", "source": source, "error_type": "warning"}
        sheet.data_validation(1, place, _LAST_ROW, place, rule)

    def _choices(self, shape: Shape, field: str) -> list[str]:
        if shape.holds is Holds.FLAG:
            return [self._text("ja", "yes"), self._text("nein", "no")]
        values = KINDS if field == "kind" else shape.choices
        return [self._text(german.VALUES.get(value, [value])[0], value) for value in values]

    def _text(self, in_german: str, in_english: str) -> str:
        return in_german if self._in_german else in_english
