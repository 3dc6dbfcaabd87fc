from typing import Annotated

import typer

from core.basics.language import Phrase
from core.engine.result import Close
from solvwatch.cli.answers.results import say_result
from solvwatch.cli.basics.exit_codes import EXIT_CODE_OF
from solvwatch.cli.basics.options import DEFAULT_URL, AllRows, AsJson, Date, Entity, Url, connect
from solvwatch.cli.basics.output import say_json


def close(
    date: Date,
    entity: Entity = None,
    show: Annotated[bool, typer.Option("--show", help="Only show the sealed close; seal nothing.")] = False,
    revision: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Only show this revision; seal nothing.")
    ] = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
    all_rows: AllRows = False,
) -> None:
    """Seal a past day in the running monitor, or show it.

    Sealing a close in breach sends its notice. A day already sealed and unchanged is only shown.

    Exit codes: 0 compliant or warning, 1 no service, 2 refused, 3 breach, 4 incomplete.
    """
    client, path = connect(url).about(entity), f"/closes/{date}"
    if revision is not None:
        answer = client.get(f"{path}?revision={revision}")
    else:
        answer = client.get(path) if show else client.post(path)
    sealed = Close.model_validate(answer)
    if as_json:
        say_json(answer)
    else:
        title = Phrase("{entity}, close of {date}", entity=sealed.entity, date=sealed.date)
        say_result(sealed, title + Phrase(", revision {revision}", revision=sealed.revision), all_rows)
    raise typer.Exit(EXIT_CODE_OF[sealed.status])
