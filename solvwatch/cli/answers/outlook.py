"""What the commands that look ahead share: a book from files or from the monitor, and their tables."""

import datetime as dt
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Annotated, TypeVar

import typer
from pydantic import BaseModel

from alerts.basics.code_words import status_name
from core.answers.outlook.causes import Cause
from core.answers.outlook.forecast import ForecastDay
from core.answers.outlook.what_if import Standpoint
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Result
from solvwatch.cli.answers.results import requirement_of
from solvwatch.cli.basics.file_options import say_remarks
from solvwatch.cli.basics.options import connect, day_option
from solvwatch.cli.basics.output import number, percent, say, say_table
from solvwatch.files.common.options import ReadOptions

Answer = TypeVar("Answer", bound=BaseModel)

BookFiles = Annotated[
    list[Path] | None,
    typer.Argument(metavar="[FILE]...", readable=False, help="Events to use in place of the monitor."),
]
BookDate = Annotated[dt.date | None, day_option(help="With files, the close to start from.")]


def contents(file: Path) -> bytes:
    """As UTF-8."""
    try:
        raw = file.read_bytes()
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig").encode()
    except OSError as error:
        raise Refused(
            Phrase("{file}: cannot be read: {strerror}", file=file, strerror=error.strerror or error)
        ) from None
    except UnicodeError:
        raise Refused(Phrase("{file}: save the file as UTF-8", file=file)) from None


def ask(
    kind: type[Answer],
    from_files: Callable[[Standpoint], Answer],
    route: str,
    body: bytes | None,
    book: tuple[Sequence[Path] | None, dt.date | None, ReadOptions, str],
) -> Answer:
    """`book` is the files and their date, how to read them, and the monitor's address."""
    files, date, options, url = book
    if bool(files) != bool(date):
        raise Refused(
            Phrase("files and --date go together; with neither, the running monitor answers as of now")
        )
    if files and date:
        from solvwatch.files.assessment import day_of
        from solvwatch.files.reading.events import Reading

        day = day_of(reading := Reading(files, options), date)
        say_remarks(reading)
        return from_files(Standpoint.of_close(day))
    client, path = connect(url).about(options.entity), f"/{route}"
    return kind.model_validate(client.get(path) if body is None else client.post(path, body))


def say_results(heading: str, results: Iterable[tuple[str, Result | ForecastDay]]) -> None:
    rows = [
        (
            name,
            status_name(each.status),
            number(each.own_funds),
            number(requirement_of(each)),
            number(each.surplus),
            percent(each.ratio_pct),
        )
        for name, each in results
    ]
    figures = Phrase("Own funds"), Phrase("Requirement"), Phrase("Surplus"), Phrase("Ratio")
    say_table([(heading, "Status", *figures), *rows], align="<<>>>>")


def say_causes(causes: Sequence[Cause]) -> None:
    if causes:
        say(Phrase("Largest changes of the surplus:"))
        say_table(
            [
                (f"  {cause.subject}", Phrase("{amount:+,.2f}", amount=cause.amount), cause.reason)
                for cause in causes
            ],
            align="<><",
        )
