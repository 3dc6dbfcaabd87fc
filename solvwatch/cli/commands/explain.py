import datetime as dt
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated
from urllib.parse import urlencode

import typer

from core.answers.explanation.models import MAX_PAGE_LINES, PAGE_LINES, Explanation, Question
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.dates import parse_date
from solvwatch.cli.answers.explanations import say_explanation
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading
from solvwatch.reports.saving import save

_Page = tuple[int, int] | None


@reads_files
def explain(
    options: ReadOptions,
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", readable=False, help="Events to use in place of the monitor."),
    ] = None,
    date: Annotated[
        str | None, typer.Option(metavar="YYYY-MM-DD", help="The day of the close. Without it, now.")
    ] = None,
    row: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="A row of the form, such as 0200.")
    ] = None,
    position: Annotated[str | None, typer.Option(metavar="ID", help="One position.")] = None,
    trade: Annotated[str | None, typer.Option(metavar="ID", help="One trade or derivative.")] = None,
    measure: Annotated[str, typer.Option(metavar="NAME", help="capital, liquidity or margin.")] = "capital",
    entity: Entity = None,
    revision: Annotated[int | None, typer.Option(min=1, metavar="N", help="By default the latest.")] = None,
    limit: Annotated[
        int | None,
        typer.Option(min=1, max=MAX_PAGE_LINES, metavar="N", help=f"Lines to show; {PAGE_LINES} by default."),
    ] = None,
    offset: Annotated[int, typer.Option(min=0, metavar="N", help="Lines to skip.")] = 0,
    as_json: AsJson = False,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write all lines to this file.")] = None,
    url: Url = DEFAULT_URL,
) -> None:
    """Show the lines, reasons and events behind a figure.

    Give a row, a position or a trade. With none of them it lists the form's rows.

    Exit codes: 0 shown, 1 no service or not writable, 2 refused.
    """
    question = Question.of(row, position, trade, measure)
    day = None if date is None else parse_date(date)
    if csv and (as_json or limit or offset):
        raise Refused(Phrase("--csv writes all lines; leave out --json, --limit and --offset"))
    if files and revision is not None:
        raise Refused(Phrase("only a sealed close has revisions; give either files or --revision"))
    page = None if csv else (offset, limit or PAGE_LINES)
    if files:
        found = _from_files(Reading(files, options), day, question, page)
    else:
        asked = {"row": row, "position": position, "trade": trade, "date": day, "revision": revision}
        found = _from_service(url, entity, asked | {"measure": measure}, page)
    if isinstance(found, bytes):
        say(Phrase("Wrote {found}.", found=save(found, csv, "explain.csv", files or ())))
    elif as_json:
        say_json(found.model_dump(mode="json"))
    else:
        say_explanation(found)


def _from_files(
    reading: Reading, day: dt.date | None, question: Question, page: _Page
) -> Explanation | bytes:
    from core.answers.explanation.answers import answer
    from core.answers.explanation.names import StatedNames, named_lines, named_page
    from solvwatch.files.assessment import day_of
    from solvwatch.reports.explanation_csv import lines_as_csv

    if day is None:
        raise Refused(Phrase("give the day to explain from these files with --date"))
    stated = StatedNames()
    found = answer(day_of(reading, day, stated.take), question)
    say_remarks(reading)
    names = stated.of(found.day.entity)
    return named_page(found.page(*page), names) if page else lines_as_csv(named_lines(found, names))


def _from_service(
    url: str, entity: str | None, asked: Mapping[str, object], page: _Page
) -> Explanation | bytes:
    client = connect(url).about(entity)
    query = urlencode({name: value for name, value in asked.items() if value is not None}, errors="replace")
    if page is None:
        return client.download(f"/explain.csv?{query}")
    return Explanation.model_validate(client.get(f"/explain?offset={page[0]}&limit={page[1]}&{query}"))
