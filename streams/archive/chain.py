"""Reads an entity's records in order, and names each place where the chain is not as it was written."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from streams.archive.folders import Folder, Head
from streams.archive.records import Damaged, PlainEntry, Record, decode, first_hash
from streams.store.entries import Entry


def _span(first: int, last: int) -> str:
    return f"record {first} is" if first == last else f"records {first} to {last} are"


@dataclass
class Chain:
    folder: Folder
    head: Head
    faults: list[str] = field(default_factory=list)
    hashes: set[str] = field(default_factory=set)

    def entries(self) -> Iterator[Entry]:
        """As the journal holds them."""
        return map(PlainEntry.compressed, self.plain_entries())

    def plain_entries(self) -> Iterator[PlainEntry]:
        """Those that are intact. `faults` is complete once they have all been taken."""
        last_number = int(self.head.id.partition("-")[0])
        stated = {0: first_hash(self.head.entity)}
        highest = unreadable = 0
        for place, line in self.folder.lines():
            if highest >= last_number and not line.endswith(b"\n"):
                continue  # being written, or cut short by a crash; the monitor writes it again
            try:
                record = decode(line)
            except Damaged as damage:
                self.faults.append(f"{place}: changed; it {damage}")
                unreadable += 1
                continue
            number = record.plain.id.number if record.intact else highest + 1
            if fault := self._fault(record, number, highest, stated):
                self.faults.append(f"{place}: record {number} ({record.plain.kind}) {fault}")
            else:
                self.hashes.add(record.hash)
                yield record.plain
            stated.setdefault(number, record.hash if record.intact else "")
            highest = max(highest, number)
        self._check_ends(stated, max(highest, last_number), last_number, unreadable)

    def _fault(self, record: Record, number: int, highest: int, stated: dict[int, str]) -> str | None:
        if not record.intact:
            return "was changed: its hash does not match"
        if number in stated:
            return "is repeated"
        if number < highest:
            return f"is out of order: it stands after record {highest}"
        if stated.get(number - 1) not in (None, "", record.previous_hash):
            return f"does not follow record {number - 1}: one of them was replaced"
        return None

    def _check_ends(self, stated: dict[int, str], highest: int, last_number: int, unreadable: int) -> None:
        name, numbers = self.folder.path.name, [*sorted(stated), highest + 1]
        for before, after in pairwise(numbers):
            if after - before > 1:
                cause = "missing or unreadable" if unreadable else "missing"
                self.faults.append(f"{name}: {_span(before + 1, after - 1)} {cause}")
        if stated.get(last_number) not in (None, "", self.head.hash):
            self.faults.append(f"{name}: record {last_number} is not the one that head.json names")
