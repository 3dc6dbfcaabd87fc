"""Lists of term deposits, custody holdings and tenants' open items, as they are exported."""

import datetime as dt
from decimal import Decimal

import openpyxl
import pytest

import solvwatch
from solvwatch import MappingFile, ReadOptions, Refused
from solvwatch.files.reading.events import Reading
from tests.support.places import ROOT

BASICS = ROOT / "examples" / "ledger-basics.csv"
DAY = dt.date(2026, 3, 31)
KINDS = {
    "lists": {
        "term_deposits": {"kind": "deposit"},
        "custody": {"kind": "bond"},
        "open_items": {"kind": "receivable"},
    }
}
DEPOSITS = "Bank;Konto-Nr.;Betrag;Zinssatz\nA;1;100,00;2\nB;1;200,00;2\n"
ITEMS = "Mieter-Nr.;Name;Fällig am;Betrag\n1;Erika Beispiel;03.09.2025;100,00\n1;;03.10.2025;200,00\n"


@pytest.fixture
def reading(tmp_path):
    def of(content, mapping=KINDS):
        path = tmp_path / "liste"
        if isinstance(content, str):
            path.write_text(content, encoding="cp1252")
        else:
            book = openpyxl.Workbook()
            for row in content:
                book.active.append(row)
            book.save(path)
        return Reading([path], ReadOptions(entity="eg", at=DAY, mapping=MappingFile(sections=mapping)))

    return of


def stated(reading, *fields):
    rows = [tuple(getattr(event, field) for field in fields) for event in reading.events()]
    return rows if len(fields) > 1 else [row[0] for row in rows]


def notes(reading):
    return "\n".join(map(str, reading.notes))


def test_a_printed_list_of_deposits(reading):
    read = reading(
        "Geldanlagen Stand 31.03.2026\n"
        "Lfd. Nr.;Kreditinstitut;Konto;Anlageart;Anlagebetrag in EUR;Zins p.a.;Laufzeit;Valuta;Bemerkung\n"
        "1;Sparkasse;71;FESTGELD;1.000.000,00 €;2,1 %;12 Monate;15.01.2026;prolongiert\n"
        "2;Sparkasse;72;tagesgeld;500.000,00 €;1 %;täglich;;\n"
        ";Summe Sparkasse;;;1.500.000,00 €;;;;\n"
        "3;LBS;71;Bausparguthaben;200.000,00 €;0,1 %;;;\n"
        ";Gesamt;;;1.700.000,00 €;;;;\n"
        ";Durchschnittszins;;;;1,5 %;;;\n",
        {},
    )
    assert stated(read, "id", "amount", "maturity_date") == [
        ("Sparkasse 71", 1_000_000, dt.date(2027, 1, 15)),
        ("Sparkasse 72", 500_000, None),
        ("LBS 71", 200_000, None),
    ]
    assert "left out: A (Lfd. Nr.), F (Zins p.a.), I (Bemerkung)" in notes(read)
    assert "totals that agree with their rows: 2" in notes(read)


@pytest.mark.parametrize("word", ["Festgeld", "TERMINGELD", "sparbrief", "Bausparguthaben"])
def test_a_term_deposit_is_not_on_demand(reading, word):
    for text in (f"Kennung;Art;Betrag;Gegenpartei\nx;{word};1,00;bank", f"{word}\n{DEPOSITS}"):
        assert set(stated(reading(text), "on_demand")) == {False}
    assert False not in stated(reading(f"Tagesgeld\n{DEPOSITS}"), "on_demand")


def test_a_custody_statement_counts_its_book_values(reading):
    due = dt.date(2030, 2, 15)
    read = reading(
        [
            ["Depotauszug per 31.03.2026"],
            ["ISIN", "Art", "Emittent", "Nominal", "Kurs", "Kurswert", "Buchwert", "Kupon", "Endfälligkeit"],
            ["Renten"],
            ["DE0001102481", None, "Bund", 3000, 99, 2970, 2955.5, 0.025, due],
            ["DE000A1B2C34", "pfandbrief", "Musterhyp", 2000, 101, 2020, 2000, 0.01, due],
            ["Depotwert", None, None, 5000, None, 4990, 4955.5],
        ]
    )
    assert stated(read, "id", "kind", "amount", "counterparty") == [
        ("DE0001102481", "bond", Decimal("2955.50"), "Bund"),
        ("DE000A1B2C34", "covered_bond", 2000, "Musterhyp"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Mieter-Nr.;Mieter;Beleg;Buchungstext;Fälligkeit;Sollbetrag;Zahlung;Offen\n"
        "1;Erika Beispiel;M1;Miete Beispiel;01.12.2025;600,00;100,00;500,00\n"
        "1;Summe Erika Beispiel;;;;600,00;100,00;500,00\n2;Otto Muster;M2;;01.12.2025;0,00;50,00;-50,00",
        "Mieterkonto;Beleg;Fällig;Soll;Haben\n1 Erika Beispiel;M1;01.12.2025;500,00;\n"
        "2 Otto Muster;M2;01.12.2025;;50,00\nSumme;;;500,00;50,00",
        "Debitor;Name;Verzugstage;Betrag;S/H\n1;Erika Beispiel;120;500,00;S\n2;Otto Muster;;50,00;H",
        "Konto;Name;Beleg;Fällig am;Betrag\n1;Erika Beispiel;M1;01.12.2025;500,00 S\n"
        "1;Erika Beispiel;M2;01.12.2025;50,00 H",
    ],
)
def test_open_items_keep_their_arrears_and_no_name(reading, text):
    assert stated(reading(text), "amount", "past_due_since") == [(500, dt.date(2025, 12, 1)), (-50, None)]
    stored = "".join(event.model_dump_json() for event in reading(text).events())
    assert "Beispiel" not in stored
    assert "Muster" not in stored


