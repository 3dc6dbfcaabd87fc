import datetime as dt
from typing import TYPE_CHECKING, Annotated

import typer

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path, segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json

if TYPE_CHECKING:
    from streams.basics.views import Load


def loads(
    undo: Annotated[
        str | None, typer.Option(metavar="ID", help="Take this load back; it then counts as never sent.")
    ] = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List each `send` and upload, oldest first, or undo one.

    Exit codes: 0 done, 1 no service, 2 no such load.
    """
    from streams.basics.views import Load

    client = connect(url)
    path = f"{entity_path(client.entity(entity))}/loads"
    if undo is None:
        answer = client.get(path)
        lines = [_described(Load.model_validate(load)) for load in answer] or [
            Phrase("No file has been loaded.")
        ]
    else:
        answer = client.post(f"{path}/{segment(undo)}/undo")
        lines = [
            _described(Load.model_validate(answer)),
            Phrase("Sealed closes that this changes are restated."),
        ]
    if as_json:
        say_json(answer)
    else:
        for line in lines:
            say(line)


def _described(load: "Load") -> str:
    facts = [Phrase("{accepted:,} accepted", accepted=load.changes.accepted)]
    if load.source:
        facts.append(Phrase("source {source}", source=load.source))
    if load.snapshot_at:
        facts.append(
            Phrase(
                "snapshot of {snapshot_at}, {removed_count:,} removed",
                snapshot_at=_time(load.snapshot_at),
                removed_count=load.changes.removed_count,
            )
        )
    if load.by:
        facts.append(Phrase("by {by}", by=load.by))
    if load.replaced:
        facts.append(Phrase("replaced by {load}", load=load.replaced.load))
    if load.undone:
        facts.append(
            Phrase("undone {at}", at=_time(load.undone.at))
            + (Phrase(" by {by}", by=load.undone.by) if load.undone.by else "")
        )
    return f"{load.id}  {_time(load.at)}  {load.state:<8}  {', '.join(load.files)}: " + Phrase.joined(
        "; ", facts
    )


def _time(instant: dt.datetime) -> str:
    return f"{instant.astimezone(BERLIN):%Y-%m-%d %H:%M}"
