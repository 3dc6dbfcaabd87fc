from typing import Annotated

import typer

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.api.published import PublishedAlert
from solvwatch.basics.entities import entity_path, segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import say, say_json


def alerts(
    entity: Entity = None,
    acknowledge: Annotated[
        str | None, typer.Option(metavar="ID", help="Record that you have seen this alert.")
    ] = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List the internal alerts, or acknowledge one."""
    client = connect(url)
    entity = client.entity(entity)
    path = f"{entity_path(entity)}/alerts"
    listing = acknowledge is None
    answer = client.get(path) if listing else client.post(f"{path}/{segment(str(acknowledge))}/acknowledge")
    if as_json:
        say_json(answer)
    elif not answer:
        say(Phrase("{entity} has no alerts.", entity=entity))
    else:
        for alert in answer if listing else [answer]:
            _say_alert(PublishedAlert.model_validate(alert))


def _say_alert(alert: PublishedAlert) -> None:
    say(f"{alert.raised_at.astimezone(BERLIN):%Y-%m-%d %H:%M}  {alert.kind}  {alert.id}")
    say("  " + alert.message)
    if seen := alert.acknowledgement:
        who = f" by {seen.by}" if seen.by else ""
        say(f"  acknowledged{who} on {seen.at.astimezone(BERLIN):%Y-%m-%d %H:%M}")
