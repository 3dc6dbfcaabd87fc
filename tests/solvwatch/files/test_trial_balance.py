"""One invented ledger in the layouts of several programs. Each must give the same positions."""

import datetime as dt
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import solvwatch
from core.basics.errors import Refused
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import Reading

MAPPING = """
[accounts]
"0000-0799" = "property"
"2740" = { kind = "deposit", counterparty = "bank" }
"3000-9999" = "ignore"
"4100" = "liability"
"""
RIGHT = {"0010": Decimal("1200.50"), "0019": -200, "2740": -50, "4100": 700}
TITLE = "Summen- und Saldenliste zum 31.03.2026\n"
SIGNED = """Konto;Bezeichnung;Saldo
0010;Bauten;1.200,50
0019;AfA;-200,00
2740;Giro;-50,00
4100;Darlehen;-700,00
6000;Mieten;-250,50
"""
LAYOUTS = {
    "datev": """Berater 1001 Mandant 20001;Summen und Salden (pro Monat) März 2026
"Konto";"Beschriftung";"EB-Wert";"S";"H";"Mrz 2026 Soll";"Mrz 2026 Haben";\
"Kum. Werte Soll";"Kum. Werte Haben";"Saldo";"S";"H"
10;"Bauten";1.000,00;"S";"";0,00;0,00;200,50;0,00;1.200,50;"S";""
19;"AfA";100,00;"";"H";0,00;10,00;0,00;100,00;200,00;"";"H"
;"Summe Klasse 0";900,00;"S";"";0,00;10,00;200,50;100,00;1.000,50;"S";""
2740;"Giro";;;;;;0,00;50,00;50,00;"";"H"
4100;"Darlehen";900,00;"";"H";;;200,00;;700,00;"";"H"
6000;"Mieten";;;;;;;250,50;250,50;"";"H"
""",
    "lexware": """Muster eG;;;;;;;;Druckdatum: 07.04.2026
Summen- und Saldenliste vom 01.01.2026 bis 31.03.2026
Konto;Name;Letzte Buchung;Eröffnungsbilanzwerte;;Summe für März;;Summe per 31.03.2026;;Saldo per 31.03.2026;
;;;Aktiva;Passiva;Soll;Haben;Soll;Haben;Soll;Haben
0010;Bauten;03.03.2026;1.000,00;;;;200,50;;1.200,50;
0019;AfA;31.03.2026;;100,00;;;;100,00;;200,00
2740;Giro;31.03.2026;;;;;;50,00;;50,00
4100;Darlehen;31.03.2026;;900,00;;;200,00;;;700,00
6000;Mieten;01.03.2026;;;;;;250,50;;250,50
Summe;;;1.000,00;1.000,00;;;400,50;400,50;1.200,50;1.200,50
""",
    "sap": """Muster eG\tSachkontensalden\tZeit 10:15:02\tDatum 07.04.2026
Berichtsperioden 01 - 03 2026

BuKr\tSachkonto\tKurztext\tWährg\tSaldovortrag\tSaldo der Vorperioden\t\
Soll Berichtszeitraum\tHaben Berichtszeitraum\tKum. Saldo
1000\t0000000010\tBauten\tEUR\t1.000,00\t0,00\t200,50\t0,00\t1.200,50
1000\t0000000019\tAfA\tEUR\t100,00-\t0,00\t0,00\t100,00\t200,00-
*\t\t\tEUR\t900,00\t0,00\t200,50\t100,00\t1.000,50
1000\t0000002740\tGiro\tEUR\t0,00\t0,00\t0,00\t50,00\t50,00-
1000\t0000004100\tDarlehen\tEUR\t900,00-\t0,00\t200,00\t0,00\t700,00-
1000\t0000006000\tMieten\tEUR\t0,00\t0,00\t0,00\t250,50\t250,50-
**\t\t\tEUR\t0,00\t0,00\t400,50\t400,50\t0,00
""",
    "wodis": """Muster eG;;;;Seite 1 von 2
Saldenliste Periode 03/2026
Kontonummer;Kontobezeichnung;Kontoart;WE;Saldo Vorjahr;Saldo lfd. Jahr
Anlagevermögen
0010;Bauten;Aktiv;1;S 900,00;S 1.000,00
0010;Bauten;Aktiv;2;S 100,00;S 200,50
;Summe Konto 0010;;;S 1.000,00;S 1.200,50
0019;AfA;Aktiv;1;H 100,00;H 200,00
;Übertrag;;;S 900,00;S 1.000,50
Muster eG;;;;Seite 2 von 2
Saldenliste Periode 03/2026
Kontonummer;Kontobezeichnung;Kontoart;WE;Saldo Vorjahr;Saldo lfd. Jahr
;Übertrag;;;S 900,00;S 1.000,50
2740;Giro;Aktiv;;;H 50,00
4100;Darlehen;Passiv;;H 900,00;H 700,00
6000;Mieten;Ertrag;;;H 250,50
*** Ende der Liste ***
""",
    "side first": TITLE
    + """Kto.-Nr.;Text;S/H;Endsaldo EUR;Kostenstelle
0010;Bauten;Soll;1.200,50 €;1
0019;AfA;Haben;200,00 €;1
2740;Giro;Haben;50,00 €;2
4100;Darlehen;Haben;700,00 €;2
""",
    "english": """Trial balance as of March 31, 2026
Account,Description,Debit,Credit
0010,Buildings,"1,200.50",
0019,Depreciation,,200.00
2740,Bank,,50.00
4100,Loan,,700.00
6000,Rent,,250.50
Total,,"1,200.50","1,200.50"
""",
    "dated columns": TITLE
    + """Konto;Saldo 31.12.2025;Saldo 31.03.2026;Veränderung
0010 Bauten;1.000,00;1.200,50;200,50
0019 AfA;-100,00;-200,00;-100,00
2740 Giro;0,00;-50,00;-50,00
4100 Darlehen;-900,00;-700,00;200,00
""",
    "thousands": """SuSa per 31.03.2026 in TEUR
Konto;Bezeichnung;Sollsaldo;Habensaldo
0010;Bauten;1,2005;-
0019;AfA;-;0,2
2740;Giro;-;0,05
4100;Darlehen;-;0,7
""",
    "periods": TITLE
    + """Konto;Bezeichnung;Typ;Anfangssaldo;Soll;Haben;Saldo Periode;Endsaldo;Währung
0010;Bauten;Bilanz;1.000,00;200,50;;200,50;1.200,50;EUR
0019;AfA;Bilanz;-100,00;;100,00;-100,00;-200,00;EUR
2740;Giro;Bilanz;;;50,00;-50,00;-50,00;EUR
4100;Darlehen;Bilanz;-900,00;200,00;;200,00;-700,00;EUR
""",
    "client": TITLE
    + """Mandant;Nummer;Konto;Saldo
100;0010;Bauten;1.200,50
100;0019;AfA;(200,00)
100;2740;Giro;(50,00)
100;4100;Darlehen;(700,00)
""",
    "untitled": """Konto;Bezeichnung;Saldo per 31.03.2026;Soll/Haben;Bank;Zinssatz
0010;Bauten;1.200,50;S;;
0019;AfA;200,00;H;;
2740;Giro;50,00;H;Sparkasse;1,00
4100;Darlehen;700,00;H;Sparkasse;2,00
""",
}


