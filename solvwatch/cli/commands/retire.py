from typing import Annotated

import typer

from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Url, connect
from solvwatch.cli.basics.output import say_answer


def retire(
    entity: Annotated[str, typer.Option(metavar="ID", help="The entity that was made by mistake.")],
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why; it is kept for the auditor.")],
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Stop watching an entity that was made by mistake.

    Its archive stays, and a new event brings it back. For a real one that has ended, state `ended_on`.
    """
    answer = connect(url).post_json(f"{entity_path(entity)}/retire", {"reason": reason})
    done = Phrase("{entity} is retired. Its archive stays, and a new event brings it back.", entity=entity)
    say_answer(answer, as_json, done)
