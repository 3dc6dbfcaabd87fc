"""Thousands of faults or notes as a short answer: the first few of each cause, and how many more."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.records import Fault, Note

LISTED_IN_FULL = 30
_OF_A_CAUSE = 3
_CAUSES = 15
_PARTICULARS = re.compile(r"""'[^']*'|"[^"]*"|\d[\d.,]*""")

T = TypeVar("T")


def fault_lines(faults: Sequence[Fault]) -> list[Phrase]:
    return list(map(Phrase.of, _shortened(faults, _cause, Phrase("faults"), _CAUSES)))


def shortlist(faults: Sequence[Fault]) -> tuple[list[Fault], list[Phrase]]:
    """The faults to show, and the sentences that count the others."""
    shown = list(_shortened(faults, _cause, Phrase("faults"), _CAUSES))
    return [each for each in shown if not isinstance(each, Phrase)], [
        s for s in shown if isinstance(s, Phrase)
    ]


def note_lines(notes: Sequence[Note]) -> list[Phrase]:
    """A note comes with a load that counts, so more kinds of them are shown."""
    shown = _shortened(notes, lambda note: _PARTICULARS.sub("", note.text), Phrase("notes"), 3 * _CAUSES)
    return list(map(Phrase.of, shown))


def _cause(fault: Fault) -> Hashable:
    return fault.column, _PARTICULARS.sub("", fault.cause)


def _shortened(
    items: Sequence[T], cause: Callable[[T], Hashable], noun: Phrase, most: int
) -> Iterator[T | Phrase]:
    if len(items) <= LISTED_IN_FULL:
        yield from items
        return
    by_cause: dict[Hashable, list[T]] = {}
    for item in items:
        by_cause.setdefault(cause(item), []).append(item)
    groups = list(by_cause.values())
    for group in groups[:most]:
        if len(group) <= _OF_A_CAUSE + 1:
            yield from group
        else:
            yield from group[:_OF_A_CAUSE]
            yield Phrase(
                "and {count:,} more of this kind, up to {group}",
                count=len(group) - _OF_A_CAUSE,
                group=Phrase.of(group[-1]),
            )
    if others := sum(map(len, groups[most:])):
        yield Phrase("and {others:,} more of other kinds", others=others)
    yield Phrase("{count:,} {noun} in all", count=len(items), noun=noun)


class RefusedFiles(Refused):
    """`faults` has every fault of the input; the message has the first few of each cause."""

    def __init__(self, faults: Sequence[Fault]) -> None:
        super().__init__(Phrase.joined("\n", fault_lines(faults)))
        self.faults = faults