def reading_of(tmp_path, table, mapping=MAPPING, **options):
    if isinstance(table, str):
        (tmp_path / "list.csv").write_text(table, "cp1252")
        table = tmp_path / "list.csv"
    (tmp_path / "map.toml").write_text(mapping)
    reading = Reading([table], ReadOptions("eg", mapping=MappingFile.load(tmp_path / "map.toml"), **options))
    reading.found = []
    with suppress(Refused):
        reading.found = list(reading.events())
    return reading


def amounts(reading):
    assert not reading.faults
    return {event.id[-4:]: event.amount for event in reading.found if event.type == "position"}


def said(reading):
    return "\n".join(map(str, reading.faults + reading.notes))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_book(tmp_path, layout):
    reading = reading_of(tmp_path, LAYOUTS[layout])
    assert amounts(reading) == RIGHT
    assert {event.at.date() for event in reading.found} == {dt.date(2026, 3, 31)}
    assert [event.id[-4:] for event in reading.found if event.contra] == ["0019"]


@pytest.mark.parametrize("layout", ["datev", "lexware", "sap", "wodis", "english"])
def test_a_lost_row_is_found_by_the_printed_totals(tmp_path, layout):
    rows = [row for row in LAYOUTS[layout].splitlines() if "AfA" not in row and "Depreciation" not in row]
    assert "200,00" in str(reading_of(tmp_path, "\n".join(rows)).faults[0])


