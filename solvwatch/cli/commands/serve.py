from pathlib import Path
from typing import Annotated

import typer

from solvwatch.cli.basics.archives import DEFAULT_DATA_DIR


def serve(
    data_dir: Annotated[
        Path,
        typer.Option(metavar="DIR", help="Holds letters, archive and the embedded servers' data."),
    ] = DEFAULT_DATA_DIR,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65_535, help="The API's port; 0 picks a free one.")
    ] = 8080,
    host: Annotated[
        str,
        typer.Option(metavar="ADDRESS", help="The address to listen on. Any but loopback needs tokens."),
    ] = "127.0.0.1",
) -> None:
    """Run the monitor: ingest, closes, notices and API.

    SOLVWATCH_KAFKA (host:port) and SOLVWATCH_REDIS (URL) name your own servers; each one unset is started
    embedded. Letters go to DIR/notices, and notices also to SOLVWATCH_WEBHOOK_URL and the
    SOLVWATCH_MAIL_* recipients where set. Logs are JSON on standard error. SIGTERM or Ctrl-C stops it.
    """
    from solvwatch.service.serving import serve_until_stopped
    from solvwatch.settings import Settings, from_environment

    serve_until_stopped(from_environment(Settings), data_dir, host, port)
