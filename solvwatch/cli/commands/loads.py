import datetime as dt
from typing import TYPE_CHECKING, Annotated

import typer

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say_answer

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

    client = connect(url).about(entity)
    if undo is None:
        answer = client.get("/loads")
        lines = [_described(Load.model_validate(load)) for load in answer]
        say_answer(answer, as_json, *(lines or [Phrase("No file has been loaded.")]))
    else:
        answer = client.post(f"/loads/{segment(undo)}/undo")
        undone = _described(Load.model_validate(answer))
        say_answer(answer, as_json, undone, Phrase("Sealed closes that this changes are restated."))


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
