"""What a finding calls the row that it is about."""

from core.basics.language import Phrase

_TITLES = {"position": Phrase("Position"), "trade": Phrase("Trade")}


def titled(table: str, id: str) -> Phrase:
    return _TITLES.get(table, Phrase.of(table.title())) + f" {id}"
