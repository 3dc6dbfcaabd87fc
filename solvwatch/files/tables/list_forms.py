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
    LENDER = auto()
    PAYMENT = auto()
    ANNUITY = auto()
    """It may be one payment, or the year's sum."""
    RHYTHM = auto()
    FIXED_RATE = auto()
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
NEXT_PAYMENT = (
    "Nächste Fälligkeit, Nächste Rate, Nächste Rate am, Nächste Zahlung, Nächste Zahlung am, "
    "Nächste Leistung, Nächste Annuität, Nächster Tilgungstermin, Nächster Ratentermin, "
    "Nächster Zahlungstermin, Nächster Termin, Nächster Leistungstermin, Nächste Ratenfälligkeit, "
    "Fälligkeit nächste Rate, Nächste Fälligkeit am, Nächste Rate fällig, Nächste Rate fällig am"
)
MONTHLY_RENT = words(
    "Monatsmiete, Monatsmieten, Monatliche Miete, Miete monatlich, Miete pro Monat, Miete je Monat, "
    "Sollmiete, Sollmieten, Monatliche Sollmiete, Miete, Mieten"
)
RHYTHM = (
    "Zahlungsweise, Zahlweise, Turnus, Zahlungsturnus, Ratenturnus, Rhythmus, Zahlungsrhythmus, Intervall, "
    "Zahlungsintervall, Turnus in Monaten, Turnus Monate, Raten pro Jahr, Raten p.a., Zahlungen pro Jahr"
)
_LENDER = "Darlehensgeber, Darlehensgeberin, Kreditgeber, Gläubiger, Gläubigerin, Geldgeber"
_PAYMENT = (
    "Rate, Ratenbetrag, Ratenhöhe, Leistungsrate, Darlehensrate, Annuitätenrate, Annuitätsrate, "
    "Rate je Termin, Rate inkl. Zinsen, Rate (Zins und Tilgung), "
    "Annuität je Rate, Monatsrate, Monatliche Rate, Rate monatlich, Rate mtl., Mtl. Rate, Quartalsrate, "
    "Vierteljahresrate, Halbjahresrate"
)
_ANNUITY = (
    "Annuität, Jahresannuität, Annuität p.a., Annuität jährlich, Jährliche Annuität, Annuität pro Jahr, "
    "Annuität monatlich, Monatliche Annuität, Annuität mtl., Leistung, Jahresleistung, Leistung p.a., "
    "Kapitaldienst, Kapitaldienst p.a., Jahresrate, Rate p.a."
)
_BOND_NUMBER = "Sparbrief-Nr, Sparbriefnummer, Sparbrief, Sparbriefkonto, Urkunden-Nr, Urkunde, Brief-Nr"
_HOLDER = (
    "Sparer, Sparerin, Sparer-Nr, Inhaber, Inhaberin, Kontoinhaber, Anleger, Mitglied, Mitglieds-Nr, "
    "Mitgliedsnummer, Mitgl-Nr, Kunde, Kunden-Nr, Kundennummer, Name, Nachname, Vorname, Gläubiger"
)
_LAST_DAY = f"Laufzeitende, Endfälligkeit, Vertragsende, Rückzahlung am, {_END}, Fälligkeit, Fällig am"
LOANS_TAKEN = ListForm(
    "loans_taken",
    Phrase("loans taken"),
    ("liability",),
    re.compile("aufgenommenedarlehen|darlehensverbindlichk|(darlehens|kredit)spiegel|objektfinanzierung"),
    frozenset(words(_LENDER)),
    _headers(
        (Role.LENDER, f"{_LENDER}, {_BANK}, Institut"),
        (
            Role.KEY,
            "Darlehens-Nr, Darlehensnummer, Darl-Nr, Darlehenskonto, Kredit-Nr, Kreditnummer, Kennung",
        ),
        (Role.KEY, f"{_ACCOUNT}, Vertrag, Vertrags-Nr, Vertragsnummer, IBAN, Darlehen"),
        (Role.PAYMENT, _PAYMENT),
        (Role.ANNUITY, _ANNUITY),
        (Role.RHYTHM, RHYTHM),
        ("instalment.next_date", NEXT_PAYMENT),
        ("maturity_date", f"Darlehensende, Tilgungsende, {_LAST_DAY}"),
        ("final_amount", "Schlussrate, Restbetrag, Schlusszahlung, Ballonrate, Restschuld bei Laufzeitende"),
        ("final_amount", "Restbetrag bei Laufzeitende, Restschuld am Laufzeitende, Restbetrag am Ende"),
        ("start_date", "Auszahlung am, Auszahlungsdatum, Vertragsbeginn, Aufnahmedatum"),
        (Role.PRODUCT, "Art, Typ, Darlehensart, Tilgungsart, Kreditart"),
        (Role.TERM, "Laufzeit, Laufzeit Jahre, Laufzeit in Jahren, Laufzeit Monate, Laufzeit in Monaten"),
        (Role.LEFT_OUT, "Valuta, Auszahlung, Restlaufzeit, Grundschuld, Sicherheit, Bürgschaft, Land"),
    ),
)
SAVINGS_BONDS = ListForm(
    "savings_bonds",
    Phrase("Sparbriefe"),
    ("liability", "deposit"),
    re.compile("sparbrief"),
    frozenset(words(f"{_BOND_NUMBER}, Sparer, Sparer-Nr")),
    _headers(
        (Role.KEY, f"{_BOND_NUMBER}, {_ACCOUNT}, Vertrag, Vertrags-Nr, Vertragsnummer, Kennung"),
        (Role.PERSON, f"{_HOLDER}, Anschrift, Adresse, Straße, Geburtsdatum, IBAN, Bezeichnung"),
        ("start_date", "Ausgabe, Ausgabedatum, Ausgabetag, Ausgegeben am, Anlagedatum, Valuta, Laufzeit von"),
        ("maturity_date", _LAST_DAY),
        (Role.LEFT_OUT, f"Art, Typ, Produkt, Sparbriefart, Restlaufzeit, Freistellungsauftrag, {RHYTHM}"),
        (Role.TERM, "Laufzeit, Laufzeit Jahre, Laufzeit in Jahren, Laufzeit Monate, Laufzeit in Monaten"),
    ),
)
DEBTS = (LOANS_TAKEN, SAVINGS_BONDS)
_HOLDINGS = (OPEN_ITEMS, CUSTODY, TERM_DEPOSITS)
FORMS = (*_HOLDINGS, *DEBTS)
_DEBTORS = frozenset(words("counterparty, Gegenpartei, Kontrahent, Schuldner, Emittent, Darlehensnehmer"))
_VOUCHERS = frozenset(words(_VOUCHER))
_DUE_DATES = frozenset(words(f"{_DUE}, Fällig am, Fälligkeit, Fälligkeitsdatum"))
_LEDGER_TITLE = re.compile("summenundsalden|^susa|rohbilanz")


