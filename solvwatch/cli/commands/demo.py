from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from core.engine.result import Close
from solvwatch.cli.answers.results import COLOUR_OF, say_failed_tests
from solvwatch.cli.basics.output import euros, percent, say


class RegimeName(StrEnum):
    WUSOLVV = "wusolvv"
    SOLVV = "solvv"


def demo(
    regime: Annotated[
        RegimeName, typer.Option(help="wusolvv plays a cooperative, solvv a bank up to its § 7 notice.")
    ] = RegimeName.WUSOLVV,
    folder: Annotated[
        Path, typer.Option("--dir", metavar="DIR", help="Each run leaves its letters in a new folder here.")
    ] = Path("solvwatch-demo"),
    keep: Annotated[
        bool, typer.Option("--keep", help="Leave it running, and print the address of its page.")
    ] = False,
) -> None:
    """Play an example from the first trade to the notice.

    Starts the whole monitor on servers of its own and a simulated clock, and stops it again. Your webhook
    and mail settings are not used, so nothing is sent to anyone.
    """
    from solvwatch.demo.run import run_demo
    from solvwatch.demo.story import STORY_OF_REGIME

    run_demo(STORY_OF_REGIME[regime], folder, say, _say_close, keep)


def _say_close(close: Close) -> None:
    line = f"{close.date}  {close.status:<10} {percent(close.ratio_pct):>7}  "
    line += f"shortfall {euros(close.shortfall)}" if close.shortfall else f"surplus   {euros(close.surplus)}"
    say(line, COLOUR_OF[close.status])
    say_failed_tests(close.failed_tests)
