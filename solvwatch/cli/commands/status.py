from typing import TYPE_CHECKING

import typer

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.basics.entities import entity_path
from solvwatch.cli.answers.results import say_result
from solvwatch.cli.basics.exit_codes import EXIT_CODE_OF
from solvwatch.cli.basics.options import DEFAULT_URL, AllRows, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import UNKNOWN, say, say_json, say_table

if TYPE_CHECKING:
    from streams.basics.views import LiveStatus


def status(
    entity: Entity = None, url: Url = DEFAULT_URL, as_json: AsJson = False, all_rows: AllRows = False
) -> None:
    """Show the result as of now, from the running monitor.

    Exit codes: 0 compliant or warning, 1 no service, 2 refused, 3 breach, 4 incomplete.
    """
    from streams.basics.views import LiveStatus

    client = connect(url)
    answer = client.get(f"{entity_path(client.entity(entity))}/status")
    live = LiveStatus.model_validate(answer)
    if as_json:
        say_json(answer)
    else:
        as_of = live.as_of.astimezone(BERLIN)
        title = Phrase("{entity}, as of {berlin:%Y-%m-%d %H:%M:%S %Z}", entity=live.entity, berlin=as_of)
        say_result(live, title, all_rows)
        say()
        _say_state_of_the_feed(live)
    raise typer.Exit(EXIT_CODE_OF[live.status])


def _say_state_of_the_feed(live: "LiveStatus") -> None:
    counts = {
        "Records not yet applied": live.lag.events,
        "Seconds behind": live.lag.seconds,
        "Rejected records": live.rejects,
        "Rejected records of no known entity": live.unattributed_rejects,
        "Undelivered notices and alerts": live.undelivered,
    }
    last = f"{live.last_event_at.astimezone(BERLIN):%Y-%m-%d %H:%M:%S}" if live.last_event_at else UNKNOWN
    rows = [(label, UNKNOWN if n is None else f"{n:,.0f}") for label, n in counts.items()]
    say_table([("Last event arrived", last), *rows], align="<>")
