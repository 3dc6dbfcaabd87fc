from typing import Annotated

import typer

from alerts.basics.code_words import status_name
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Close, Result
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import DEFAULT_URL, Date, Entity, Output, Url, connect
from solvwatch.cli.basics.output import complain, say
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading
from solvwatch.reports.form import form_of
from solvwatch.reports.formats import Format, choose_format, disclosure_in, file_name
from solvwatch.reports.omissions import omissions_in
from solvwatch.reports.saving import save


def _say_omissions(workbook: bytes) -> None:
    for reason, items in omissions_in(workbook).items():
        say(Phrase("Not produced, because {reason}:", reason=reason))
        for item in items:
            say(f"  {item}")


@reads_files
def report(
    options: ReadOptions,
    date: Date,
    files: BookFiles = None,
    entity: Entity = None,
    revision: Annotated[int | None, typer.Option(min=1, metavar="N", help="By default the latest.")] = None,
    format: Annotated[Format | None, typer.Option(help="By default the output's ending, else xlsx.")] = None,
    output: Output = None,
    url: Url = DEFAULT_URL,
) -> None:
    """Write the supervisory form as xlsx, PDF or CSV.

    A cooperative gets the EUEBW.

    A bank gets the quarterly summary of SolvV § 6, and in xlsx the disclosure tables too.

    It shows a sealed close of the running monitor. From files it is marked as not sealed.

    Exit codes: 0 written, 1 no service or not writable, 2 refused.
    """
    chosen = choose_format(format, output)
    result: Result
    if files:
        from solvwatch.files.assessment import day_of, institution_of, result_of
        from solvwatch.reports.writing import write_report

        if revision is not None:
            raise Refused(Phrase("only a sealed close has revisions; give either files or --revision"))
        reading = Reading(files, options)
        day = day_of(reading, date)
        result = result_of(reading, day)
        say_remarks(reading)
        disclosure = tables.of(day, result) if (tables := disclosure_in(result, chosen)) else None
        content = write_report(result, institution_of(day), chosen, disclosure)
    else:
        client, path = connect(url).about(entity), f"/closes/{date}"
        result = close = Close.model_validate(client.get(f"{path}?revision={revision}" if revision else path))
        content = client.download(f"{path}/report.{chosen}?revision={close.revision}")
    target = save(content, output, file_name(result, chosen), files or ())
    version = (
        Phrase("revision {revision}", revision=result.revision)
        if isinstance(result, Close)
        else Phrase("not sealed")
    )
    say(
        Phrase(
            "Wrote {target}: {entity}, close of {date}, {version}, {status}.",
            target=target,
            entity=result.entity,
            date=result.date,
            version=version,
            status=status_name(result.status),
        )
    )
    form = form_of(result)
    if disclosure_in(result, chosen):
        _say_omissions(content)
    elif form.disclosure:
        say(form.disclosure.hint)
    for warning in form.warnings(result):
        complain(warning)
    if result.gaps:
        complain(
            Phrase(
                "Warning: the form is provisional. It lists the missing inputs ({count}).",
                count=len(result.gaps),
            )
        )