def _debts_shown(lines: list[str], names: set[str], knows_bank: bool) -> ListForm | None:
    """A table that names a debtor, or gives each row an id and a kind, says itself what it holds."""

    def has(text: str) -> bool:
        return not names.isdisjoint(words(text))

    if names & _DEBTORS or has(_SECURITY) or (has("id, Kennung") and has("kind, Art")):
        return None
    has_bank, is_paid_off = has(f"{_BANK}, Institut, Anbieter"), has(f"{_PAYMENT}, {_ANNUITY}")
    is_titled = any(map(SAVINGS_BONDS.title.search, lines))
    if not has_bank and not is_paid_off and (is_titled or names & SAVINGS_BONDS.telling):
        is_shown = names & SAVINGS_BONDS.telling or (names - {"name"}) & set(words(_HOLDER))
        return SAVINGS_BONDS if is_shown or not knows_bank else None
    is_loan = has_bank and is_paid_off and has(f"Restschuld, Darlehens-Nr, Darlehensnummer, {_ANNUITY}")
    if is_loan or names & LOANS_TAKEN.telling or (is_paid_off and any(map(LOANS_TAKEN.title.search, lines))):
        return LOANS_TAKEN
    return None


def form_of(title: Iterable[str], headers: Iterable[str], knows_bank: bool = False) -> ListForm | None:
    """By the columns, or else by the title. `knows_bank` if the mapping file may give the rows a debtor."""
    lines, names = [folded(line) for line in title], {folded(header) for header in headers}
    if any(map(_LEDGER_TITLE.search, lines)):
        return None
    if debts := _debts_shown(lines, names, knows_bank):
        return debts
    by_title = next((form for form in _HOLDINGS if any(map(form.title.search, lines))), None)
    by_title = TERM_DEPOSITS if is_term(*lines) else by_title
    by_columns = next((form for form in _HOLDINGS if form.telling & names), None)
    if not by_columns and names & _VOUCHERS and names & _DUE_DATES:
        by_columns = OPEN_ITEMS
    # Every list may name a bank or a rate.
    return by_title or by_columns if by_columns is TERM_DEPOSITS else by_columns or by_title


def form_for(kind: str) -> ListForm | None:
    """The list that rows of one kind are, where they have no ids."""
    is_told = kind not in ("loan", "liability")
    return next((form for form in _HOLDINGS if kind in form.kinds and is_told), None)
