"""Tells a copy of an archive from the one that the monitor last wrote: no copy keeps a file's change time."""

from contextlib import suppress
from pathlib import Path

_ANCHOR, _STAMP = ".anchor", ".anchor-stamp"


def _stamp_of(anchor: Path) -> str:
    return str(anchor.stat().st_ctime_ns)


def is_a_copy(archive: Path) -> bool:
    try:
        return (archive / _STAMP).read_text() not in ("", _stamp_of(archive / _ANCHOR))
    except OSError:
        return False


def identity(archive: Path) -> str:
    """The same for workers that share the folder. Empty if it cannot be told."""
    try:
        return f"{(archive / _ANCHOR).stat().st_ino}-{_stamp_of(archive / _ANCHOR)}"
    except OSError:
        return ""


def settle(archive: Path) -> None:
    # An archive that cannot be written is reported where records are added.
    with suppress(OSError):
        archive.mkdir(mode=0o700, parents=True, exist_ok=True)
        with suppress(FileExistsError):
            (archive / _ANCHOR).open("x").close()
        (archive / _STAMP).write_text(_stamp_of(archive / _ANCHOR))