def test_a_workbook_with_merged_headers_and_sides_in_the_format(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Saldenliste zum", dt.date(2026, 3, 31)])
    sheet.append(["Konto", "Bezeichnung", "Umsatz", None, "Saldo"])
    sheet.append([None, None, "Soll", "Haben"])
    sheet.merge_cells("C2:D2")
    for number, balance, side in ((10, 1200.5, "S"), (19, 200, "H"), (2740, 50, "H"), (4100, 700, "H")):
        sheet.append([number, "Konto", 1, 2, balance])
        sheet.cell(sheet.max_row, 5).number_format = f'#,##0.00 "{side}"'
    book.save(tmp_path / "list.xlsx")
    assert amounts(reading_of(tmp_path, tmp_path / "list.xlsx")) == RIGHT


@pytest.mark.parametrize(
    ("layout", "columns"),
    [("side first", '"S/H" = "ignore"'), ("thousands", 'Sollsaldo = "amount"\nHabensaldo = "ignore"')],
)
def test_marked_sides_decide_whatever_the_mapping_says(tmp_path, layout, columns):
    mapping = MAPPING.replace('"liability"', '{ kind = "liability", negate = true }')
    assert amounts(reading_of(tmp_path, LAYOUTS[layout], f"{mapping}[columns]\n{columns}")) == RIGHT


def test_a_column_in_euros_goes_before_the_title(tmp_path):
    assert amounts(reading_of(tmp_path, "SuSa 03/2026 in TEUR\nKonto;Saldo EUR\n0010;5\n")) == {"0010": 5}


def test_two_possible_balances_are_asked_about(tmp_path):
    table = TITLE + "Konto;Bezeichnung;Saldo HGB;Saldo Steuer\n0010;Bauten;5,00;7,00\n"
    reading = reading_of(tmp_path, table)
    assert reading.faults
    assert [q[1:] for q in reading.questions] == [("balance_column", ("Saldo HGB", "Saldo Steuer"))]
    answered = reading_of(tmp_path, table, MAPPING + '[table]\nbalance_column = "Saldo HGB"')
    assert amounts(answered) == {"0010": 5}


def test_every_account_is_reported_without_a_mapping(tmp_path):
    reading = reading_of(tmp_path, Path(solvwatch.__file__).parent / "demo/trial-balance.csv", "")
    assert len(reading.faults) == len(reading.accounts) == 21
    assert {account.treatment for account in reading.accounts} == {"unknown"}
    assert sum(account.balance for account in reading.accounts) == 0


def test_left_out_accounts_are_named_with_their_sum(tmp_path):
    reading = reading_of(tmp_path, TITLE + SIGNED + "8000;Kosten;50,00\n")
    assert "2, with a balance of 200,50 H" in said(reading)
    assert "6000 (250,50 H), 8000 (50,00 S)" in said(reading)
    assert "debits and credits differ by 50,00" in said(reading)


def test_reserves_count_as_adopted(tmp_path):
    table = (
        TITLE + "Konto;Name;EB-Wert;Saldo\n3000;Anteile;50,00 H;60,00 H\n3300;Rücklagen;100,00 H;130,00 H\n"
    )
    mapping = MAPPING + '"3000" = { own_funds = "member_capital" }\n"3300" = { own_funds = "reserves" }\n'
    assert "last adopted balance sheet" in said(reading_of(tmp_path, table, mapping))
    (funds,) = reading_of(tmp_path, table, mapping + "[table]\nadopted = 2025-12-31").found
    assert (funds.member_capital, funds.reserves) == (60, 100)
    mapping += "[table]\nadopted = 2024-12-31\n"
    assert "§ 51a(7)" in said(reading_of(tmp_path, table, mapping))
    (funds,) = reading_of(tmp_path, table, mapping + "[adopted]\nreserves = 90").found
    assert funds.reserves == 90


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        (SIGNED, "no time is stated"),
        (TITLE + SIGNED.replace("1.200,50", "1.2OO,50"), "row 3"),
        (TITLE + "Konto;Saldo;Wärung\n0010;5,00;USD\n", "did you mean"),
        (TITLE + "Konto;Saldo;Whg.\n0010;5,00;EUR\n0010;5,00;USD\n", "described differently"),
        (TITLE + "Konto;Saldo;S/H\n0010;5,00;S\n0019;2,00;\n", "neither S nor H"),
        (TITLE + "Konto;EB-Wert;Soll;Haben\n0010;5,00;1,00;0,00\n", "closing balance"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, table, cause):
    assert cause in str(reading_of(tmp_path, table).faults[0])
