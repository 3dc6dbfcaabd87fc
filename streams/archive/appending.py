"""Adds entries to an entity's folder. Workers that share a folder take turns, and write the same bytes."""

import os
from collections.abc import Sequence

from alerts.basics.disk import sync_folder
from core.basics.language import Phrase
from streams.archive.folders import Folder, Head, segment_name
from streams.archive.records import Damaged, encode
from streams.basics.health import Fatal
from streams.store.entries import Entry, EntryId

_SEGMENT_BYTES = 64 * 2**20


def diverged(entity: str) -> Fatal:
    return Fatal(
        Phrase(
            "the archive holds records of {entity!r} that Redis lacks, so notices could go out "
            "twice. If SOLVWATCH_REDIS or SOLVWATCH_PREFIX has changed by mistake, set it back. Otherwise "
            "stop all monitors and run `solvwatch rebuild --data-dir` on this data directory: with "
            "--set-aside for the embedded store, or with an empty database in SOLVWATCH_REDIS",
            entity=entity,
        )
    )


def append(folder: Folder, entity: str, entries: Sequence[Entry]) -> Head:
    folder.path.mkdir(mode=0o700, parents=True, exist_ok=True)
    with folder.lock():
        head = folder.head() or folder.begin(entity)
        last = EntryId.parse(head.id.encode())
        new = [entry for entry in entries if entry.id.number > last.number]
        if not new:
            return head
        if new[0].previous.number != last.number:
            raise Damaged(Phrase("{name} has lost records while the monitor ran", name=folder.path.name))
        if new[0].previous != last:
            raise diverged(entity)
        for entry in new:
            head = _write(folder, head, entry, sync=entry is new[-1])
        folder.write_head(head)
        return head


def _write(folder: Folder, head: Head, entry: Entry, sync: bool) -> Head:
    fresh = not head.segment or head.size >= _SEGMENT_BYTES
    segment, start = (segment_name(entry.id.number), 0) if fresh else (head.segment, head.size)
    digest, line = encode(entry, head.hash)
    path = folder.path / segment
    if not fresh and (not path.exists() or path.stat().st_size < start):
        raise Damaged(
            Phrase(
                "{name}/{segment} is shorter than it was written; run `solvwatch verify`",
                name=folder.path.name,
                segment=segment,
            )
        )
    with open(os.open(path, os.O_RDWR | os.O_CREAT | getattr(os, "O_BINARY", 0), 0o600), "r+b") as file:  # noqa: PTH123
        # What lies beyond the head is a write that a crash cut short: the start of this same line.
        file.seek(start)
        left = file.read(len(line))
        if not line.startswith(left.rstrip(b"\0")):
            raise Damaged(
                Phrase(
                    "{name}/{segment} has other records at its end; run `solvwatch verify`",
                    name=folder.path.name,
                    segment=segment,
                )
            )
        file.seek(start)
        file.write(line)
        file.flush()
        if sync or start + len(line) >= _SEGMENT_BYTES:
            os.fsync(file.fileno())
    if fresh:
        sync_folder(folder.path)
    return Head(entity=head.entity, id=str(entry.id), hash=digest, segment=segment, size=start + len(line))
