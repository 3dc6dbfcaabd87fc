"""Builds the command line and runs it: how errors reach the user."""

import io
import sys
from contextlib import ExitStack
from importlib import import_module
from typing import Annotated

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.errors import Failed
from solvwatch.basics.modules import module_paths
from solvwatch.cli import commands
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.languages import WITHOUT_LANGUAGE, with_language
from solvwatch.cli.basics.output import complain, say
from solvwatch.files.common.summaries import RefusedFiles, fault_lines
from solvwatch.regimes import REGIMES


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        say(f"solvwatch {version('solvwatch')}")
        raise typer.Exit


def solvwatch(
    _version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    """Capital-adequacy monitor for German housing cooperatives that take savings (WuSolvV) and banks (SolvV).

    Exit codes: 0 done, compliant or warning; 1 failed; 2 refused input; 3 breach; 4 incomplete.
    """


def app_for(first_argument: str | None = None) -> typer.Typer:
    """With all commands, unless the argument names one: the others take long to load."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(solvwatch)
    paths = module_paths(commands, *(each.commands for each in REGIMES.values()))
    for name in [name for name in paths if name.replace("_", "-") == first_argument] or paths:
        command = getattr(import_module(paths[name]), name)
        app.command()(command if name in WITHOUT_LANGUAGE else with_language(command))
    return app


def run() -> None:
    app = app_for(*sys.argv[1:2])
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    with ExitStack() as lasting:
        try:
            app(prog_name="solvwatch", obj=lasting)
        except RefusedFiles as refusal:
            for line in fault_lines(refusal.faults):
                complain(line)
            complain(Phrase("Error: the input is refused whole, and nothing of it was used."))
            sys.exit(ExitCode.REFUSED)
        except (Refused, Failed) as error:
            complain(Phrase("Error: {error}", error=error))
            sys.exit(ExitCode.REFUSED if isinstance(error, Refused) else ExitCode.FAILED)
