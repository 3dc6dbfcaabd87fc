"""A consistent copy of an archive that is being written. It gets its name only once it has been read back."""

import os
import shutil
import tempfile
from collections import deque
from pathlib import Path

from alerts.basics.disk import sync_folder
from core.basics.language import Phrase
from streams.archive.chain import Chain
from streams.archive.folders import Folder, Head, folders_in
from streams.archive.records import Damaged
from streams.basics.disk_faults import lacks_room
from streams.basics.errors import MonitorError


def _copy(folder: Folder, head: Head, copy: Folder) -> None:
    """The head was read first and its records only grow, so no lock is needed."""
    copy.path.mkdir(mode=0o700)
    for segment in folder.segments():
        if segment.name <= head.segment:
            with Path(shutil.copyfile(segment, copy.path / segment.name)).open("r+b") as file:
                if segment.name == head.segment and file.seek(0, os.SEEK_END) > head.size:
                    file.truncate(head.size)
                os.fsync(file.fileno())
            (copy.path / segment.name).chmod(0o600)
    copy.write_head(head)


def _check(copy: Folder, head: Head) -> None:
    """As `rebuild` reads it, and as the monitor then goes on writing."""
    chain = Chain(copy, head)
    deque(chain.entries(), maxlen=0)
    if chain.faults:
        raise Damaged(chain.faults[0])
    if head.segment and (copy.path / head.segment).stat().st_size < head.size:
        raise Damaged(f"{copy.path.name}/{head.segment} is shorter than it was written")


def check_archive(archive: Path) -> None:
    for folder in folders_in(archive):
        if head := folder.head():
            try:
                _check(folder, head)
            except Damaged as damage:
                raise Damaged(
                    Phrase("{fault}; nothing was changed. Rebuild from your last backup", fault=damage)
                ) from None


def _copy_all(archive: Path, draft: Path) -> list[Head]:
    heads, faults, damaged = [], [], []
    for folder in folders_in(archive):
        try:
            if head := folder.head():
                copy = Folder(draft / folder.path.name)
                _copy(folder, head, copy)
                _check(copy, head)
                heads.append(head)
        except Damaged as damage:
            faults.append(Phrase.of(damage))
            damaged.append(str(folder.path))
    if faults:
        raise Damaged(
            Phrase(
                "{faults}. No backup was made; what could be copied is in {draft}. Stop the monitor, move "
                "{folders} out of the archive, put the folder of that name from your last backup in its "
                "place if you have one, and start again: the monitor adds what Redis holds. Then back up "
                "again",
                faults=Phrase.joined("; ", faults),
                draft=draft,
                folders=", ".join(damaged),
            )
        )
    if not any(head.segment for head in heads):
        raise MonitorError(Phrase("{archive} holds no record yet; no backup was made", archive=archive))
    return heads


def copy_archive(archive: Path, target: Path) -> list[Head]:
    draft = None
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        draft = Path(tempfile.mkdtemp(prefix="incomplete-", dir=target.parent))
        heads = _copy_all(archive, draft)
        sync_folder(draft)
        draft.rename(target)
        sync_folder(target.parent)
    except Damaged:
        raise
    except BaseException as error:
        if draft:
            shutil.rmtree(draft, ignore_errors=True)
        if lacks_room(error):
            raise MonitorError(
                Phrase(
                    "the disk of {folder} is full, and no backup was made; make room or give another folder",
                    folder=target.parent,
                )
            ) from None
        raise
    return heads
