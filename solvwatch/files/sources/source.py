"""One input file, as bytes, as text or as a grid of cells."""

import io
import os
from functools import cached_property
from pathlib import Path
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.sources.grids import Cell, LineRows, Sheet, csv_sheet
from solvwatch.files.sources.text import decoded

HEAD_BYTES = 8192
MAX_FILE_BYTES = 256 * 2**20
ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def why_unreadable(error: OSError) -> Phrase:
    """The operating system says it in English only."""
    match error:
        case FileNotFoundError():
            return Phrase("No such file or directory")
        case PermissionError():
            return Phrase("Permission denied")
        case IsADirectoryError():
            return Phrase("Is a directory")
    return Phrase.of(error.strerror or error)


class _Pipe(io.RawIOBase):
    """A pipe can be read only once, so its head is kept and given out again."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self._stream = stream
        self.head = stream.read(HEAD_BYTES)
        self._unread = io.BytesIO(self.head)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self._unread.readinto(buffer) or self._stream.readinto(buffer)

    def close(self) -> None:
        self._stream.close()
        super().close()


class Source:
    """A file on disk, or `content` under a name. The methods raise `Refused` for what they cannot read."""

    def __init__(
        self, name: str | os.PathLike[str], content: bytes | None = None, encoding: str | None = None
    ) -> None:
        self.name = os.fspath(name)
        self.encoding = encoding
        self._content, self._is_given = content, content is not None
        self._pipe: _Pipe | None = None
        self._sheets: list[Sheet] | None = None

    @cached_property
    def head(self) -> bytes:
        """The first bytes."""
        if self._content is None and not Path(self.name).is_file():
            self._pipe = _Pipe(Path(self.name).open("rb"))  # noqa: SIM115
            return self._pipe.head
        with self.open() as stream:
            return stream.read(HEAD_BYTES)

    @cached_property
    def head_text(self) -> str:
        """The first characters, decoded well enough to recognise a format by."""
        return decoded(self.head, self.encoding, lenient=True)

    def open(self) -> io.BufferedReader:
        if self._content is None:
            return io.BufferedReader(self._pipe) if self._pipe else Path(self.name).open("rb")
        return io.BufferedReader(io.BytesIO(self._content))

    def read(self) -> bytes:
        if self._content is None:
            with self.open() as stream:
                content = stream.read(MAX_FILE_BYTES + 1)
            if len(content) > MAX_FILE_BYTES:
                raise Refused(
                    Phrase(
                        "the file is larger than {max_file_bytes} MiB; split it",
                        max_file_bytes=MAX_FILE_BYTES >> 20,
                    )
                )
            self._content = content
        return self._content

    def text(self) -> str:
        """Without a byte-order mark. Line endings stay as they are."""
        return decoded(self.read(), self.encoding)

    @property
    def is_workbook(self) -> bool:
        if self.head.startswith(ZIP):
            return b"xl/workbook." in self.read() or b"opendocument.spreadsheet" in self.head
        return self.head.startswith(OLD_OFFICE)

    def sheets(self) -> list[Sheet]:
        """A CSV file is one sheet without a name."""
        if self._sheets is None:
            if self.is_workbook:
                from solvwatch.files.sources.workbooks import workbook_sheets

                self._sheets = workbook_sheets(self.read())
            else:
                self._sheets = [csv_sheet(self.text())]
                if isinstance(self._sheets[0].rows, LineRows) and not (self._is_given or self._pipe):
                    self._content = None  # its lines hold it all, and a large file is not kept twice
        return self._sheets

    def rows(self) -> list[list[Cell]]:
        """The cells of the first sheet; row n is at index n - 1. An empty cell is ""."""
        return next((list(sheet.rows) for sheet in self.sheets()), [])
