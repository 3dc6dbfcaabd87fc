"""Finds people in rejects, whose lines may be anything but well-formed."""

import json
from collections.abc import Iterable

from core.basics.language import Phrase
from core.events.fields import quoted

WITHHELD = Phrase("[erased under § 3(3)]")


def _spellings(text: str) -> set[str]:
    return {text, json.dumps(text)[1:-1], json.dumps(text, ensure_ascii=False)[1:-1]}


class Traces:
    def __init__(self, counterparties: Iterable[str], names: Iterable[str]) -> None:
        # A message shortens a long value.
        spelt = (each for name in names for each in (*_spellings(name), quoted(name)))
        self._names = {each.casefold() for each in spelt}
        self._ids = {f'"{each}"'.casefold() for id in counterparties for each in _spellings(id)}

    def is_named_in(self, lines: bytes) -> bool:
        text = lines.decode(errors="replace").casefold()
        return any(name in text for name in self._names)

    def removed_from(self, stored: bytes) -> str | None:
        """The reject with its place but without the person, or None if it holds nothing of theirs."""
        reject = json.loads(stored)
        said = reject["message"]
        line = reject.get("record", "").casefold()
        message = (said if isinstance(said, str) else " ".join(said.values())).casefold()
        cleared: dict[str, object] = {}
        if line and any(mark in line for mark in (*self._names, *self._ids)):
            cleared["record"] = WITHHELD
        if any(name in message for name in self._names):
            cleared["message"] = WITHHELD  # the catalogue has its German
        return json.dumps(reject | cleared, ensure_ascii=False) if cleared else None
