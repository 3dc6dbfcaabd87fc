"""What liquidity needs, from the ledger, the lists of loans and Sparbriefe, and the rents."""

import datetime as dt
import io
from decimal import Decimal

import openpyxl
import pytest

import solvwatch
from solvwatch import MappingFile, ReadOptions, Refused
from solvwatch.bookkeeping.account_suggestions import suggestion_for, with_owed
from solvwatch.files.reading.events import Reading
from solvwatch.files.sources.source import Source
from solvwatch.files.template import Language, template_workbook
from tests.support.places import ROOT

EXAMPLE = ROOT / "examples" / "liquidity"
DAY = dt.date(2026, 3, 31)
LOAN = "Darlehensgeber;Darlehens-Nr.;Restschuld;{};Zahlungsweise;Nächste Fälligkeit;Laufzeitende;Restbetrag\n"
RATES = LOAN.format("Rate")
BALANCE_SHEET = """Bilanz zum 31.03.2026
Aktiva;
A. Umlaufvermögen;
Flüssige Mittel;1.500,00
Passiva;
A. Eigenkapital;100,00
B. Rückstellungen;
1. Steuerrückstellungen;200,00
C. Verbindlichkeiten;
1. Verbindlichkeiten gegenüber Kreditinstituten;300,00
2. Verbindlichkeiten gegenüber anderen Kreditgebern;100,00
3. Spareinlagen;400,00
4. Erhaltene Anzahlungen;150,00
5. Verbindlichkeiten aus Vermietung;250,00
"""


def reading(content, liquidity=False, **loans):
    mapping = MappingFile(sections={"lists": {"loans_taken": loans}} if loans else {})
    source = Source("liste", content if isinstance(content, bytes) else content.encode())
    return Reading([source], ReadOptions(entity="eg", at=DAY, mapping=mapping, liquidity=liquidity))


def events(content, **options):
    return list(reading(content, **options).events())


def test_the_example_counts_each_debt_once():
    options = ReadOptions(at=DAY, mapping=MappingFile.load(EXAMPLE / "mapping.toml"))
    files = [ROOT / "examples" / "ledger-basics.csv", *EXAMPLE.glob("*.csv")]
    result = solvwatch.liquidity(*files, date=DAY, options=options)
    assert not result.gaps
    assert result.means[0] == 40_000 + 12_000_000 + 200_000 + 1_700_000
    assert list(result.rows["230"]) == [150_000, 930_000, 1_080_000 + 950_000, 2_100_000]
    assert list(result.rows["250"]) == [500_000 + 250_000, 0, 1_750_000, 500_000]
    assert (result.obligations[0], result.ratio) == (9_300_000, Decimal("1.50"))


@pytest.mark.parametrize(
    ("header", "rhythm", "answers", "amount", "months"),
    [
        ("Rate", "vierteljährl.", {}, "1000.00", 3),
        ("Monatsrate in EUR", "", {}, "1000.00", 1),
        ("Annuität p.a.", "mtl.", {}, "83.33", 1),
        ("Annuität", "jährlich", {}, "1000.00", 12),
        ("Annuität", "1/2-jährlich", {"annuity": "per_year"}, "500.00", 6),
        ("Annuität", "alle 3 Monate", {"annuity": "per_payment"}, "1000.00", 3),
    ],
)
def test_a_loans_payment(header, rhythm, answers, amount, months):
    [loan] = events(LOAN.format(header) + f"DKB;1;-9.000,00;1.000,00;{rhythm};30.04.26;;", **answers)
    assert (loan.id, loan.kind, loan.owed_as, loan.amount) == ("Darlehen 1", "liability", "bank", 9000)
    assert tuple(dict(loan.instalment).values()) == (Decimal(amount), months, dt.date(2026, 4, 30))


def test_an_annuity_and_an_unknown_lender_are_asked_about():
    read = reading(LOAN.format("Annuität") + "Stadt Musterstadt;1;9.000,00;1.000,00;monatlich;30.04.2026;;")
    with pytest.raises(Refused, match="the year's sum or one payment"):
        list(read)
    assert [question.setting for question in read.questions] == ["annuity", "other_lenders"]


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        (";monatlich;30.04.2026;31.12.2040;", "states no payment"),
        ("100,00;;30.04.2026;;", "needs its Zahlungsweise"),
        ("100,00;monatlich;;;", "needs its Zahlungsweise"),
        ("100,00;12;30.04.2026;;", "not a rhythm"),
        ("4,5 %;monatlich;30.04.2026;;", "not in per cent"),
        ("100,00;monatlich;30.04.2026;;5.000,00", "give the Laufzeitende"),
        ("100,00;monatlich;30.04.2026;30.06.2026;", "pay only 300,00 of 9.000,00"),
    ],
)
def test_a_loan_that_would_count_too_little_is_refused(row, cause):
    with pytest.raises(Refused, match=cause):
        events(f"{RATES}DKB;1;9.000,00;{row}")


