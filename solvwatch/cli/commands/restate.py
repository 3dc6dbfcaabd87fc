import re
from decimal import Decimal
from typing import TYPE_CHECKING, Annotated
from urllib.parse import urlencode

import typer

from core.basics.language import Phrase
from solvwatch.basics.dates import parse_date
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import UNKNOWN, number, say, say_json, say_table

if TYPE_CHECKING:
    from streams.actions.rules_changes import Restating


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
    from streams.actions.rules_changes import Restating

    days = {name: parse_date(text) for name, text in (("from", first), ("to", last)) if text is not None}
    client, path = connect(url).about(entity), f"/restate?{urlencode(days)}"
    answer = client.post(path) if apply else client.get(path)
    if as_json:
        say_json(answer)
    else:
        _say(Restating.model_validate(answer))


def _say(found: "Restating") -> None:
    older = Phrase(
        "{entity}: closes sealed under other rules than {rules}: {count:,}; ",
        entity=found.entity,
        rules=found.rules,
        count=found.older_closes,
    )
    count = len(found.changes)
    say(
        older
        + (
            Phrase("restated: {count:,}", count=count)
            if found.applied
            else Phrase("would change: {count:,}", count=count)
        )
    )
    for day in found.changes:
        say()
        say(
            Phrase(
                "Close of {date}, revision {old} to {new}",
                date=day.date,
                old=day.revision - 1,
                new=day.revision,
            )
        )
        changes = day.restatement.differences
        say_table(((each.field, _figure(each.before), "->", _figure(each.after)) for each in changes), "<><>")
    if found.changes:
        say()
    for notice in found.notices:
        say(
            Phrase("Issued: {kind} notice for {date}", kind=notice.kind, date=notice.date)
            if found.applied
            else Phrase("Would issue: {kind} notice for {date}", kind=notice.kind, date=notice.date)
        )
    if found.changes and not found.applied:
        say(Phrase("Nothing was changed. Add --apply to seal these revisions."))


def _figure(text: str | None) -> str:
    if text is None:
        return UNKNOWN
    return number(Decimal(text)) if re.fullmatch(r"-?\d+\.\d+", text) else text
