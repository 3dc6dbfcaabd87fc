from typing import Annotated

import typer

from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Url, connect
from solvwatch.cli.basics.output import say_answer


def losses(
    resolve: Annotated[
        str | None, typer.Option(metavar="ID", help="Clear this loss, once its events were sent again.")
    ] = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List the records that left the topic unapplied."""
    client = connect(url)
    if resolve is None:
        answer = client.get("/v1/losses")
        lines = [f"{loss['id']}  {loss['message']}" for loss in answer] or ["No loss is open."]
    else:
        answer = client.post(f"/v1/losses/{segment(resolve)}/resolve")
        lines = [f"Resolved {answer['id']}: {answer['message']}"]
    say_answer(answer, as_json, *lines)
