from pathlib import Path
from typing import Annotated

import typer

from core.answers.outlook import stress as stressing
from core.basics.language import Phrase
from solvwatch.cli.answers.liquidity_tables import say_band_one
from solvwatch.cli.answers.outlook import BookDate, BookFiles, ask, contents, say_results
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import say, say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.proposals import read_scenarios


@reads_files
def stress(
    options: ReadOptions,
    files: BookFiles = None,
    date: BookDate = None,
    scenarios: Annotated[Path | None, typer.Option(metavar="FILE", help="Your own, as a JSON list.")] = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the result under shocks (§ 67(6)).

    They apply to rates, prices and own funds. Nothing is stored.
    """
    body = contents(scenarios) if scenarios else None
    chosen = stressing.EXAMPLES if body is None else read_scenarios(body)
    book = (files, date, options, url)
    found = ask(
        stressing.Stress, lambda standpoint: stressing.stress(standpoint, chosen), "stress", body, book
    )
    if as_json:
        say_json(found.model_dump(mode="json"))
    else:
        stressed = [(each.description or each.name, each.result) for each in found.scenarios]
        say_results("Scenario", [("None", found.before), *stressed])
        if found.liquidity:
            shocked = [
                (each.description or each.name, each.liquidity) for each in found.scenarios if each.liquidity
            ]
            say_band_one([("None", found.liquidity), *shocked])
        for warning in found.warnings:
            say(Phrase("Warning") + ": " + warning.message)
