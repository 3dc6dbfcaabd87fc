"""Arguments and options that several commands share."""

import datetime as dt
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from core.basics.errors import Refused
from solvwatch.basics.dates import parse_date

if TYPE_CHECKING:
    from solvwatch.api.client import Client

DEFAULT_URL = "http://127.0.0.1:8080"


def date_option(text: str) -> dt.date:
    try:
        return parse_date(text)
    except Refused as refusal:
        raise typer.BadParameter(str(refusal)) from None


def day_option(*names: str, help: str) -> Any:
    return typer.Option(*names, parser=date_option, metavar="YYYY-MM-DD", help=help)


Files = Annotated[
    list[Path],
    typer.Argument(metavar="FILE", readable=False, help="JSON Lines, CSV, xlsx and more, in any order."),
]
Date = Annotated[dt.date, day_option(help="The day of the close.")]
Entity = Annotated[
    str | None, typer.Option(metavar="ID", help="The reporting institution; needed if there are several.")
]
Output = Annotated[
    Path | None, typer.Option("--output", "-o", metavar="PATH", help="The file to write, or its folder.")
]
By = Annotated[str | None, typer.Option(metavar="NAME", help="Your name, where your token has none.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]
AllRows = Annotated[bool, typer.Option("--all-rows", help="Also show the form's rows that are 0.00.")]
Url = Annotated[
    str, typer.Option("--url", metavar="URL", envvar="SOLVWATCH_URL", help="The running monitor's address.")
]


def connect(url: str) -> "Client":
    from solvwatch.api.client import Client
    from solvwatch.settings import AccessSettings, from_environment, revealed

    return Client(url, revealed(from_environment(AccessSettings).api_token))
