"""The options of every command that reads files."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from core.basics.language import Phrase
from solvwatch.cli.basics.output import complain
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import DecimalMark, ReadOptions, read_at
from solvwatch.files.common.summaries import fault_lines, note_lines

if TYPE_CHECKING:
    from solvwatch.files.reading.events import Reading


def _options(
    entity: str | None,
    at: Annotated[
        str | None, typer.Option(metavar="TIME", help="For rows without a time; Berlin time by default.")
    ] = None,
    mapping: Annotated[
        Path | None, typer.Option(metavar="FILE", readable=False, help="Your columns and accounts, in TOML.")
    ] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="Decides what 1.234 means.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="For CSV in neither Unicode nor Windows-1252.")
    ] = None,
    snapshot: Annotated[
        bool, typer.Option("--snapshot", help="Remove the positions that the tables no longer list.")
    ] = False,
    skip_bad_rows: Annotated[
        bool, typer.Option("--skip-bad-rows", help="Go on without faulty rows, and name each.")
    ] = False,
    source: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="Where the files come from; a snapshot covers only that."),
    ] = None,
) -> ReadOptions:
    return ReadOptions(
        entity=entity,
        at=None if at is None else read_at(at),
        decimal=decimal,
        encoding=encoding,
        mapping=MappingFile() if mapping is None else MappingFile.load(mapping),
        snapshot=snapshot,
        skip_bad_rows=skip_bad_rows,
        source=source,
    )


def reads_files(command: Callable[..., None]) -> Callable[..., None]:
    """Puts the options above in place of the command's `options: ReadOptions`, adding its own `entity`."""
    _, *shared = inspect.signature(_options).parameters.values()
    own = [given for given in inspect.signature(command).parameters.values() if given.name != "options"]
    parameters = [given.replace(kind=inspect.Parameter.KEYWORD_ONLY) for given in (*own, *shared)]

    @wraps(command)
    def with_options(**arguments: Any) -> None:
        chosen = {given.name: arguments.pop(given.name) for given in shared}
        command(**arguments, options=_options(arguments.get("entity"), **chosen))

    vars(with_options)["__signature__"] = inspect.Signature(parameters)
    with_options.__annotations__ = {given.name: given.annotation for given in parameters}
    return with_options


def say_remarks(reading: "Reading") -> None:
    """On standard error, which leaves `--json` clean."""
    for note in note_lines(reading.notes):
        complain(Phrase("Note: {note}", note=note))
    for fault in fault_lines(reading.skipped):
        complain(Phrase("Skipped: {fault}", fault=fault))
