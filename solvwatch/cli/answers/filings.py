"""In plain words, whether each authority has a letter."""

from alerts.basics.messages import Filed, Filing
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.cli.basics.output import say

WAYS = {"post": Phrase("by post"), "portal": Phrase("through the portal")}


def say_filings(filed: Filed) -> None:
    for name, filing in (("BaFin", filed.bafin), ("Bundesbank", filed.bundesbank)):
        if filing is None:
            say("  " + Phrase("{name}: NOT FILED, no record shows that it has the letter", name=name), "red")
        else:
            say("  " + _filed(name, filing))


def _filed(name: str, filing: Filing) -> Phrase:
    return Phrase(
        "{name}: has the letter, filed {at:%Y-%m-%d %H:%M} ({how})",
        name=name,
        at=filing.at.astimezone(BERLIN),
        how=Phrase.joined(", ", filter(None, (WAYS.get(filing.how, filing.how), filing.by))),
    )
