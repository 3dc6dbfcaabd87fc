"""One-line files in which a server's directory remembers something for the next start."""

from pathlib import Path

from alerts.basics.disk import write_synced
from core.basics.language import Phrase
from streams.basics.errors import MonitorError


def read_note(file: Path) -> str:
    try:
        return file.read_text(errors="replace").strip()
    except OSError:
        return ""


def write_note(file: Path, text: str) -> None:
    if read_note(file) == text:
        return
    draft = file.with_name(f"{file.name}.new")
    try:
        write_synced(draft, f"{text}\n".encode())
        draft.replace(file)
    except OSError as error:
        raise MonitorError(
            Phrase("Cannot write {file}: {cause}.", file=str(file), cause=error.strerror)
        ) from error
