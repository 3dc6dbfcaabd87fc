"""What the commands that work on an archive share."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from core.basics.errors import Refused
from solvwatch.basics.errors import Failed

DEFAULT_DATA_DIR = Path("solvwatch-data")
DataDir = Annotated[Path, typer.Option(metavar="DIR", help="The monitor's data directory, or a backup.")]


@contextmanager
def archive_in(data_dir: Path) -> Iterator[Path]:
    from streams.basics.errors import MonitorError

    if not any((data_dir / "archive").glob("*/*")):
        raise Refused(f"there is no archive in {data_dir}; give the monitor's directory with --data-dir")
    try:
        yield data_dir / "archive"
    except (MonitorError, OSError) as error:
        raise Failed(str(error)) from error
