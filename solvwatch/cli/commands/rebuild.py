from typing import Annotated

import typer

from solvwatch.cli.basics.archives import DEFAULT_DATA_DIR, DataDir, archive_in
from solvwatch.cli.basics.output import say


def rebuild(
    data_dir: DataDir = DEFAULT_DATA_DIR,
    set_aside: Annotated[
        bool,
        typer.Option(
            "--set-aside", help="First rename the embedded store's folder, if it is damaged or behind."
        ),
    ] = False,
) -> None:
    """Fill an empty Redis from the archive.

    All monitors must be stopped.

    The Redis is SOLVWATCH_REDIS, or else the embedded one in DIR. At its next start the monitor reads the
    topic from the beginning for anything newer. No notice that was delivered goes out again.
    """
    from solvwatch.service.rebuilding import rebuild_store, set_store_aside

    with archive_in(data_dir) as archive:
        if set_aside and (kept := set_store_aside(data_dir, archive)):
            say(f"The old store is kept in {kept}. It holds names; delete it once the monitor runs again.")
        for entity, last in rebuild_store(data_dir, archive).items():
            say(f"{entity}: {last.id.number} records, the last of {last.recorded_at:%Y-%m-%d %H:%M:%S} UTC")
    say("Now start `solvwatch serve`. Send again what was newer and is no longer on the topic.")
