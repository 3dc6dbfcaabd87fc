from typing import Annotated

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say_answer


def rejects(
    entity: Entity = None,
    unattributed: Annotated[bool, typer.Option("--unattributed", help="Those that name no entity.")] = False,
    dismiss: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="This record is not needed. May be repeated.")
    ] = None,
    dismiss_all: Annotated[bool, typer.Option("--dismiss-all", help="None of them is needed.")] = False,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why; it is kept for the auditor.")] = "",
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List the rejected records that are still missing, or dismiss some."""
    if bool(dismiss or dismiss_all) != bool(reason.strip()):
        raise Refused(Phrase("--reason goes with --dismiss or --dismiss-all, and neither works without it"))
    client = connect(url)
    path = "/v1/rejects" if unattributed else f"{entity_path(client.entity(entity))}/rejects"
    answer = client.get(f"{path}/open")
    lines = [f"{each['id']}  {each['message'] or ''}" for each in answer]
    if ids := [each["id"] for each in answer] if dismiss_all else dismiss:
        answer = client.post_json(f"{path}/dismiss", {"ids": ids, "reason": reason})
        lines = [Phrase("Dismissed: {id}", id=each["id"]) for each in answer]
    say_answer(answer, as_json, *(lines or [Phrase("No reject is open.")]))
