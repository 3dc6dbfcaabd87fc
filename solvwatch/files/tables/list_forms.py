"""The lists that a cooperative keeps beside its ledger, and the headers that they have."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from core.basics.language import Phrase
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.terms import is_term


class Role(Enum):
    """What a column is used for."""

    FIELD = auto()
    AMOUNT = auto()
    """It may be the amount; `amounts.py` decides."""
    KEY = auto()
    """Part of the id that a list's row is given."""
    PRODUCT = auto()
    """The bank's word for it, which may be a kind."""
    TERM = auto()
    DAYS_OVERDUE = auto()
    SIDE = auto()
    DEBIT = auto()
    CREDIT = auto()
    PERSON = auto()
    LEFT_OUT = auto()
    IGNORED = auto()
    UNCLEAR = auto()


class ListForm(NamedTuple):
    name: str
    described: str
    kinds: tuple[str, ...]
    title: re.Pattern[str]
    telling: frozenset[str]
    """Headers that show the form."""
    headers: dict[str, str | Role]
    """A field or a role for each. Of two headers for one field, the earlier counts."""


def words(text: str) -> list[str]:
    return [folded(word) for word in text.split(",")]


def _headers(*entries: tuple[str | Role, str]) -> dict[str, str | Role]:
    shared: tuple[tuple[str | Role, str], ...] = (
        ("details", "Sachkonto, Sachkonto-Nr, Fibu-Konto, Hauptbuchkonto, Bilanzkonto, Sammelkonto"),
        (Role.LEFT_OUT, "Nr, Lfd Nr, Pos"),
    )
    return {word: meaning for meaning, text in (*shared, *entries) for word in words(text)}


_BANK = "Bank, Kreditinstitut, Bankname, Name der Bank, Geldinstitut, Bankverbindung, Bausparkasse"
_ACCOUNT = "Konto, Konto-Nr, Kontonummer, Kto, Kto-Nr, Nummer, Account, Account No, Account Number"
_END = "Fällig, Enddatum, Ende, Ablauf, Ablaufdatum, Laufzeit bis, bis, Endfällig, Endfällig am, Maturity"
_TENANT = (
    "Mieter-Nr, Mieternummer, Mieterkonto, Mitglieds-Nr, Mitgliedsnummer, Debitor-Nr, Debitoren-Nr, "
    "Debitorennummer, Debitorenkonto, Personenkonto, Mietvertrag, Mietvertrags-Nr, Mietvertragsnummer, MV-Nr"
)
_VOUCHER = (
    "Beleg, Beleg-Nr, Belegnummer, Belegfeld 1, OP-Nr, OP-Nummer, Rechnung, Rechnungs-Nr, "
    "Rechnungsnummer, Re-Nr"
)
_DUE = "Fällig, Fällig seit, Fälligkeitstag, Nettofälligkeit, Zahlbar bis, Due, Due date"
_SECURITY = "ISIN, ISIN/WKN, WKN/ISIN, WKN, Wertpapierkennnummer, Kennnummer, WP-Nr"

