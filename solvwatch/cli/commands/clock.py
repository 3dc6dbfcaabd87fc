import datetime as dt
from typing import Annotated

import typer

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Url, connect
from solvwatch.cli.basics.output import say, say_json


def clock(
    confirm: Annotated[bool, typer.Option("--confirm", help="The server's clock is right.")] = False,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show whether the monitor believes its clock, or confirm it.

    Confirming voids the days that were sealed ahead of the clock. Exit code 4 while a doubt is open.
    """
    client = connect(url)
    answer = client.post("/v1/clock/confirm") if confirm else client.get("/v1/clock")
    if as_json:
        say_json(answer)
    else:
        now = dt.datetime.fromisoformat(answer["now"]).astimezone(BERLIN)
        say(Phrase("The monitor goes by {now:%Y-%m-%d %H:%M}, Berlin time.", now=now))
        for doubt in answer["doubts"]:
            say(f"{doubt['entity']}: {doubt['message']}", "red")
        if not answer["doubts"]:
            say(Phrase("The clock is not in doubt."), "green")
    raise typer.Exit(ExitCode.INCOMPLETE if answer["doubts"] else ExitCode.OK)
