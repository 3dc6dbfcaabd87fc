"""Writing that survives a power cut."""

import os
from pathlib import Path


def write_synced(file: Path, content: bytes, mode: str = "wb") -> None:
    with file.open(mode) as output:
        output.write(content)
        output.flush()
        os.fsync(output.fileno())


def sync_folder(folder: Path) -> None:
    """A new name survives a power cut only once its folder is synced. Windows has no such call."""
    if os.name != "posix":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
