"""Chooses a server program: one from the PATH, or else the one that pip installed."""

import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import structlog

from core.basics.language import Phrase
from streams.basics.errors import Unavailable
from streams.embedded.binaries import tansu_binary, valkey_binary
from streams.embedded.notes import read_note, write_note
from streams.embedded.process import ENVIRONMENT

log = structlog.get_logger()

_NOTE = "written-by"
_VERSION = re.compile(r"(\d+)\.(\d+)")
_OLDEST_STORE = (7, 0)
_OLDEST_TANSU = (0, 6)
_LAST_COMMON_FORMAT = (7, 2)  # Valkey was forked from this Redis


class Release(NamedTuple):
    product: str
    version: tuple[int, int]

    def __str__(self) -> str:
        return f"{self.product} {self.version[0]}.{self.version[1]}"

    def reads(self, writer: "Release") -> bool:
        is_related = self.product == writer.product or writer.version <= _LAST_COMMON_FORMAT
        return is_related and self.version >= writer.version


class Program(NamedTuple):
    path: Path
    release: Release


_WRITER_OF_UNNOTED_DATA = Release("Valkey", (9, 1))  # the only store of solvwatch 0.1


def broker_program() -> Path:
    return next((found.path for found in _on_path("tansu", _OLDEST_TANSU)), None) or tansu_binary()


def store_program(directory: Path | None = None) -> Program:
    """The first one that can read what `directory` holds."""
    writer = _writer_of(directory) if directory else None
    try:
        return next(found for found in _stores() if writer is None or found.release.reads(writer))
    except (StopIteration, Unavailable):
        if writer is None:
            raise
    raise Unavailable(
        Phrase(
            "The data in {directory} was written by {writer}, and no installed server can read it. "
            "Put {program} of that version or a later one on the PATH. The data is unchanged.",
            directory=str(directory),
            writer=str(writer),
            program=f"{writer.product.lower()}-server",
        )
    )


def note_writer(directory: Path, program: Program) -> None:
    write_note(directory / _NOTE, str(program.release))


def _writer_of(directory: Path) -> Release | None:
    with suppress(OSError):  # an unusable directory is reported when it is claimed
        if any((directory / "appendonlydir").iterdir()):
            return _release(read_note(directory / _NOTE)) or _WRITER_OF_UNNOTED_DATA
    return None


def _stores() -> Iterator[Program]:
    yield from _on_path("valkey-server", _OLDEST_STORE)
    yield from _on_path("redis-server", _OLDEST_STORE)
    packaged = valkey_binary()
    # If it does not run, its start says why.
    yield Program(packaged, _ask_release(packaged) or _WRITER_OF_UNNOTED_DATA)


def _on_path(name: str, oldest: tuple[int, int]) -> Iterator[Program]:
    if found := shutil.which(name):
        path = Path(found).absolute()  # not resolved: Redis acts by the name it is called by
        release = _ask_release(path)
        if release and release.version >= oldest:
            yield Program(path, release)
        else:
            log.warning("program_passed_over", program=str(path), cause="it is too old, or does not run")


def _ask_release(path: Path) -> Release | None:
    try:
        answer = subprocess.check_output(
            [path, "--version"],
            stdin=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env=ENVIRONMENT,
            timeout=10,
        )
    except (OSError, subprocess.SubprocessError):
        return None
    return _release(answer.decode(errors="replace"))


def _release(text: str) -> Release | None:
    """A `redis-server` may be Valkey, some versions of which give no product's name."""
    if not (version := _VERSION.search(text)):
        return None
    product = next((name for name in ("Redis", "Tansu") if text.title().startswith(name)), "Valkey")
    return Release(product, (int(version[1]), int(version[2])))
