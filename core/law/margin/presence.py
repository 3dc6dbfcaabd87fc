"""Whether margin concerns a book at all."""

from core.book.book import Book
from core.events.margin import Collateral
from core.events.netting import NettingAgreement


def has_netting_sets(book: Book) -> bool:
    """Reads no row of a book in which no trade has ever named one."""
    if any(book.records.every(model) for model in (NettingAgreement, Collateral)):
        return True
    if not book.tables["trade"].uses("netting_set"):
        return False
    trades = book.rows("trade")
    return bool(trades.live[trades.stating("netting_set")].any())
