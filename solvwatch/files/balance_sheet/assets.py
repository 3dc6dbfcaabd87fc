"""What each item of the Formblatt is as a position. It names no debtor and no term, so these are assumed."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple

from core.basics.language import Phrase
from core.events.vocabulary import Kind, Sector
from solvwatch.files.balance_sheet.outline import Line, RowRefused
from solvwatch.files.tables.headers import folded

TENANTS, BANKS, OTHERS = (
    "Bilanz: Mieter",
    "Bilanz: Kreditinstitute",
    "Bilanz: andere Schuldner",
)
DEBTORS: dict[str, dict[str, Any]] = {
    TENANTS: {"sector": Sector.NATURAL_PERSON, "pool": True},
    BANKS: {"sector": Sector.INSTITUTION},
    OTHERS: {"sector": Sector.CORPORATE},
}
INTANGIBLE = re.compile("(^|/)immateriell")
UNCOVERED_LOSS = re.compile("gedeckte[rn]?fehlbetrag")

_UNBILLED = re.compile("(nicht|un|noch)(mitdenmietern)?(abgerechnete|abzurechnende)\\w*(betriebs|neben|heiz)")


class Treatment(NamedTuple):
    kind: Kind
    counterparty: str | None = None
    on_demand: bool | None = None
    assumption: Phrase | None = None


# The first that fits the end of "headings/label" counts.
_TREATMENTS = [
    (re.compile(f"(?:{words})[^/]*$"), treatment)
    for words, treatment in (
        ("forderungenausvermietung|/ausvermietung|mietforderungen", Treatment(Kind.RECEIVABLE, TENANTS, None,
            Phrase('claims from letting count as owed by many private tenants, and none as overdue'))),
        ("/(?!fluessige)[^/]*(festgeld|termingeld|sparbrief|bauspar)", Treatment(Kind.DEPOSIT, BANKS, False)),
        ("fluessigemittel[^/]*bauspar", Treatment(Kind.DEPOSIT, BANKS, False,
            Phrase('liquid funds are not shown apart from Bausparguthaben, so none count as on demand'))),
        ("guthabenbeikreditinstituten|bankguthaben|fluessigemittel", Treatment(Kind.DEPOSIT, BANKS, True,
            Phrase('liquid funds count as on demand at German banks; a term deposit among them weighs '
'more'))),
        ("/kasse(nbestand)?$", Treatment(Kind.CASH)),
        ("ausleihungen", Treatment(Kind.LOAN, OTHERS)),
        ("/forderungen(?!undsonstige)", Treatment(Kind.RECEIVABLE, OTHERS, None,
            Phrase('other claims count as owed by companies, and none as overdue'))),
        ("/(anteile|beteiligungen|genossenschaftsanteile|geschaeftsguthaben)", Treatment(Kind.EQUITY)),
        ("wertpapiere", Treatment(Kind.BOND, OTHERS, None,
            Phrase("securities count as companies' bonds in euros; a custody list gives their real "
'weights'))),
        ("sachanlagen(/.*)?", Treatment(Kind.PROPERTY)),
        ("(vorraete|zumverkauf)[^/]*(/.*)?|unfertigeleistungen", Treatment(Kind.INVENTORY)),
        ("rechnungsabgrenzung[^/]*(/.*)?", Treatment(Kind.PREPAID_EXPENSE)),
        ("anlagevermoegen/(grundstuecke|bauten|anlagenimbau)", Treatment(Kind.PROPERTY)),
    )
]  # fmt: skip
_OTHERWISE = Treatment(Kind.OTHER_ASSET)
_ALL_WEIGHTED = Treatment(
    Kind.INVENTORY,
    assumption=Phrase(
        "unfertige Leistungen weigh 100 %, since no line says how much is 'noch nicht abgerechnete "
        "Betriebskosten'"
    ),
)


def parts_of(line: Line) -> Iterator[tuple[str, Decimal, Treatment]]:
    """Unbilled service charges bear no credit risk, and stand within an item (JAbschlWUV § 2(2))."""
    label = folded(line.label)
    unbilled = sum((amount for words, amount in line.memos if _UNBILLED.search(words)), Decimal(0))
    if _UNBILLED.search(label):
        yield line.label, line.value, Treatment(Kind.UNBILLED_SERVICE_CHARGES)
    elif unbilled > line.value:
        raise RowRefused(
            line.row, Phrase("the unbilled service charges are more than the item that holds them")
        )
    elif unbilled:
        yield line.label, line.value - unbilled, _treatment(line)
        yield "noch nicht abgerechnete Betriebskosten", unbilled, Treatment(Kind.UNBILLED_SERVICE_CHARGES)
    else:
        yield line.label, line.value, _ALL_WEIGHTED if "unfertigeleistungen" in label else _treatment(line)


def _treatment(line: Line) -> Treatment:
    return next((treatment for words, treatment in _TREATMENTS if words.search(line.words)), _OTHERWISE)
