from solvwatch.cli.answers.day_book import CloseDate, exit_if_incomplete, measured
from solvwatch.cli.answers.netting_sets import Explain, only
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source


@reads_files
def netting(
    options: ReadOptions,
    files: BookFiles = None,
    date: CloseDate = None,
    explain: Explain = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the credit equivalent of each netting set.

    It comes from events or the monitor.
    """
    from core.law.netting.assessment import NETTING
    from solvwatch.cli.answers.netting_tables import say_netting

    sources = [Source(file, encoding=options.encoding) for file in files or ()]
    found = measured(NETTING, sources, date, options, url, entity)
    if explain is not None:
        found = found.model_copy(update={"sets": only(found.sets, explain)})
    if as_json:
        shown = found.model_dump(mode="json")
        say_json({"netting_sets" if name == "sets" else name: value for name, value in shown.items()})
    else:
        say_netting(found, explained=explain is not None)
    exit_if_incomplete(found.gaps)
