from typing import Annotated

import typer

from solvwatch.basics.entities import entity_path, segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json


def release(
    notice_id: Annotated[
        str, typer.Argument(metavar="ID", help="The notice, as `solvwatch notices` lists it.")
    ],
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Release a notice in your token's name. It leaves once two people have."""
    from alerts.basics.messages import Release
    from solvwatch.api.published import describe_release

    client = connect(url)
    answer = client.post(f"{entity_path(client.entity(entity))}/notices/{segment(notice_id)}/release")
    if as_json:
        say_json(answer)
    else:
        say(f"{notice_id}: {describe_release(Release.model_validate(answer['release']))}.")
