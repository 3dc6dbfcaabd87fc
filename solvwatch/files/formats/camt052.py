"""camt.052 account reports that state a booked balance."""

from collections.abc import Iterator

from solvwatch.files.bank import camt
from solvwatch.files.bank import iso20022 as iso
from solvwatch.files.options import ReadOptions
from solvwatch.files.records import Item
from solvwatch.files.source import Source

NAME = camt.REPORT


def recognises(source: Source) -> bool:
    return iso.opens(source, "BkToCstmrAcctRpt")


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return camt.statements(source)
