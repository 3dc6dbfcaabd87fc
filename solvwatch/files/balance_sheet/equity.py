"""Own funds from a cooperative's equity lines, KWG § 51a(6) and (7)."""

import re
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal

from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.balance_sheet.assets import INTANGIBLE, UNCOVERED_LOSS
from solvwatch.files.balance_sheet.outline import Line
from solvwatch.files.tables.totals import in_german

_SHARES = re.compile("geschaeftsguthaben|gezeichneteskapital|geschaeftsanteile")
_DEPARTING = re.compile("ausgeschieden|ausscheidend|gekuendigt")
_RESULT = re.compile(
    "/(bilanz|jahres|gewinnvortrag|verlustvortrag|ergebnisvortrag|einstellung|entnahme|zuweisung|zufuehrung)"
)
_RESERVES = re.compile("ruecklage(?!anteil)")


def own_funds(
    assets: Sequence[Line], equity: Sequence[Line]
) -> tuple[dict[str, Decimal] | None, list[Phrase]]:
    """The event's amounts, and what the user should know of them. None where the lines do not tell."""
    if not any(_SHARES.search(line.words) for line in equity):
        return None, [
            Phrase(
                "the equity is not broken down into Geschäftsguthaben and reserves, so it gives no own funds"
            )
        ]
    amounts = defaultdict(Decimal, member_capital=Decimal(0), reserves=Decimal(0))
    result, notes = Decimal(0), []
    for line in equity:
        if UNCOVERED_LOSS.search(line.words):
            continue
        if _RESULT.search(line.words):
            result += line.value
        elif _SHARES.search(line.words):
            amounts["member_capital"] += line.value
            named = sum((amount for words, amount in line.memos if _DEPARTING.search(words)), Decimal(0))
            amounts["departing_members"] += line.value if _DEPARTING.search(line.words) else named
        elif _RESERVES.search(line.words) and not re.search("sonderposten|steuer", line.words):
            amounts["reserves"] += line.value
        elif line.value < 0:
            result += line.value
        else:
            notes.append(
                Phrase(
                    "the equity line {label} is not known, and does not count as own funds",
                    label=quoted(line.label),
                )
            )
    if result > 0:
        notes.append(
            Phrase(
                "the profit of {result} counts only once its allocation is resolved; then state it "
                "as allocated_profit",
                result=in_german(result),
            )
        )
    if not any(_DEPARTING.search(line.words) for line in equity) and not amounts["departing_members"]:
        notes.append(Phrase("no line shows the shares of departing members, so none are deducted"))
    amounts["balance_sheet_loss"] = max(-result, Decimal(0))
    amounts["intangibles"] = sum((line.value for line in assets if INTANGIBLE.search(line.words)), Decimal(0))
    return amounts, notes
