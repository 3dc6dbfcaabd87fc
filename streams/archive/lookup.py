"""Finds old records through an SQLite index beside the segments. It can be deleted; it is built again."""

import asyncio
import datetime as dt
import json
import sqlite3
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

from core.basics.language import Phrase
from streams.archive.folders import Folder
from streams.archive.records import Damaged, decode
from streams.basics.health import Fatal
from streams.store.entries import Entry, EntryKind

T = TypeVar("T")

_PAGE = 64
_SCHEMA = """
CREATE TABLE IF NOT EXISTS entries (number INTEGER PRIMARY KEY, segment TEXT, start INTEGER, size INTEGER);
CREATE TABLE IF NOT EXISTS events (id TEXT PRIMARY KEY, fingerprint TEXT) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS closes (date TEXT, revision INTEGER, number INTEGER, PRIMARY KEY (date, revision));
"""


def behind(entity: str) -> Fatal:
    return Fatal(
        Phrase(
            "this data directory lacks history of {entity!r} that Redis no longer holds; give it a "
            "copy of a current archive, made with `solvwatch backup`",
            entity=entity,
        )
    )


def _intact(folder: Folder, segment: str, line: bytes) -> Entry:
    with suppress(Damaged):
        if (record := decode(line)).intact:
            return record.plain.compressed()
    raise Damaged(
        Phrase(
            "{name}/{segment} has a changed record; run `solvwatch verify`",
            name=folder.path.name,
            segment=segment,
        )
    )


class _Index:
    def __init__(self, folder: Folder, database: sqlite3.Connection) -> None:
        self._folder = folder
        self.database = database

    def extend_through(self, wanted: int) -> bool:
        if self._last()[0] >= wanted:
            return True
        with self.database as database:
            database.execute("BEGIN IMMEDIATE")
            number, segment, end = self._last()
            for name, start, line in self._lines_from(segment, end) if number < wanted else ():
                entry, number = _intact(self._folder, name, line), number + 1
                if entry.id.number != number:
                    raise Damaged(
                        Phrase(
                            "{name} lacks record {number}; run `solvwatch verify`",
                            name=self._folder.path.name,
                            number=number,
                        )
                    )
                database.execute("INSERT INTO entries VALUES (?, ?, ?, ?)", (number, name, start, len(line)))
                database.executemany(
                    "INSERT OR REPLACE INTO events VALUES (?, ?)", entry.fingerprints().items()
                )
                if entry.kind is EntryKind.CLOSE:
                    close = json.loads(entry.body)
                    database.execute(
                        "INSERT INTO closes VALUES (?, ?, ?)", (close["date"], close["revision"], number)
                    )
                if number == wanted:
                    break
        return number >= wanted

    def entries(self, condition: str, *values: object) -> Iterator[Entry]:
        query = f"SELECT segment, start, size FROM entries WHERE {condition} ORDER BY number"
        for segment, start, size in self.database.execute(query, values).fetchall():
            with (self._folder.path / segment).open("rb") as file:
                file.seek(start)
                yield _intact(self._folder, segment, file.read(size))

    def _last(self) -> tuple[int, str, int]:
        query = "SELECT number, segment, start + size FROM entries ORDER BY number DESC LIMIT 1"
        number, segment, end = self.database.execute(query).fetchone() or (0, "", 0)
        return number, segment, end

    def _lines_from(self, segment: str, start: int) -> Iterator[tuple[str, int, bytes]]:
        for path in self._folder.segments():
            if path.name >= segment:
                with path.open("rb") as file:
                    place = file.seek(start if path.name == segment else 0)
                    for line in file:
                        yield path.name, place, line
                        place += len(line)


class ArchiveLookup:
    def __init__(self, archive: Path) -> None:
        self._archive = archive

    async def entries(self, entity: str, trimmed: int, after: int, through: int) -> list[Entry]:
        last = min(through, trimmed, after + _PAGE)
        return await self._ask(
            entity, trimmed, lambda index: list(index.entries("number > ? AND number <= ?", after, last))
        )

    async def fingerprints(self, entity: str, trimmed: int, event_ids: Sequence[str]) -> dict[str, str]:
        query = "SELECT id, fingerprint FROM events WHERE id IN (SELECT value FROM json_each(?))"
        return await self._ask(
            entity, trimmed, lambda index: dict(index.database.execute(query, [json.dumps(event_ids)]))
        )

    async def closes(self, entity: str, trimmed: int, wanted: Sequence[tuple[dt.date, int]]) -> list[bytes]:
        condition = "number = (SELECT number FROM closes WHERE date = ? AND revision = ?)"

        def find(index: _Index) -> list[bytes]:
            return [
                entry.body
                for date, revision in wanted
                for entry in index.entries(condition, str(date), revision)
            ]

        return await self._ask(entity, trimmed, find)

    async def _ask(self, entity: str, trimmed: int, find: Callable[[_Index], T]) -> T:
        def answer() -> T:
            folder = Folder.of(self._archive, entity)
            if not folder.segments():
                raise behind(entity)
            try:
                with closing(sqlite3.connect(folder.path / "index.sqlite", timeout=120)) as database:
                    database.executescript(_SCHEMA)
                    index = _Index(folder, database)
                    if not index.extend_through(trimmed):
                        raise behind(entity)
                    return find(index)
            except sqlite3.Error as error:
                raise Damaged(
                    Phrase(
                        "{name}/index.sqlite cannot be used ({error}); delete it",
                        name=folder.path.name,
                        error=error,
                    )
                ) from None

        return await asyncio.to_thread(answer)
