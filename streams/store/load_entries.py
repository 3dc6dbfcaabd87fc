"""A load or an undo as the journal keeps it: a head, and the events that it states, adds and withdraws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from core.assessment.loads import Coverage
from core.basics.value import Value
from streams.basics.views import Load


class Noted(Value):
    """What Redis keeps of a load, also once its entry has moved to the archive."""

    id: str
    load: Load | None = None
    """None for a repeat or a refused one. Its id is kept so that a replay of the topic passes it over."""
    basis: int = 0
    """The last journal entry before it was worked out."""
    digest: str = ""
    competes: bool = False
    """It is a snapshot or has rows without ids, so that its bearing on other loads must be worked out."""


class _Head(Value):
    noted: Noted | None
    coverage: Coverage | None
    still_taken: list[str]
    lines: tuple[int, int, int, int]


@dataclass(frozen=True)
class LoadEntry:
    noted: Noted | None = None
    """None in a group's journal, where it follows a member's load or undo."""
    coverage: Coverage | None = None
    caused: Sequence[bytes] = ()
    """Count from now on although it does not state them: removals, and what comes back."""
    new: Sequence[bytes] = ()
    repeated: Sequence[bytes] = ()
    withdrawn: Sequence[bytes] = ()
    still_taken: Sequence[str] = ()
    """Of the withdrawn, the ids that came outside any load, which a replay must not bring back."""

    @property
    def added(self) -> list[bytes]:
        return [*self.new, *self.caused]

    def as_lines(self) -> list[bytes]:
        head = _Head(
            noted=self.noted,
            coverage=self.coverage,
            still_taken=list(self.still_taken),
            lines=(len(self.new), len(self.repeated), len(self.caused), len(self.withdrawn)),
        )
        return [head.model_dump_json().encode(), *self.new, *self.repeated, *self.caused, *self.withdrawn]

    @classmethod
    def from_lines(cls, lines: Sequence[bytes]) -> Self:
        head, start, runs = _Head.model_validate_json(lines[0]), 1, []
        for count in head.lines:
            runs.append(lines[start : start + count])
            start += count
        new, repeated, caused, withdrawn = runs
        return cls(head.noted, head.coverage, caused, new, repeated, withdrawn, head.still_taken)

    @staticmethod
    def withdrawn_in(text: bytes) -> list[bytes]:
        """Without splitting the rest, which may be a whole book."""
        count = _Head.model_validate_json(text[: text.find(b"\n") + 1 or None]).lines[-1]
        return text.rsplit(b"\n", count)[1:] if count else []
