"""Putting a report or an export on disk."""

from collections.abc import Iterable
from pathlib import Path

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.errors import Failed


def save(content: bytes, output: Path | None, default_name: str, inputs: Iterable[Path] = ()) -> Path:
    """`output` is a file or a folder; by default the current folder."""
    target = output or Path()
    try:
        if target.is_dir():
            target /= default_name
        if target.exists() and any(map(target.samefile, inputs)):
            raise Refused(
                Phrase("{target} is one of the input files; choose another --output", target=target)
            )
        target.write_bytes(content)
    except OSError as error:
        raise Failed(
            Phrase("{target} cannot be written: {strerror}", target=target, strerror=error.strerror or error)
        ) from None
    return target
