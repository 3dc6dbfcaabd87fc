import datetime as dt
from typing import Annotated

import typer

from alerts.basics.authority import Authority
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, By, Entity, Url, connect, day_option
from solvwatch.cli.basics.output import say, say_json


def duties(
    *,
    filed: Annotated[
        str | None, typer.Option(metavar="ID", help="Record this duty as filed, such as lv-2026-03-31.")
    ] = None,
    how: Annotated[
        str | None,
        typer.Option(metavar="TEXT", help="portal, post, your own words, or not_owed for a KWG draft."),
    ] = None,
    on: Annotated[dt.date | None, day_option(help="The day it was sent, if not today.")] = None,
    revision: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="The revision filed; by default the latest.")
    ] = None,
    take_back: Annotated[
        str | None, typer.Option(metavar="ID", help="Take back this duty's record, if it was a slip.")
    ] = None,
    reason: Annotated[str | None, typer.Option(metavar="TEXT", help="Why it is taken back.")] = None,
    authority: Annotated[Authority | None, typer.Option(help="Only this one of a notice's two.")] = None,
    by: By = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """List the reports and notices that are due or filed, or record a filing."""
    from alerts.basics.duties import Duty
    from solvwatch.cli.answers.duties import say_duty

    who = {"authority": authority, "by": by}
    is_filing, is_undoing = any((filed, how, on, revision)), any((take_back, reason))
    if filed and how and not is_undoing:
        body = {"how": how, "on": on and on.isoformat(), "revision": revision}
        answer = connect(url).about(entity).post_json(f"/duties/{segment(filed)}/filed", who | body)
    elif take_back and reason and not is_filing:
        route = f"/duties/{segment(take_back)}/unfiled"
        answer = connect(url).about(entity).post_json(route, who | {"reason": reason})
    elif is_filing or is_undoing or authority or by:
        raise Refused(Phrase("give either --filed with --how, or --take-back with --reason"))
    else:
        answer = connect(url).about(entity).get("/duties")
    if as_json:
        say_json(answer)
    elif not answer:
        say(Phrase("Nothing is due, and nothing was filed."))
    else:
        for each in answer if isinstance(answer, list) else [answer]:
            say_duty(Duty.model_validate(each))
