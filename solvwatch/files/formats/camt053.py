"""camt.053 bank statements, and whatever else of camt is joined to them."""

from collections.abc import Iterator

from solvwatch.files.bank_messages import camt
from solvwatch.files.bank_messages import iso20022 as iso
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Item
from solvwatch.files.formats import camt052
from solvwatch.files.sources.source import Source

NAME = camt.STATEMENT


def recognises(source: Source) -> bool:
    return iso.holds(source, "camt", "BkToCstmrStmt|BkToCstmrDbtCdtNtfctn") and not camt052.recognises(source)


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return camt.statements(source)
