"""Which of a table's columns holds the book value."""

import re
from collections.abc import Mapping

from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.list_forms import LOANS_TAKEN, SAVINGS_BONDS, TERM_DEPOSITS, ListForm, words

_STILL_OWED = frozenset(
    words(
        "Offener Betrag, Betrag offen, Offen, Noch offen, OP-Betrag, OP-Saldo, Offener Saldo, Restbetrag, "
        "Rest, Restforderung, Offene Forderung, Restschuld, Rückstand, Mietrückstand, Open amount, "
        "Outstanding"
    )
)
_BOOKED = frozenset(
    words(
        "amount, Betrag, Saldo, Buchwert, Bilanzwert, Restbuchwert, Book value, Balance, "
        "Kontostand, Guthaben, Anlagebetrag, Anlagesumme, Kapital, Forderungsbetrag, Aktueller "
        "Saldo, Aktueller Buchwert, Endsaldo"
    )
)
_AT_PAR = frozenset(words("Nominal, Nominale, Nominalbetrag, Nominalwert, Nennwert, Nennbetrag"))
_OTHER_VALUES = _AT_PAR | frozenset(
    words(
        "Kurswert, Marktwert, Market value, Zeitwert, Depotwert, Verkehrswert, Anschaffungskosten, "
        "Einstandswert, Anschaffungswert, Kaufwert, Rechnungsbetrag, Sollbetrag, Ursprungsbetrag, "
        "Belegbetrag, Bruttobetrag, Bausparsumme, Rückzahlungsbetrag, Darlehensbetrag, Stück/Nominal, "
        "Nominal/Stück, Wert"
    )
)
_LEFT_OF_A_LOAN = frozenset(
    words(
        "Restschuld, Restkapital, Restvaluta, Darlehensstand, Darlehenssaldo, Aktuelle Restschuld, "
        "Restsaldo, Valutierung, Valutastand"
    )
)
_LIKE_AN_AMOUNT = re.compile("betrag|saldo|buchwert|bilanzwert|amount")
_ANOTHER_FIGURE = re.compile(
    "zins|vorjahr|vormonat|^vj|vj$|vortrag|anfang|mahn|gebuehr|zahl|ausgleich|skonto|steuer|ueberfaell|pastdue"
    "|unpaid|abschreib|wertbericht|ewb|differenz|^raten?betrag|tilgung"
)


def is_named(header: str) -> bool:
    name = folded(header)
    return name in _STILL_OWED or name in _BOOKED or name in _OTHER_VALUES


def without_preposition(header: str) -> str:
    return folded(re.sub(r"(?i)\b(per|zum|am)\s*$", "", header))


def is_balance_of_loan(header: str) -> bool:
    return without_preposition(header) in _LEFT_OF_A_LOAN | _BOOKED


def may_be(header: str, form: ListForm | None = None) -> bool:
    name = folded(header)
    if form is LOANS_TAKEN and without_preposition(header) in _LEFT_OF_A_LOAN:
        return True
    is_like = (
        _LIKE_AN_AMOUNT.search(name) and not _ANOTHER_FIGURE.search(name) and not re.search(r"[._]\w", header)
    )
    return is_named(header) or bool(is_like)


def contenders(headers: Mapping[int, str], form: ListForm | None) -> tuple[list[int], bool]:
    """The places of the columns that could be the amount, and whether that is beyond doubt."""
    names = {place: without_preposition(text) for place, text in headers.items()}

    def among(known: frozenset[str]) -> list[int]:
        return [place for place, name in names.items() if name in known]

    if form is LOANS_TAKEN and (left := among(_LEFT_OF_A_LOAN)):
        return left, len(left) == 1
    if owed := among(_STILL_OWED):
        # Arrears may be all that is owed, or a part of the balance beside them.
        owed += [place for place in among(_BOOKED) if names[place] != "betrag" or "rueck" in names[owed[0]]]
        return sorted(owed), len(owed) == 1
    others = among(_OTHER_VALUES)
    if rivals := [place for place in names if place not in others]:
        return rivals, len(rivals) == 1 and names[rivals[0]] in _BOOKED
    return others, form in (TERM_DEPOSITS, SAVINGS_BONDS) and len(others) == 1 and others == among(_AT_PAR)
