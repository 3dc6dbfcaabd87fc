import datetime as dt
from typing import Annotated

from core.answers.outlook import movement as moving
from core.basics.language import Phrase
from solvwatch.cli.answers.outlook import BookFiles, say_causes
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect, day_option
from solvwatch.cli.basics.output import number, say, say_json, say_table
from solvwatch.files.common.options import ReadOptions


@reads_files
def movement(
    options: ReadOptions,
    first: Annotated[dt.date, day_option("--from", help="A close.")],
    last: Annotated[dt.date, day_option("--to", help="A later one.")],
    files: BookFiles = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show why the surplus moved between two closes."""
    if files:
        from solvwatch.basics.entities import choose_entity
        from solvwatch.files.reading.events import Reading

        reading = Reading(files, options)
        events = list(reading.in_bulk())
        say_remarks(reading)
        found = moving.movement(
            choose_entity(entity, reading.entities, Phrase("the files")), events, first, last
        )
    else:
        answer = connect(url).about(entity).get(f"/movement?from={first}&to={last}")
        found = moving.Movement.model_validate(answer)
    if as_json:
        return say_json(found.model_dump(mode="json"))
    parts = [(f"  {name.replace('_', ' ')}", f"{amount:+,.2f}") for name, amount in found.parts]
    ends = (
        (Phrase("Surplus on {first}", first=first), number(found.surplus_before)),
        (Phrase("Surplus on {last}", last=last), number(found.surplus_after)),
    )
    say_table([ends[0], *parts, ends[1]], align="<>")
    say()
    return say_causes(found.causes)
