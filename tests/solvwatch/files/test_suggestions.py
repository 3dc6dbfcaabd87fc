"""What the names of accounts, banks and issuers suggest."""

from decimal import Decimal

import pytest

from solvwatch.bookkeeping.account_suggestions import suggestion_for
from solvwatch.bookkeeping.sector_suggestions import suggested_counterparty

DEBIT, CREDIT = Decimal(1), Decimal(-1)
ACCOUNTS = {
    ("property", DEBIT): "Grundstückskosten; Gebäudekosten; Grundstücke mit Wohnbauten; Anlagen im Bau; "
    "Bauvorbereitungskosten; Grundstuecke ohne Bauten; Kosten der Außenanlagen; Gebäude Wasserstraße 4",
    ("property", CREDIT): "Kumulierte Abschreibung Gebäude; Abschreibungen auf Wohnbauten; Kum. AfA Bauten",
    ("other_asset", DEBIT): "Betriebs- und Geschäftsausstattung; Technische Anlagen und Maschinen; "
    "Sonstige Vermögensgegenstände; Geleistete Anzahlungen",
    ("unbilled_service_charges", DEBIT): "Unfertige Leistungen; Noch nicht abgerechnete Betriebskosten",
    ("inventory", DEBIT): "Heizmaterial; Andere Vorräte; Zum Verkauf bestimmte Grundstücke",
    ("receivable", DEBIT): "Mietforderungen; Forderungen aus Vermietung; Zinsforderungen; Vorsteuer; "
    "Forderungen aus Verkauf von Grundstücken; Forderungen an Versicherungen",
    ("receivable", CREDIT): "Einzelwertberichtigung; Wertberichtigung auf Mietforderungen",
    ("deposit", DEBIT): "Girokonto; Sparkasse Musterstadt; Festgeld DKB; Bausparguthaben; Sparbriefe; "
    "Guthaben bei Kreditinstituten; Mietenkonto Aareal Bank",
    ("cash", DEBIT): "Kasse; Kassenbestand; Portokasse",
    ("bond", DEBIT): "Wertpapiere des Anlagevermögens; Bundesanleihen",
    ("equity", DEBIT): "Beteiligungen; Geschäftsanteile an der Volksbank",
    ("prepaid_expense", DEBIT): "Geldbeschaffungskosten; Aktive Rechnungsabgrenzung",
    ("liability", CREDIT): "Spareinlagen; Sparbriefe; Objektfinanzierung; Erhaltene Anzahlungen; "
    "Verbindlichkeiten aus Vermietung; Darlehen Sparkasse; Anzahlungen auf unfertige Leistungen",
    ("ignore", DEBIT): "Abschreibungen auf Wohnbauten; Zinsen auf Spareinlagen; Betriebskosten; Grundsteuer; "
    "Abschreibungen auf Mietforderungen; Instandhaltung Gebäude; Gebäudeversicherung; Löhne und Gehälter; "
    "Zinsaufwand Darlehen; Bankgebühren; Bestandsverminderung unfertige Leistungen; Kfz-Kosten; "
    "Fahrzeugkosten; Kosten des Geldverkehrs; Erbbauzinsen; Depotkosten Wertpapiere; Müllabfuhr",
    ("ignore", CREDIT): "Sollmieten; Zinserträge Festgeld; Erträge aus Wertpapieren; Geschäftsguthaben; "
    "Bauerneuerungsrücklage; Pensionsrückstellungen; Erlöse aus Grundstücksverkauf; Garagenmieten",
    (None, DEBIT): "Verrechnung; Konto 17; Sonstiges",
}


@pytest.mark.parametrize(("expected", "balance"), ACCOUNTS)
def test_an_accounts_name_and_side_suggest_its_kind(expected, balance):
    def kind(name):
        found = suggestion_for(name, balance)
        return found["kind"] if isinstance(found, dict) else found

    names = ACCOUNTS[expected, balance].split("; ")
    assert {name: kind(name) for name in names} == dict.fromkeys(names, expected)


def test_a_term_deposit_is_not_on_demand_and_names_its_bank():
    assert suggestion_for("Festgeld DKB", DEBIT) == {
        "kind": "deposit",
        "on_demand": False,
        "counterparty": "dkb",
    }


@pytest.mark.parametrize(
    ("name", "sector"),
    [
        ("Stadtsparkasse München", "institution"),
        ("Bundesrepublik Deutschland", "central_government"),
        ("Land Hessen", "regional_government"),
        ("Landesbank Hessen-Thüringen", "institution"),
        ("Siemens AG", "corporate"),
        ("mieter", "natural_person"),
        ("XY 17", None),
    ],
)
def test_a_name_suggests_a_sector(name, sector):
    assert suggested_counterparty(name, suggested_only=False).sector == sector
