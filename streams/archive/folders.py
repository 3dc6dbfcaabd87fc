"""The archive's files: a folder for each entity, with its segments and a note of where the chain ends."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock
from pydantic import BaseModel, ValidationError

from alerts.basics.disk import sync_folder, write_synced
from core.basics.language import Phrase
from streams.archive.records import Damaged, first_hash
from streams.basics.errors import MonitorError

FORMAT = 2
"""Records are never rewritten, so every earlier format is read. A head gets it with its next record."""
_HEAD = "head.json"
_LOCK_SECONDS = 3


class Versioned(BaseModel):
    format: int


class Head(Versioned):
    """Written after the records that it counts, so a crash can leave more of them but never fewer."""

    format: int = FORMAT
    entity: str
    id: str = "0-0"
    hash: str
    segment: str = ""
    size: int = 0


@dataclass(frozen=True)
class Place:
    file: Path
    line: int

    def __str__(self) -> str:
        return f"{self.file.parent.name}/{self.file.name}, line {self.line}"


def segment_name(first_number: int) -> str:
    return f"{first_number:012}.jsonl"


@dataclass(frozen=True)
class Folder:
    path: Path

    @classmethod
    def of(cls, archive: Path, entity: str) -> "Folder":
        readable = re.sub(r"[^a-z0-9]+", "-", entity.lower())[:40].strip("-") or "entity"
        return cls(archive / f"{readable}-{hashlib.sha256(entity.encode()).hexdigest()[:16]}")

    def lock(self) -> FileLock:
        return FileLock(self.path / ".lock", timeout=_LOCK_SECONDS)

    def segments(self) -> list[Path]:
        return sorted(self.path.glob("*.jsonl"))

    def head(self) -> Head | None:
        """None only for a folder that was begun and holds no record yet."""
        file = self.path / _HEAD
        if not file.exists():
            if self.segments():
                raise Damaged(Phrase("{name}/{head} is missing", name=self.path.name, head=_HEAD))
            return None
        text = file.read_bytes()
        try:
            if (found := Versioned.model_validate_json(text).format) > FORMAT:
                raise MonitorError(
                    Phrase(
                        "the archive in {path} has format {found}, and this version reads format "
                        "{format}; upgrade solvwatch",
                        path=self.path,
                        found=found,
                        format=FORMAT,
                    )
                )
            return Head.model_validate_json(text)
        except ValidationError:
            raise Damaged(Phrase("{name}/{head} cannot be read", name=self.path.name, head=_HEAD)) from None

    def begin(self, entity: str) -> Head:
        head = Head(entity=entity, hash=first_hash(entity))
        self.write_head(head)
        sync_folder(self.path.parent)
        return head

    def write_head(self, head: Head) -> None:
        draft = self.path / f"{_HEAD}.new"
        write_synced(draft, head.model_dump_json().encode() + b"\n")
        draft.replace(self.path / _HEAD)
        sync_folder(self.path)

    def lines(self) -> Iterator[tuple[Place, bytes]]:
        for segment in self.segments():
            with segment.open("rb") as file:
                for number, line in enumerate(file, 1):
                    yield Place(segment, number), line


def folders_in(archive: Path) -> list[Folder]:
    return [Folder(path) for path in sorted(archive.glob("*")) if path.is_dir()]
