"""Asking a day's book, from files or the monitor, and showing what it lacks."""

import datetime as dt
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any
from urllib.parse import urlencode

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Finding
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.file_options import say_remarks
from solvwatch.cli.basics.options import connect, day_option
from solvwatch.cli.basics.output import say
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source

if TYPE_CHECKING:
    from core.engine.day import Day
    from core.engine.measure import Measure, R

CloseDate = Annotated[dt.date | None, day_option(help="The day of the close; needed with files.")]


def date_for_files(date: dt.date | None) -> dt.date:
    if date is None:
        raise Refused(Phrase("files need --date, the day to calculate"))
    return date


def day_from(sources: Sequence[Source], date: dt.date, options: ReadOptions) -> tuple["Day", list[Finding]]:
    """With a gap for each skipped row."""
    from solvwatch.files.assessment import day_of
    from solvwatch.files.reading.events import Reading

    day = day_of(reading := Reading(sources, options), date)
    say_remarks(reading)
    return day, reading.gaps()


def from_monitor(url: str, entity: str | None, route: str, **query: object) -> Any:
    given = urlencode({name: value for name, value in query.items() if value is not None})
    return connect(url).about(entity).get(f"/{route}" + (f"?{given}" if given else ""))


def measured(
    measure: "Measure[R]",
    sources: Sequence[Source],
    date: dt.date | None,
    options: ReadOptions,
    url: str,
    entity: str | None,
    **query: object,
) -> "R":
    """From the files or, without any, from the monitor's route of the same name."""
    if not sources:
        return measure.model.model_validate(from_monitor(url, entity, measure.name, date=date, **query))
    day, skipped = day_from(sources, date_for_files(date), options)
    return measure.with_gaps(measure.of(day), skipped, first=False)


def say_findings(gaps: Sequence[Finding], warnings: Sequence[Finding]) -> None:
    for kind, colour, findings in ((Phrase("Gap"), "red", gaps), (Phrase("Warning"), "yellow", warnings)):
        for finding in findings:
            say(Phrase.joined(": ", (kind, finding.subject, finding.message)), colour)


def exit_if_incomplete(gaps: Sequence[Finding]) -> None:
    if gaps:
        raise typer.Exit(ExitCode.INCOMPLETE)
