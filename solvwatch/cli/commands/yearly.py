from typing import Annotated

import typer

from core.basics.dates import FIRST_YEAR, LAST_YEAR
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path
from solvwatch.cli.basics.options import DEFAULT_URL, Entity, Output, Url, connect
from solvwatch.cli.basics.output import say
from solvwatch.reports.saving import save
from solvwatch.reports.yearly.names import yearly_name


def yearly(
    year: Annotated[
        int, typer.Option(metavar="YYYY", min=FIRST_YEAR, max=LAST_YEAR, help="The calendar year.")
    ],
    entity: Entity = None,
    output: Output = None,
    url: Url = DEFAULT_URL,
) -> None:
    """Write the yearly report for the board and the auditor.

    It is a German PDF for PrüfbV § 22, made from a cooperative's sealed closes.

    Exit codes: 0 written, whatever it shows; 1 no service or not writable; 2 refused.
    """
    if output and not output.is_dir() and output.suffix.lower() != ".pdf":
        raise Refused(
            Phrase("{output}: the yearly report is a PDF; name a .pdf file or a folder", output=output)
        )
    client = connect(url)
    entity = client.entity(entity)
    content = client.download(f"{entity_path(entity)}/years/{year}/report.pdf")
    say(Phrase("Wrote {target}.", target=save(content, output, yearly_name(entity, year))))
