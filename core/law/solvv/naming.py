"""What a finding calls the row that it is about."""

from collections.abc import Iterator

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.lines import Doubt, Gap, Lines, noted_by_id

_TITLES = {"position": Phrase("Position"), "trade": Phrase("Trade")}


def titled(table: str, id: str) -> Phrase:
    return _TITLES.get(table, Phrase.of(table.title())) + f" {id}"


def noted_by_title(kind: type[Gap | Doubt], code: str, rows: Rows, text: Phrase) -> Iterator[Lines]:
    """For each row, a sentence that begins with its title."""
    return noted_by_id(rows, kind, code, lambda id: titled(rows.table.name, id) + " " + text)
