"""CSV and xlsx with a field's name over each column, or with a trial balance."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, FaultCode, Item, Note, noted
from solvwatch.files.sources.grids import LineRows, Sheet
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.layout import Layout, filled_rows
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.numbers import Convention, readings
from solvwatch.files.tables.rows import TableReader
from solvwatch.files.trial_balance.reader import TrialBalance
from solvwatch.files.trial_balance.recognition import header_of

NAME = "table"
GENERIC = True
HELP_SHEETS = ("Hilfe", "Help", "Listen", "Lists")

_NO_HEADER = Phrase(
    "no row names two known columns, such as id, kind and amount (Kennung, Art, Betrag); rename "
    "the columns, or name them in a mapping file"
)


def recognises(source: Source) -> bool:
    text = source.head_text.lstrip()
    is_text = ("\0" not in text or _opens_with_header(text)) and not text.startswith(("<", "%PDF"))
    return source.is_workbook or (is_text and re.search(r"[;,|\s]", text) is not None)


def _opens_with_header(text: str) -> bool:
    """Of a table that NUL bytes have damaged, which is refused as such."""
    header = text.replace("\0", "").replace("\t", ";").partition("\n")[0].strip()
    return header.isprintable() and "{" not in header and re.search(r"\w\W*[;,|]", header) is not None


def read(source: Source, options: ReadOptions, in_columns: bool = False) -> Iterator[Item]:
    ledger = Ledger(options.mapping)
    layouts, trial_balances = [], []
    for sheet in source.sheets():
        name = source.name if sheet.name is None else f"{source.name} [{sheet.name}]"
        if not any(filled_rows(sheet)) or (sheet.name and ledger.ignores_sheet(sheet.name)):
            continue
        if sheet.name in HELP_SHEETS and not _has_figures(sheet):
            continue
        header = header_of(sheet, ledger)
        layout = None if header else Layout.find(name, sheet, ledger)
        if sheet.hidden and (header or layout):
            yield Note(name, Phrase("this sheet is hidden, and was read like the others"))
        if header:
            trial_balances.append(TrialBalance(name, header, ledger, options))
        elif layout:
            layouts.append(layout)
        elif sheet.name is None:
            yield Fault(name, None, _NO_HEADER, kind=FaultCode.NO_HEADER)
        elif len(source.sheets()) == 1 or _has_figures(sheet):
            yield Fault(
                name,
                None,
                Phrase("{no_header}; ignore_sheets there leaves a sheet out", no_header=_NO_HEADER),
                kind=FaultCode.NO_HEADER,
            )
        else:
            yield Note(name, Phrase("this sheet holds only text, and was left out"))
    convention = Convention.of(options.decimal, (text for each in layouts for text in each.number_texts()))
    for layout in layouts:
        if faults := list(layout.header_faults()):
            yield from faults
            continue
        reader, rows = TableReader(layout, ledger, convention, options), layout.sheet.rows
        if in_columns and isinstance(rows, LineRows) and reader.is_plain():
            from solvwatch.files.tables.plain_rows import PlainRows

            yield from reader.read(PlainRows(reader, layout, rows, convention, options).read())
        else:
            yield from reader.read()
    for trial_balance in trial_balances:
        yield from noted(trial_balance.file, trial_balance.read())


read_in_columns = partial(read, in_columns=True)


def _has_figures(sheet: Sheet) -> bool:
    """Such a sheet may hold positions, so leaving it out is for the user to say."""
    return any(
        isinstance(cell, Decimal) or (isinstance(cell, str) and re.search(r"\d", cell) and readings(cell))
        for row in sheet.rows
        for cell in row
    )
