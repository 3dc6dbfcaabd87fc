from pathlib import Path
from typing import Annotated

import typer

from core.basics.errors import Refused
from solvwatch.cli.basics.archives import DEFAULT_DATA_DIR, DataDir, archive_in
from solvwatch.cli.basics.output import say


def backup(
    target: Annotated[Path, typer.Argument(metavar="TARGET", help="A new folder.")],
    data_dir: DataDir = DEFAULT_DATA_DIR,
) -> None:
    """Copy the archive, also while the monitor runs. `rebuild` restores a monitor from the copy.

    The copy is read back. If `rebuild` would refuse it, the exit code is 1.
    """
    from streams.archive.copying import copy_archive

    with archive_in(data_dir) as archive:
        if (target / "archive").exists():
            raise Refused(f"{target} already holds an archive; give a new folder")
        for head in copy_archive(archive, target / "archive"):
            say(f"{head.entity}: {head.id.partition('-')[0]} records, last hash {head.hash}")
