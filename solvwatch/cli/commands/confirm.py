from typing import Annotated

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json


def confirm(
    notice_id: Annotated[
        str | None, typer.Argument(metavar="[ID]", help="The notice, as `solvwatch notices` lists it.")
    ] = None,
    every: Annotated[bool, typer.Option("--all", help="Every held notice of the entity.")] = False,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Confirm that a held notice is right, so that it leaves."""
    if bool(notice_id) == every:
        raise Refused(Phrase("give either a notice's id or --all"))
    which = f"/{segment(notice_id)}" if notice_id else ""
    answer = connect(url).about(entity).post(f"/notices{which}/confirm")
    if as_json:
        say_json(answer)
        return
    if not answer:
        say(Phrase("No held notice can leave."))
    for notice in answer if every else [answer]:
        if notice["state"] == "waiting":
            say(Phrase("{id}: confirmed; it still waits for release by two people.", id=notice["id"]))
        else:
            say(Phrase("{id}: confirmed; it is no longer held.", id=notice["id"]))
