"""camt.052 account reports that state a booked balance."""

from collections.abc import Iterator

from solvwatch.files.bank_messages import camt
from solvwatch.files.bank_messages import iso20022 as iso
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Item
from solvwatch.files.sources.source import Source

NAME = camt.REPORT


def recognises(source: Source) -> bool:
    return iso.opens(source, "BkToCstmrAcctRpt")


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return camt.statements(source)
