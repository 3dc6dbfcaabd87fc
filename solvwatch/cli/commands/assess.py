import typer

from core.basics.language import Phrase
from solvwatch.cli.answers.results import say_result
from solvwatch.cli.basics.exit_codes import EXIT_CODE_OF
from solvwatch.cli.basics.file_options import reads_files, say_remarks
from solvwatch.cli.basics.options import AllRows, AsJson, Date, Entity, Files
from solvwatch.cli.basics.output import say_json
from solvwatch.files import assessment
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading


@reads_files
def assess(
    files: Files,
    date: Date,
    options: ReadOptions,
    entity: Entity = None,
    as_json: AsJson = False,
    all_rows: AllRows = False,
) -> None:
    """Compute a day's close from files, with no service.

    Nothing is stored and no notice is sent. One fault in any file refuses the whole input.
    With --skip-bad-rows each skipped row is a gap.

    Exit codes: 0 compliant or warning, 2 refused input, 3 breach, 4 incomplete.
    """
    reading = Reading(files, options)
    result = assessment.result_of(reading, assessment.day_of(reading, date))
    say_remarks(reading)
    if as_json:
        say_json(result.model_dump(mode="json"))
    else:
        say_result(
            result, Phrase("{entity}, close of {date}", entity=result.entity, date=result.date), all_rows
        )
    raise typer.Exit(EXIT_CODE_OF[result.status])
