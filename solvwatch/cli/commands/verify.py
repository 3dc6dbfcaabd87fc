from collections import Counter
from typing import TYPE_CHECKING, Annotated

import typer

from core.engine.rules_version import RULES
from solvwatch.cli.basics.archives import DEFAULT_DATA_DIR, DataDir, archive_in
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.cli.basics.options import AsJson
from solvwatch.cli.basics.output import say, say_json

if TYPE_CHECKING:
    from streams.closing.verifying import OlderClose


def verify(
    data_dir: DataDir = DEFAULT_DATA_DIR,
    expect: Annotated[
        list[str] | None,
        typer.Option(metavar="HASH", help="A hash noted earlier, which must still be there."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Check the archive and recompute its closes.

    It checks the hash chains, and recomputes every sealed close from the archived events. For a close
    sealed under other rules it lists what the installed ones would change; that is no fault.

    It needs no server, changes nothing, and may run beside the monitor. Exit code 1 if it finds a fault.
    """
    from streams.closing import verifying

    with archive_in(data_dir) as archive:
        verdicts = verifying.verify(archive, expect or ())
    sound = not any(verdict.faults for verdict in verdicts)
    if as_json:
        say_json(
            {
                "sound": sound,
                "rules": RULES,
                "entities": [verdict.model_dump(mode="json") for verdict in verdicts],
            }
        )
    for verdict in () if as_json else verdicts:
        if verdict.faults:
            say(f"{verdict.entity}: NOT SOUND", "red")
        else:
            recomputed = verdict.closes - len(verdict.older_closes)
            say(
                f"{verdict.entity}: sound; {verdict.records} records, {recomputed} closes recomputed", "green"
            )
        for line in verdict.faults or [f"last hash {verdict.last_hash}"]:
            say(f"  {line}")
        _say_older(verdict.older_closes)
    raise typer.Exit(ExitCode.OK if sound else ExitCode.FAILED)


def _say_older(closes: "list[OlderClose]") -> None:
    for rules, count in sorted(Counter(close.rules for close in closes).items()):
        say(f"  {count} under rules {rules}: chain and inputs proved; solvwatch {rules} recomputes them")
    for close in closes:
        if close.would_change:
            say(f"  for information, rules {RULES} would change {close.date}, revision {close.revision}:")
        for each in close.would_change:
            say(f"    {each.field} from {each.before or 'unknown'} to {each.after or 'unknown'}")
