from typing import Annotated

import typer

from alerts.basics.authority import Authority
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, By, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json


def filed(
    notice_ids: Annotated[
        list[str], typer.Argument(metavar="ID...", help="The notices, as `solvwatch notices` lists them.")
    ],
    *,
    authority: Annotated[list[Authority], typer.Option(help="Who has the letter; repeat for both.")],
    how: Annotated[str | None, typer.Option(metavar="TEXT", help="post, portal, or your own words.")] = None,
    take_back: Annotated[
        str | None, typer.Option(metavar="REASON", help="Take back a record that was a slip.")
    ] = None,
    by: By = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Record that a notice has gone to an authority, by post or portal."""
    from alerts.basics.messages import Filed
    from solvwatch.cli.answers.filings import say_filings

    if (how is None) == (take_back is None):
        raise Refused(Phrase("give either --how or --take-back"))
    route, body = ("filed", {"how": how}) if how is not None else ("unfiled", {"reason": take_back})
    client = connect(url).about(entity)
    answers = []
    for id in notice_ids:
        for each in authority:
            answer = client.post_json(
                f"/notices/{segment(id)}/{route}", {"authority": each, "by": by, **body}
            )
        answers.append(answer)
        if not as_json:
            say(id)
            say_filings(Filed.model_validate(answer["filed"]))
    if as_json:
        say_json(answers)