OPEN_ITEMS = ListForm(
    "open_items",
    Phrase("open items"),
    ("receivable", "loan", "liability"),
    re.compile("offenen?posten|^op(os)?liste|^opos|mietrueckst|rueckstandsliste|mahnliste|openitems"),
    frozenset(words(f"{_TENANT}, Mieter, Mietername, Debitor, Mahnstufe, Offener Betrag, OP-Betrag, OP-Nr")),
    _headers(
        (Role.KEY, f"{_TENANT}, {_VOUCHER}, {_ACCOUNT}, Kunden-Nr, Kundennummer, Vertrag, Vertrags-Nr"),
        (Role.PERSON, "Name, Mieter, Mietername, Name des Mieters, Nachname, Vorname, Debitor, Kunde"),
        (Role.PERSON, "Bezeichnung, Kontobezeichnung, Firma, Schuldner, Geschäftspartner, Mitglied, Nutzer"),
        ("maturity_date", _DUE),
        ("past_due_since", "Rückstand seit, Offen seit, Verzug seit, seit"),
        (
            Role.DAYS_OVERDUE,
            "Tage überfällig, Überfällig Tage, Überfällig in Tagen, Verzugstage, Tage Verzug",
        ),
        (Role.PRODUCT, "Art, Typ"),
        (Role.SIDE, "S/H, Soll/Haben, S/H-Kennzeichen, SH-Kz"),
        (Role.DEBIT, "Soll, Betrag Soll, Saldo Soll, Forderung"),
        (Role.CREDIT, "Haben, Betrag Haben, Saldo Haben, Guthaben"),
    ),
)
CUSTODY = ListForm(
    "custody",
    Phrase("securities"),
    ("bond", "covered_bond", "fund_share", "equity"),
    re.compile("depot|wertpapier(bestand|liste|uebersicht|aufstellung)|^wertpapiere|custody"),
    frozenset(words(_SECURITY)),
    _headers(
        ("instrument", _SECURITY),
        ("counterparty", "Emittentin, Emittentenname, Aussteller, Issuer"),
        (
            "name",
            "Wertpapier, Wertpapierbezeichnung, Wertpapiername, Gattungsbezeichnung, Titel, Gattung",
        ),
        ("maturity_date", _END),
        (Role.KEY, f"Depot, Depot-Nr, Depotnummer, Depotbank, Verwahrstelle, {_BANK}, {_ACCOUNT}"),
        (Role.PRODUCT, "Typ, Wertpapierart, WP-Art, Wertpapiertyp, Anlageklasse, Anlageart, Produkt"),
        (Role.TERM, "Laufzeit"),
    ),
)
TERM_DEPOSITS = ListForm(
    "term_deposits",
    Phrase("accounts at banks"),
    ("deposit", "loan", "liability"),
    re.compile("geldanlage|tagesgeld|bankguthaben|bankkonten"),
    frozenset(words(f"{_BANK}, Anlagebetrag, Kündigungsfrist, Zinssatz, Laufzeit")),
    _headers(
        ("counterparty", f"{_BANK}, Institut, Anlageinstitut, Kontoführendes Institut, Anbieter"),
        (Role.KEY, f"{_ACCOUNT}, IBAN, Unterkonto, Vertrag, Vertrags-Nr, Vertragsnummer, Anlage-Nr"),
        (
            Role.KEY,
            "Referenz, Geschäfts-Nr, Bauspar-Nr, Festgeld-Nr, Festgeldkonto, Konto-Nr/IBAN, Konto/IBAN",
        ),
        ("start_date", "Anlagebeginn, Laufzeit von, von, Start, Valuta, Wertstellung, Anlagedatum"),
        ("start_date", "Angelegt am, Vertragsbeginn"),
        ("maturity_date", f"{_END}, Anlageende, Vertragsende, Rückzahlung am"),
        (Role.PRODUCT, "Typ, Produkt, Anlage, Anlageart, Anlageform, Kontoart"),
        (
            Role.TERM,
            "Laufzeit, Laufzeit Monate, Laufzeit in Monaten, Laufzeit Tage, Laufzeit in Tagen",
        ),
        (Role.TERM, "Laufzeit Jahre, Laufzeit in Jahren, Anlagedauer"),
    ),
)
FORMS = (OPEN_ITEMS, CUSTODY, TERM_DEPOSITS)
_VOUCHERS = frozenset(words(_VOUCHER))
_DUE_DATES = frozenset(words(f"{_DUE}, Fällig am, Fälligkeit, Fälligkeitsdatum"))
_LEDGER_TITLE = re.compile("summenundsalden|^susa|rohbilanz")


def form_of(title: Iterable[str], headers: Iterable[str]) -> ListForm | None:
    """By the columns, or else by the title."""
    lines, names = [folded(line) for line in title], {folded(header) for header in headers}
    if any(map(_LEDGER_TITLE.search, lines)):
        return None
    by_title = next((form for form in FORMS if any(map(form.title.search, lines))), None)
    by_title = TERM_DEPOSITS if is_term(*lines) else by_title
    by_columns = next((form for form in FORMS if form.telling & names), None)
    if not by_columns and names & _VOUCHERS and names & _DUE_DATES:
        by_columns = OPEN_ITEMS
    # Every list may name a bank or a rate.
    return by_title or by_columns if by_columns is TERM_DEPOSITS else by_columns or by_title


def form_for(kind: str) -> ListForm | None:
    """The list that rows of one kind are, where they have no ids."""
    return next((form for form in FORMS if kind in form.kinds and kind not in ("loan", "liability")), None)
