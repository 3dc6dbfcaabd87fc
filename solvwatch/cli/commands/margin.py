import datetime as dt
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.iso_codes import CURRENCY_CODES
from solvwatch.cli.answers.day_book import CloseDate, date_for_files, day_from, exit_if_incomplete, measured
from solvwatch.cli.answers.netting_sets import Explain, only
from solvwatch.cli.answers.outlook import BookFiles
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import complain, say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.sources.source import Source

if TYPE_CHECKING:
    from core.law.margin.models import Margin
    from solvwatch.files.crif.margin import CrifMargin


@reads_files
def margin(
    options: ReadOptions,
    files: BookFiles = None,
    date: CloseDate = None,
    currency: Annotated[str, typer.Option(metavar="CODE", help="The currency of the result.")] = "EUR",
    explain: Explain = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the margin of each netting set.

    It comes from events, a CRIF schedule file or the monitor.
    """
    from core.law.margin.measure import MarginIn
    from solvwatch.cli.answers.margin_tables import say_margin
    from solvwatch.files.crif.layout import is_crif

    currency = currency.upper()
    if currency not in CURRENCY_CODES:
        raise Refused(
            Phrase("--currency: {currency} is not a currency such as EUR", currency=quoted(currency))
        )
    sources = [Source(file, encoding=options.encoding) for file in files or ()]
    found: Margin | CrifMargin
    if crifs := [source for source in sources if is_crif(source)]:
        others = [source for source in sources if source not in crifs]
        found = _from_crif(crifs, others, date_for_files(date), currency, options)
    else:
        found = measured(MarginIn(currency), sources, date, options, url, entity, currency=currency)
    if explain is not None:
        found = found.model_copy(update={"netting_sets": only(found.netting_sets, explain)})
    if as_json:
        say_json(found.model_dump(mode="json"))
    else:
        say_margin(found, explained=explain is not None)
    exit_if_incomplete(found.gaps)


def _from_crif(
    crifs: Sequence[Source], others: Sequence[Source], date: dt.date, currency: str, options: ReadOptions
) -> "CrifMargin":
    from dataclasses import replace

    from solvwatch.files.crif.margin import crif_margin
    from solvwatch.files.crif.rows import read_crif

    crif = read_crif(crifs, date, options)
    for note in crif.notes:
        complain(Phrase("Note: {note}", note=Phrase.of(note)))
    if not others:
        return crif_margin(crif.rows, date, currency, None)
    # Published rates name no entity, and a CRIF needs none.
    if options.entity is None and all(map(_is_published, others)):
        options = replace(options, entity="crif")
    day, skipped = day_from(others, date, options)
    complain(Phrase("Note: beside a CRIF, only the exchange rates of the other files are used"))
    return crif_margin(crif.rows, date, currency, day.market).model_copy(update={"gaps": skipped})


def _is_published(source: Source) -> bool:
    from solvwatch.files.reading.dispatch import format_of, is_generic

    try:
        format = format_of(source)
    except OSError:
        return False  # reading it names the cause
    return format is not None and not is_generic(format)
