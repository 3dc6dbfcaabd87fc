from pathlib import Path
from typing import Annotated

import typer

from core.basics.errors import Refused
from solvwatch.cli.basics.options import Output
from solvwatch.cli.basics.output import say
from solvwatch.files.template import Language, template_workbook
from solvwatch.reports.saving import save


def template(
    output: Output = None,
    language: Annotated[Language, typer.Option(help="Of the headers, lists and help.")] = Language.DE,
) -> None:
    """Write a workbook to fill in with your figures.

    Exit codes: 0 written, 1 not writable, 2 the file exists.
    """
    target = output or Path()
    if target.is_dir():
        target /= language.file_name
    if target.exists():
        raise Refused(f"{target} exists and may be filled in; choose another --output")
    say(f"Wrote {save(template_workbook(language), target, language.file_name)}.")
