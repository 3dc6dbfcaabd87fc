from pathlib import Path
from typing import Annotated

import typer

from core.answers.outlook.headroom import Headroom, Limit, headroom
from core.answers.outlook.what_if import LiquidityWhatIf, Standpoint, WhatIf
from core.basics.language import Phrase
from core.engine.result import Status
from core.events import Event
from solvwatch.cli.answers.day_book import say_findings
from solvwatch.cli.answers.liquidity_tables import say_band_one
from solvwatch.cli.answers.outlook import BookDate, BookFiles, ask, contents, say_results
from solvwatch.cli.basics.exit_codes import EXIT_CODE_OF
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import number, say, say_json
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.proposals import read_proposal


@reads_files
def what_if(
    options: ReadOptions,
    proposal: Annotated[
        Path, typer.Argument(metavar="PROPOSAL", help="JSON Lines; event_id, entity and at may be left out.")
    ],
    files: BookFiles = None,
    date: BookDate = None,
    largest: Annotated[
        bool, typer.Option("--largest", help="Find the largest size of the last position or trade instead.")
    ] = False,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the result before and after proposed events. Nothing is stored.

    Exit codes, by the result after: 0 compliant or warning, 2 refused, 3 breach, 4 incomplete.
    With liquidity switched on, the graver of the two results counts.
    """
    body, book = contents(proposal), (files, date, options, url)

    def events(standpoint: Standpoint) -> list[Event]:
        return read_proposal(body, standpoint.day.entity, standpoint.now)

    if largest:
        room = ask(
            Headroom, lambda standpoint: headroom(standpoint, events(standpoint)), "headroom", body, book
        )
        return say_json(room.model_dump(mode="json")) if as_json else _say_headroom(room)
    answer = ask(WhatIf, lambda standpoint: standpoint.what_if(events(standpoint)), "what-if", body, book)
    if as_json:
        say_json(answer.model_dump(mode="json"))
    else:
        say_results(str(answer.before.date), [("before", answer.before), ("after", answer.after)])
        for gap in answer.after.gaps:
            say(Phrase("Gap") + f", {gap.subject}: " + gap.message)
        if liquidity := answer.liquidity:
            say_band_one([(Phrase("before"), liquidity.before), (Phrase("after"), liquidity.after)])
            say_findings(liquidity.after.gaps, [])
            _say_cost(answer, liquidity)
    statuses = [answer.after.status, *([answer.liquidity.after.status] if answer.liquidity else [])]
    raise typer.Exit(EXIT_CODE_OF[max(statuses, key=list(Status).index)])


def _say_cost(answer: WhatIf, liquidity: LiquidityWhatIf) -> None:
    before, after = (each.means[0] - each.obligations[0] for each in (liquidity.before, liquidity.after))
    say()
    say(
        Phrase(
            "Change of the capital requirement: EUR {capital:+,.2f}. Of the liquidity surplus in band 1: "
            "EUR {liquidity:+,.2f}.",
            capital=answer.after.requirement - answer.before.requirement,
            liquidity=after - before,
        )
    )


def _say_headroom(room: Headroom) -> None:
    def largest(limit: Limit) -> str:
        if limit.largest is None:
            return (
                Phrase("no limit") if limit.unlimited else Phrase("none; the ratio is missed even without it")
            )
        return number(limit.largest) + ("" if room.field == "quantity" else f" {room.currency}")

    for limit in room.limits:
        say(
            Phrase(
                "Largest {field} that keeps {ratio_pct} %: {limit}",
                field=room.field,
                ratio_pct=limit.ratio_pct,
                limit=largest(limit),
            )
        )
    if room.provisional:
        say(Phrase("Inputs are missing, so the true limits may be lower."))
