import datetime as dt
from typing import TYPE_CHECKING, Annotated

from solvwatch.cli.answers.day_book import (
    CloseDate,
    date_for_files,
    day_from,
    exit_if_incomplete,
    from_monitor,
    say_findings,
)
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, day_option
from solvwatch.cli.basics.output import number, say, say_json, say_table
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source

if TYPE_CHECKING:
    from core.law.solvv.operational.losses import LossSum, LossSummary

Since = Annotated[dt.date | None, day_option(help="Only losses discovered from this day on.")]
_HEADINGS = ("Business line", "Category", "Events", "Gross", "Insurance", "Other recovery", "Net", "Largest")


def _figures(found: "LossSum") -> tuple[str, ...]:
    amounts = (found.gross, found.insurance_recovery, found.other_recovery, found.net, found.largest)
    return (f"{found.events:,}", *map(number, amounts))


def _say_losses(found: "LossSummary") -> None:
    period = f"from {found.since} to {found.date}" if found.since else f"up to {found.date}"
    say(f"Operational losses of {found.entity}, discovered {period}, in EUR")
    if not found.cells:
        say("None is recorded.")
    for credit_related, total in ((False, found.total), (True, found.credit_related)):
        if cells := [cell for cell in found.cells if cell.credit_related == credit_related]:
            say()
            if credit_related:
                say("Related to credit risk (SolvV § 288):")
            rows = [(cell.business_line, cell.category, *_figures(cell)) for cell in cells]
            say_table([_HEADINGS, *rows, ("Total", "", *_figures(total))], "<<>>>>>>")
    say_findings(found.gaps, [])


@reads_files
def operational_losses(
    options: ReadOptions,
    files: BookFiles = None,
    date: CloseDate = None,
    since: Since = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Sum a bank's operational losses.

    They are listed by business line and category.
    """
    from core.law.solvv.operational.losses import LossSummary, loss_summary

    if files:
        sources = [Source(file, encoding=options.encoding) for file in files]
        day, skipped = day_from(sources, date_for_files(date), options)
        found = loss_summary(day, since).model_copy(update={"gaps": skipped})
    else:
        answer = from_monitor(url, entity, "operational-losses", date=date, since=since)
        found = LossSummary.model_validate(answer)
    if as_json:
        say_json(found.model_dump(mode="json"))
    else:
        _say_losses(found)
    exit_if_incomplete(found.gaps)
