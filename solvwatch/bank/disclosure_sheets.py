"""A bank's disclosure in its workbook: a sheet for each paragraph, and one for what is not produced."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from alerts.basics import german
from core.law.solvv.disclosure import Disclosure
from core.law.solvv.disclosure.items import Item
from core.law.solvv.disclosure.table import Table
from solvwatch.reports.content import Report, tidy
from solvwatch.reports.omissions import note_omissions
from solvwatch.reports.sheet import BAND, GRID, MUTED, Sheet

_SUBJECTS = {
    "§ 324": "Eigenmittel",
    "§ 325": "Anforderungen",
    "§ 326": "Derivate",
    "§ 327": "Forderungen",
    "§ 328": "KSA",
    "§ 329": "Einfache Gewichte",
    "§ 330": "Marktrisiko",
    "§ 331": "Operationelles Risiko",
    "§ 332": "Beteiligungen",
    "§ 334": "Verbriefungen",
    "§ 335": "IRBA",
    "§ 336": "Sicherheiten",
}
_OMITTED = "Nicht erstellt"
_LABEL_WIDTH, _FIGURE_WIDTH, _LEAST_WIDTH = 46, 26, 118
_OMITTED_WIDTHS = (26, 48, 60)
_WIDEST_UPRIGHT = 150
_READING = "Beträge in Euro. Summen addieren die gerundeten Beträge. „unbekannt“: Es fehlen Eingangsdaten."


def add_disclosure(book: Any, report: Report, disclosure: Disclosure) -> None:
    for paragraph, group in groupby(disclosure.tables, lambda each: _paragraph(each[0])):
        tables = list(group)
        figures = [_FIGURE_WIDTH] * max(1, *(len(table.columns) for _, table in tables))
        widths = [max(_LABEL_WIDTH, _LEAST_WIDTH - sum(figures)), *figures]
        name = f"{paragraph} {_SUBJECTS[paragraph]}"
        sheet = _headed(
            book, report, name, f"Offenlegung nach {paragraph} SolvV: {_SUBJECTS[paragraph]}", widths
        )
        sheet.across(_READING, font_color=MUTED)
        for item, table in tables:
            with sheet.kept_together():
                _table(sheet, item, table)
        if lacking := [item.german for item, _ in disclosure.omitted if _paragraph(item) == paragraph]:
            sheet.skip()
            sheet.across(f"{_OMITTED} (Gründe im letzten Blatt): {'; '.join(lacking)}.", font_color=MUTED)
    _omitted(
        _headed(book, report, _OMITTED, "Nicht erstellte Angaben der Offenlegung", _OMITTED_WIDTHS),
        disclosure,
    )
    note_omissions(
        book, ((f"{item.paragraph}: {item.english}", why.english) for item, why in disclosure.omitted)
    )


def _paragraph(item: Item) -> str:
    return item.paragraph[: len("§ 324")]


def _in_german(paragraph: str) -> str:
    return re.sub(r"nos?\.", "Nr.", re.sub(r" ?\((\w+)\)", r" Abs. \1", paragraph)).replace("– Abs. ", "–")


def _headed(book: Any, report: Report, name: str, title: str, widths: Sequence[int]) -> Sheet:
    sheet = Sheet(book, name, widths, " · ".join([name, *report.cautions]))
    sheet.page.ignore_errors({"number_stored_as_text": "B:B"})
    if sum(widths) > _WIDEST_UPRIGHT:
        sheet.turn()
    sheet.across(title, bold=True)
    sheet.across(f"{report.details[0][1]} · {report.reference}")
    cautions = {
        word: text.replace("siehe unten", "siehe erstes Blatt") for word, text in report.cautions.items()
    }
    sheet.cautions(cautions)
    return sheet


def _table(sheet: Sheet, item: Item, table: Table) -> None:
    sheet.skip()
    sheet.across(f"{item.german} ({_in_german(item.paragraph)})", bold=True)
    sheet.text(0, table.heading, **BAND)
    for place, column in enumerate(table.columns, 1):
        sheet.text(place, column.heading, align="right", **BAND)
    sheet.end_row(
        (table.heading, sheet.widths[0]), *((column.heading, _FIGURE_WIDTH - 3) for column in table.columns)
    )
    for entry in table.entries:
        label, style = tidy(entry.label), {"bold": entry.is_total, **GRID}
        sheet.text(0, label, align="left", indent=2 * entry.is_indented, **style)
        for place, (cell, column) in enumerate(zip(entry.cells, table.columns, strict=True), 1):
            sheet.figure(place, german.UNKNOWN if cell is None else cell, column.unit, **style)
        sheet.end_row((label, sheet.widths[0]))
    for note in table.notes:
        sheet.across(note, font_color=MUTED)


def _omitted(sheet: Sheet, disclosure: Disclosure) -> None:
    def row(*texts: str, **style: object) -> None:
        for place, text in enumerate(texts):
            sheet.text(place, text, **style)
        sheet.end_row(*zip(texts, _OMITTED_WIDTHS, strict=True))

    sheet.across(
        "Die Angaben nach §§ 322 und 323 und die Veröffentlichung nach §§ 320 und 321 obliegen dem Institut."
    )
    sheet.skip()
    sheet.page.repeat_rows(sheet.row)
    row("SolvV", "Angabe", "Grund", **BAND)
    for item, reason in disclosure.omitted:
        row(_in_german(item.paragraph), item.german, reason.german, **GRID)
