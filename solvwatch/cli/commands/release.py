from typing import Annotated

import typer

from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say_answer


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

    answer = connect(url).about(entity).post(f"/notices/{segment(notice_id)}/release")
    state = describe_release(Release.model_validate(answer["release"]))
    say_answer(answer, as_json, f"{notice_id}: {state}.")