def test_the_end_of_a_fixed_rate_is_no_maturity():
    read = reading(
        "Bank;Konto;Art;Restschuld per 31.03.2026;Rate;Turnus;Nächste Rate;Ende Zinsbindung;"
        "Restschuld bei Zinsbindungsende;Fälligkeit\n"
        "DKB;1;Darlehen;9.000,00;100,00;Q;30.06.2026;30.09.2026;8.900,00;\n"
        "DKB;2;endfällig;5.000,00;;;;;;31.05.2026\n"
        "DKB;3;Darlehen;0,00;100,00;Q;30.06.2026;;;"
    )
    running, bullet, repaid = read.events()
    assert (running.kind, running.amount, running.maturity_date) == ("liability", 9000, None)
    assert (bullet.instalment, bullet.maturity_date) == (None, dt.date(2026, 5, 31))
    assert (repaid.instalment, repaid.owed_as) == (None, "none")
    assert any("(Ende Zinsbindung) is no maturity" in str(note) for note in read.notes)


def test_sparbriefe_are_owed_to_customers_and_keep_no_name():
    bonds = events((EXAMPLE / "savings-bonds.csv").read_text(encoding="utf-8"))
    assert {(bond.kind, bond.owed_as) for bond in bonds} == {("liability", "customer")}
    assert (bonds[0].id, bonds[0].name) == ("Sparbrief 801", None)
    with pytest.raises(Refused, match="this list of Sparbriefe states none"):
        events("Sparbrief-Nr.;Nennbetrag;Fälligkeit\n1;100,00;15.04.2026")


@pytest.mark.parametrize(
    "headers",
    [
        "Ratenbetrag;Ratenabstand;Nächste Rate",
        "Rate;Turnus in Monaten;Nächste Fälligkeit",
        "instalment_amount;instalment.every_months;instalment_next_date",
    ],
)
def test_any_table_has_flat_columns_for_an_instalment(headers):
    [loan] = events(f"Kennung;Art;Betrag;Gegenpartei;{headers}\nx;Darlehen;900,00;m;10,00;3;30.04.2026")
    assert (loan.kind, loan.amount) == ("loan", 900)
    assert (loan.instalment.amount, loan.instalment.every_months) == (10, 3)


def test_beside_an_instalment_the_restbetrag_is_not_the_balance():
    [debt] = events(
        "Kennung;Art;Betrag;Rate;Turnus;Nächste Rate;Fälligkeit;Restbetrag\n"
        "d;Verbindlichkeit;900,00;10,00;3;30.04.2026;31.12.2026;880,00"
    )
    assert (debt.amount, debt.final_amount) == (900, 880)


def test_a_rent_is_a_row_but_an_open_item_is_no_rent():
    [rent] = events("Typ;Kennung;Betrag;Nächste Fälligkeit\nMiete;alle;900,00;03.04.2026")
    assert (rent.type, rent.amount) == ("rent", 900)
    with pytest.raises(Refused, match="list of open items"):
        events("Mieter-Nr.;Typ;Betrag;Fällig am\n1;Miete;900,00;03.03.2026")


@pytest.mark.parametrize("language", Language)
def test_the_template_takes_debts_and_rents(language):
    book, saved = openpyxl.load_workbook(io.BytesIO(template_workbook(language))), io.BytesIO()
    due = dt.date(2026, 4, 30)
    book.worksheets[1].append(["eg", "Muster eG", None, "ja"])
    book.worksheets[5].append(
        ["d", "Verbindlichkeit", 900, *[None] * 6, "Kreditinstitute", None, None, 10, 3, due]
    )
    book.worksheets[5].append(["a", "Aktie", 900, *[None] * 13, "ja", "nein", 950])
    book.worksheets[6].append(["Mieten", 70, due])
    book.save(saved)
    entity, debt, share, rent = events(saved.getvalue())
    assert (entity.liquidity, debt.owed_as, debt.instalment.every_months) == (True, "bank", 3)
    assert (share.amount, share.market_value, rent.amount, rent.next_date) == (900, 950, 70, due)


def test_a_balance_sheet_says_how_debts_are_owed_only_for_liquidity():
    def owed(**options):
        debts = (
            each for each in events(BALANCE_SHEET, **options) if getattr(each, "kind", "") == "liability"
        )
        return [(debt.owed_as, debt.notice_days) for debt in debts]

    assert owed() == [(None, None)] * 6
    termless = ["none", "bank", "customer", "savings_deposit", "none"]
    assert owed(liquidity=True) == [*((how, None) for how in termless), ("other", 28)]


@pytest.mark.parametrize(
    ("owed_as", "names"),
    [
        ("savings_deposit", "Spareinlagen mit dreimonatiger Kündigungsfrist; Sparbücher"),
        ("customer", "Sparbriefe; Verbindlichkeiten gegenüber anderen Kreditgebern"),
        ("bank", "Darlehen Sparkasse; Verb. ggü. Kreditinstituten; Objektfinanzierungsmittel"),
        ("other", "Verbindlichkeiten aus Vermietung; Kreditoren; Mietkautionen; Sonstige Verbindlichkeiten"),
        ("none", "Erhaltene Anzahlungen; Vorauszahlungen Mieter"),
        (None, "Zinserträge Darlehen; Sollmieten; Geschäftsguthaben; Steuerrückstellungen"),
    ],
)
def test_a_name_suggests_how_an_account_is_owed(owed_as, names):
    for name in names.split("; "):
        found = with_owed(name, Decimal(-1), suggestion_for(name, Decimal(-1)))
        assert (found.get("owed_as") if isinstance(found, dict) else None) == owed_as, name
