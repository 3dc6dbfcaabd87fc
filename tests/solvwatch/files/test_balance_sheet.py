"""One invented balance sheet, as accountants print it. The expected figures are worked by hand."""

import datetime as dt
from decimal import Decimal

import openpyxl
import pytest

from core.basics.errors import Refused
from solvwatch import ReadOptions, assess
from solvwatch.files.reading.events import Reading

YEAR_END = dt.date(2025, 12, 31)

ASSETS = """A. Anlagevermögen;;;
I. Immaterielle Vermögensgegenstände;;;
1. entgeltlich erworbene Konzessionen;30.000,00;;1,00
2. geleistete Anzahlungen;10.000,00;40.000,00;1,00
II. Sachanlagen;;;
1. Grundstücke und grundstücksgleiche;;;
Rechte mit Wohnbauten;90.000.000,00;;1,00
2. geleistete Anzahlungen;1.000.000,00;91.000.000,00;1,00
III. Finanzanlagen;;;
1. Beteiligungen;100.000,00;;1,00
2. Wertpapiere des Anlagevermögens;2.000.000,00;2.100.000,00;1,00
Anlagevermögen insgesamt;;93.140.000,00;1,00
B. Umlaufvermögen;;;
I. Zum Verkauf bestimmte Grundstücke und andere Vorräte;;;
1. unfertige Leistungen;4.000.000,00;;1,00
davon noch nicht abgerechnete Betriebskosten;(3.500.000,00);;
2. geleistete Anzahlungen;-;4.000.000,00;1,00
II. Forderungen und sonstige Vermögensgegenstände;;;
1. Forderungen aus Vermietung;400.000,00;;1,00
2. sonstige Vermögensgegenstände;60.000,00;460.000,00;1,00
III. Flüssige Mittel und Bausparguthaben;;;
1. Kassenbestand, Guthaben bei Kreditinstituten;5.000.000,00;;1,00
2. Bausparguthaben;300.000,00;5.300.000,00;1,00
C. Rechnungsabgrenzungsposten;;100.000,00;1,00
Bilanzsumme;;103.000.000,00;1,00"""
LIABILITIES = """A. Eigenkapital;;;
I. Geschäftsguthaben;;;
1. der mit Ablauf des Geschäftsjahres;;;
ausgeschiedenen Mitglieder;100.000,00;;1,00
2. der verbleibenden Mitglieder;3.000.000,00;;1,00
3. aus gekündigten Geschäftsanteilen;20.000,00;3.120.000,00;1,00
Rückständige fällige Einzahlungen auf Geschäftsanteile: 5.000,00;;;
II. Ergebnisrücklagen;;;
1. gesetzliche Rücklage;2.000.000,00;;1,00
davon aus Jahresüberschuss eingestellt;50.000,00;;
2. andere Ergebnisrücklagen;7.000.000,00;9.000.000,00;1,00
III. Bilanzverlust;;;
1. Jahresfehlbetrag;170.000,00;;1,00
2. Entnahmen aus Ergebnisrücklagen;50.000,00;120.000,00;1,00
Eigenkapital insgesamt;;12.000.000,00;1,00
B. Rückstellungen;;1.000.000,00;1,00
C. Verbindlichkeiten;;;
1. Verbindlichkeiten gegenüber Kreditinstituten;50.000.000,00;;1,00
2. Spareinlagen;40.000.000,00;90.000.000,00;1,00
Bilanzsumme;;103.000.000,00;1,00"""
HEADER = "Geschäftsjahr EUR;;Vorjahr EUR"
SHEET = f"Bilanz zum 31. Dezember 2025\nAktivseite;{HEADER}\n{ASSETS}\nPassivseite;{HEADER}\n{LIABILITIES}\n"

# 3,120,000 − 120,000 departing + 9,000,000 − 120,000 loss − 40,000 intangibles
OWN_FUNDS = Decimal("11840000.00")
# 8 % × (91,000,000 + 2,100,000 + 500,000 + 75 % × 400,000 + 60,000 + 20 % × 5,000,000 + 300,000 + 100,000)
CREDIT = Decimal("7628800.00")


def saved(tmp_path, text):
    file = tmp_path / "bilanz.csv"
    file.write_text(text, "cp1252")
    return file


def figures(file, date=YEAR_END):
    result = assess(file, date=date, entity="eg")
    return result.own_funds, result.components.credit


def side_by_side():
    left, right = ASSETS.splitlines(), LIABILITIES.splitlines()
    right += [";;;"] * (len(left) - len(right))
    rows = [f"Aktiva;{HEADER};Passiva;{HEADER}", *map(";".join, zip(left, right, strict=True))]
    return "Bilanz zum 31.12.2025\n" + "\n".join(rows)


