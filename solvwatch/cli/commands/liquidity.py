from dataclasses import replace

import typer

from core.law.liqv.measure import LIQUIDITY
from solvwatch.cli.answers.day_book import CloseDate, measured
from solvwatch.cli.answers.liquidity_tables import say_liquidity
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.exit_codes import EXIT_CODE_OF
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source


@reads_files
def liquidity(
    options: ReadOptions,
    files: BookFiles = None,
    date: CloseDate = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the liquidity ratios and their rows (LiqV).

    They come from files, or from the monitor: now, or as sealed with the close of --date.

    Exit codes: 0 compliant or warning, 2 refused input, 3 breach, 4 incomplete.
    """
    sources = [Source(file, encoding=options.encoding) for file in files or ()]
    found = measured(LIQUIDITY, sources, date, replace(options, liquidity=True), url, entity)
    if as_json:
        say_json(found.model_dump(mode="json"))
    else:
        say_liquidity(found)
    raise typer.Exit(EXIT_CODE_OF[found.status])
