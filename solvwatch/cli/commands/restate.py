from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlencode

import typer

from solvwatch.cli.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.output import say, say_json, say_table
from solvwatch.dates import parse_date

if TYPE_CHECKING:
    from streams.restating import Restating


def restate(
    apply: Annotated[
        bool, typer.Option("--apply", help="Seal the revisions and issue their notices.")
    ] = False,
    first: Annotated[str | None, typer.Option("--from", metavar="YYYY-MM-DD", help="The first day.")] = None,
    last: Annotated[str | None, typer.Option("--to", metavar="YYYY-MM-DD", help="The last day.")] = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show what the installed rules change in older closes.

    Nothing is stored or sent without --apply.

    Exit codes: 0 done, 1 no service, 2 refused.
    """
    from solvwatch.client import entity_path
    from streams.restating import Restating

    days = {name: parse_date(text) for name, text in (("from", first), ("to", last)) if text is not None}
    client = connect(url)
    path = f"{entity_path(client.entity(entity))}/restate?{urlencode(days)}"
    answer = client.post(path) if apply else client.get(path)
    if as_json:
        say_json(answer)
    else:
        _say(Restating.model_validate(answer))


def _say(found: "Restating") -> None:
    say(
        f"{found.entity}: closes sealed under other rules than {found.rules}: {found.older_closes:,}; "
        f"{'restated' if found.applied else 'would change'}: {len(found.changes):,}"
    )
    for day in found.changes:
        say()
        say(f"Close of {day.date}, revision {day.revision - 1} to {day.revision}")
        changes = day.restatement.differences
        say_table(
            ((each.field, each.before or "unknown", "->", each.after or "unknown") for each in changes),
            "<><>",
        )
    if found.changes:
        say()
    for notice in found.notices:
        say(f"{'Issued' if found.applied else 'Would issue'}: {notice.kind} notice for {notice.date}")
    if found.changes and not found.applied:
        say("Nothing was changed. Add --apply to seal these revisions.")