def last_year_first():
    rows = [row.split(";") for row in SHEET.replace(HEADER, "31.12.2025;;31.12.2024").splitlines()[1:]]
    return "\n".join(";".join([label, earlier, *now]) for label, *now, earlier in rows)


def numbers_in_their_own_column():
    def split(row):
        number, _, rest = row.partition(". ")
        return f"{number}.;{rest}" if len(number) < 4 else f";{row}"

    return "\n".join(map(split, SHEET.splitlines()))


@pytest.mark.parametrize(
    "text",
    [
        SHEET,
        side_by_side(),
        last_year_first(),
        numbers_in_their_own_column(),
        SHEET.replace("Aktivseite", "A K T I V A").replace("Bilanzsumme", ""),
        SHEET.replace(
            "B. Umlauf", f"Übertrag;;93.140.000,00;1,00\nMuster eG;;;Seite 2\nAktivseite;{HEADER}\nB. Umlauf"
        ),
        SHEET.replace("Vorjahr EUR", "Vorjahr TEUR"),
        SHEET.replace("Vorjahr EUR", "Vorjahr EUR;Bemerkung").replace(";1,00", ";1,00;geprüft"),
        SHEET.replace(";170.000,00", ";-170.000,00").replace(";120.000,00", ";-120.000,00"),
        SHEET.replace("II. Sachanlagen;;", "II. Sachanlagen;;91.000.000,00"),
    ],
    ids=lambda text: "",
)
def test_layouts(tmp_path, text):
    assert figures(saved(tmp_path, text)) == (OWN_FUNDS, CREDIT)


def test_a_workbook_with_a_sheet_for_each_side(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "GuV"
    book.active.append(["Umsatzerlöse", 5])
    for name, text in (("Aktiva", ASSETS), ("Passiva", LIABILITIES)):
        sheet = book.create_sheet(name)
        sheet.append([None, YEAR_END, None, dt.date(2024, 12, 31)])
        for row in text.splitlines():
            label, *cells = row.split(";")
            numbers = (float(c.replace(".", "").replace(",", ".")) if c[-1:].isdigit() else c for c in cells)
            sheet.append([label, *numbers])
    book.save(tmp_path / "bilanz.xlsx")
    assert figures(tmp_path / "bilanz.xlsx") == (OWN_FUNDS, CREDIT)


def test_the_short_form_in_thousands_takes_the_cautious_weights(tmp_path):
    text = """Bilanz zum 31.12.2025
Aktiva;TEUR
Anlagevermögen;
Sachanlagen;900
Umlaufvermögen;
Zum Verkauf bestimmte Grundstücke und andere Vorräte;40
Forderungen und sonstige Vermögensgegenstände;10
Flüssige Mittel und Bausparguthaben;50
Passiva;TEUR
Eigenkapital;
Geschäftsguthaben;30
Ergebnisrücklagen;70
Bilanzgewinn;5
Verbindlichkeiten;896
"""
    assert figures(saved(tmp_path, text)) == (100_000, 80_000)


def test_a_guarantee_below_the_line_counts(tmp_path):
    text = SHEET + "Verbindlichkeiten aus Bürgschaften;;1.000.000,00;1,00\n"
    assert figures(saved(tmp_path, text)) == (OWN_FUNDS, CREDIT + 80_000)


@pytest.mark.parametrize("title", ["Bilanz zum 30.06.2025", "Vorläufige Bilanz zum 31.12.2025"])
def test_only_an_adopted_year_end_gives_own_funds(tmp_path, title):
    text = SHEET.replace("Bilanz zum 31. Dezember 2025", title)
    assert figures(saved(tmp_path, text)) == (None, CREDIT)


def test_assumptions_are_named(tmp_path):
    reading = Reading([saved(tmp_path, SHEET)], ReadOptions(entity="eg"))
    list(reading)
    notes = " ".join(map(str, reading.notes))
    assert all(word in notes for word in ("on demand", "private tenants", "securities", "adopted"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1. Beteiligungen;100.000,00;;1,00\n", "", "2.100.000,00, but its lines add up to 2.000.000,00"),
        ("B. Rückstellungen;;1.000.000,00;1,00\n", "", "Bilanzsumme.*102.000.000,00"),
        (";90.000.000,00;;", ";9O.000.000,00;;", "row 9: .* is not a number"),
        (HEADER, "EUR;EUR;EUR", "do not tell the years apart"),
        ("Bilanz zum 31. Dezember 2025\n", "", "give --at"),
        (f"Passivseite;{HEADER}\n{LIABILITIES}", "", "has no Passivseite"),
        ("(3.500.000,00)", "4.500.000,00", "more than the item"),
    ],
)
def test_slips_are_refused(tmp_path, old, new, cause):
    with pytest.raises(Refused, match=cause):
        figures(saved(tmp_path, SHEET.replace(old, new)))
