import datetime as dt
import json
from io import BytesIO
from typing import Annotated
from urllib.parse import urlencode
from zipfile import BadZipFile, ZipFile

from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path
from solvwatch.basics.errors import Failed
from solvwatch.cli.basics.options import DEFAULT_URL, Entity, Output, Url, connect, day_option
from solvwatch.cli.basics.output import complain, say
from solvwatch.reports.formats import archive_name
from solvwatch.reports.saving import save


def export(
    entity: Entity = None,
    first: Annotated[
        dt.date | None, day_option("--from", help="The first day of closes and notices.")
    ] = None,
    last: Annotated[dt.date | None, day_option("--to", help="The last day.")] = None,
    output: Output = None,
    url: Url = DEFAULT_URL,
) -> None:
    """Write one zip for an authority's request.

    That is a request under § 5(3), or for a bank under SolvV § 6(2).

    It holds the reports, the market data, the closes with their events, and the notices.

    Exit codes: 0 written, 1 no service or not writable, 2 refused.
    """
    client = connect(url)
    entity = client.entity(entity)
    query = urlencode({name: day for name, day in (("from", first), ("to", last)) if day})
    content = client.download(f"{entity_path(entity)}/export.zip?{query}")
    try:
        manifest = json.loads(ZipFile(BytesIO(content)).read("manifest.json"))
    except (BadZipFile, KeyError):
        raise Failed(Phrase("the monitor's answer is not a whole export; nothing was written")) from None
    target = save(content, output, archive_name(entity, first, last))
    say(
        Phrase(
            "Wrote {target}. Closes, counting each revision: {count}.",
            target=target,
            count=len(manifest["closes"]),
        )
    )
    for period in ("year", "quarter"):
        for day in manifest.get(f"unsealed_{period}_ends", ()):
            complain(
                Phrase(
                    "Warning: the {period} end {day} is not sealed, so its report is missing.",
                    period=Phrase.worded(period, {"year": "Jahresende", "quarter": "Quartalsende"}[period]),
                    day=day,
                )
            )
    if months := manifest.get("month_ends_without_lv"):
        complain(
            Phrase(
                "Warning: LV 1 and LV 2 are missing for month ends that are not sealed with liquidity: "
                "{count}, the latest {day}. The manifest lists them.",
                count=len(months),
                day=dt.date.fromisoformat(months[-1]),
            )
        )