def test_the_default_kind_shows_a_list_without_ids(reading):
    text = "Name;Betrag;Fällig am\nErika Beispiel;1,00;03.09.2025\nOtto Muster;1,00;03.09.2025"
    read = reading(text, {"defaults": {"Art": "Forderung"}})
    assert stated(read, "id", "name") == [("OP 03.09.2025", None), ("OP 03.09.2025 #2", None)]


@pytest.mark.parametrize(
    ("items", "total"),
    [
        *(
            (DEPOSITS, f"{label};;{{}};")
            for label in ("Summe per 31.03.2026", "Alle Ergebnis", "Bestand", "")
        ),
        *((ITEMS, f"{label};;{{}}") for label in ("1;Summe", ";Saldo", ";Mieter gesamt")),
    ],
)
def test_a_total_is_checked_and_is_no_position(reading, items, total):
    assert stated(reading(items + total.format("300,00")), "amount") == [100, 200]
    with pytest.raises(Refused, match="the total is 400,00, but its rows add up to 300,00"):
        list(reading(items + total.format("400,00")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Bank;Konto;Betrag;Fäligkeit\nA;1;1,00;01.01.2027", "did you mean Fälligkeit"),
        ("Bank;Konto;Betrag;Nächste Fälligkeit\nA;1;1,00;01.01.2027", "did you mean Fälligkeit"),
        ("Bank;Konto;Betrag;Wärung\nA;1;1,00;USD", "did you mean Währung"),
        ("Bank;Konto;Betrag;Einheit\nA;1;1,00;USD", r"\(Einheit\): unknown column"),
        ("Mieter-Nr.;Saldo;bis 90 Tage;über 90 Tage\n1;3,00;1,00;2,00", "age bands"),
        (DEPOSITS + "B;;300,00;", "the sum of the 2 rows above"),
        (DEPOSITS + "C;3;;2", "amount: required"),
    ],
)
def test_what_would_change_the_result_is_a_fault(reading, text, cause):
    with pytest.raises(Refused, match=cause):
        list(reading(text))


@pytest.mark.parametrize(
    ("text", "known", "setting", "choice", "amounts"),
    [
        (DEPOSITS, {}, "kind", "deposit", [100, 200]),
        (
            "ISIN;Nominal;Kurswert\nDE0001102481;100,00;99,00",
            {"kind": "bond"},
            "balance_column",
            "Kurswert",
            [99],
        ),
    ],
)
def test_a_doubt_is_asked_and_answered_for_the_file(reading, text, known, setting, choice, amounts):
    read = reading(text, {"lists": {"liste": known}})
    with pytest.raises(Refused):
        list(read)
    [question] = read.questions
    assert question.setting == setting
    assert choice in question.choices
    assert stated(reading(text, {"lists": {"LIS*": known | {setting: choice}}}), "amount") == amounts


def test_a_row_s_own_kind_goes_before_the_accounts(reading):
    text = "Konto-Nr.;Art;Betrag;Gegenpartei\n7001;Festgeld;1,00;bank\n7002;;2,00;bank"
    assert stated(reading(text, {"accounts": {"6000-9999": "ignore"}}), "id") == ["7001"]


def test_a_list_counts_in_the_place_of_the_account_that_it_details(tmp_path):
    (tmp_path / "susa.csv").write_text("Konto;Bezeichnung;Saldo\n0200;Mietforderungen;1.000,00 S")
    (tmp_path / "op.csv").write_text(
        "Mieter-Nr.;Fällig am;Betrag\n1;03.09.2025;400,00\n2;03.04.2026;600,00", encoding="utf-8"
    )
    sections = {
        "accounts": {"0200": {"kind": "receivable", "counterparty": "mieter"}},
        "lists": {"op.csv": {"details": 200}},
    }
    options = ReadOptions(at=DAY, mapping=MappingFile(sections=sections))
    result = solvwatch.assess(BASICS, tmp_path / "susa.csv", tmp_path / "op.csv", date=DAY, options=options)
    # 8 % of 400 overdue at 150 %, and of 600 retail at 75 %.
    assert result.rows["0140"] == 48 + 36
