"""The workbook is read back. Each figure is worked by hand from the book in banks.py."""

import datetime as dt
from decimal import Decimal
from functools import cache
from io import BytesIO

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from core.assessment.full import Replay, full_result
from core.law.solvv.disclosure import disclose
from core.law.solvv.disclosure.items import ITEMS
from solvwatch.bank.summary import SUMMARY
from solvwatch.files.assessment import institution_of
from solvwatch.reports.formats import Format
from solvwatch.reports.omissions import omissions_in
from solvwatch.reports.writing import write_report
from tests.solvwatch.reports.banks import DATE, derivatives, empty_bank, loan, securitised, swap, whole_bank
from tests.support.groups import Group


def written(books, date=DATE, format=Format.XLSX, **rows):
    date = dt.date.fromisoformat(date)
    day = Replay("bank", books.parsed(), date).close_of(date)
    result = full_result(day)
    result = result.model_copy(update={"rows": result.rows | rows})
    return write_report(result, institution_of(day), format, SUMMARY.disclosure.of(day, result))


def workbook(books, **options):
    return load_workbook(BytesIO(written(books, **options)))


@cache
def whole():
    return workbook(whole_bank())


def rows_of(book, title):
    """The rows of the table with this title, from below its column headings."""
    rows = [row for sheet in book.worksheets[1:-1] for row in (*sheet.values, (None,))]
    start = next(place for place, row in enumerate(rows) if (row[0] or "").startswith(f"{title} (§"))
    end = next(place for place in range(start, len(rows)) if rows[place][0] is None)
    width = sum(heading is not None for heading in rows[start + 1])
    return [(row[0], list(row[1:width])) for row in rows[start + 2 : end]]


def table(title, book=None):
    return {label: cells for label, cells in rows_of(book or whole(), title) if cells != [None] * len(cells)}


def summary(book):
    return {row[0]: row[2] for row in book.worksheets[0].values if (row[0] or "").isdigit()}


def text_of(sheet):
    return " ".join(str(cell) for row in sheet.values for cell in row if cell is not None)


def test_the_summary_has_every_row_and_says_what_it_is():
    assert summary(whole()) == {row: float(value) for row, value in whole_bank().close(DATE).rows.items()}
    text = text_of(whole().worksheets[0])
    for words in ("AUFGEHOBEN", "kein Formular nach Anlage 3", "15. Geschäftstag", "letztem Geschäftstag"):
        assert words in text
    assert "KEIN MELDESTICHTAG" not in text and "VORLÄUFIG" not in text


def test_the_summary_states_each_test_with_its_shortfall():
    books = empty_bank().position("house", "property", 30_000_000)
    rows = [row[1:] for row in workbook(books).worksheets[0].values]
    start = rows.index(("Adressrisiken und operationelles Risiko, § 2 Abs. 2", "nicht erfüllt"))
    assert rows[start + 1 : start + 4] == [
        ("erforderlich", 2_550_000),
        ("verfügbar", 2_350_000),
        ("Fehlbetrag", 200_000),
    ]


def test_every_sheet_flags_another_date_and_a_gap():
    for sheet in workbook(loan(empty_bank(), "x", 1, "nobody"), date="2012-03-30"):
        assert "KEIN MELDESTICHTAG" in text_of(sheet) and "VORLÄUFIG" in text_of(sheet)


def test_pdf_and_csv_give_the_summary_and_point_to_the_tables():
    pdf = PdfReader(BytesIO(written(empty_bank(), format=Format.PDF)))
    for text in (
        " ".join(" ".join(page.extract_text() for page in pdf.pages).split()).replace(".", ""),
        written(empty_bank(), format=Format.CSV).decode().replace(";", " "),
    ):
        assert "2350000,00" in text and "Fehlbetrag 0,00" in text and "nur in der xlsx-Fassung" in text


def test_own_funds_by_tier_and_the_ratios():
    book = workbook(empty_bank().position("house", "property", 10_625_000))
    funds = {label: amount for label, (_, amount) in table("Eigenmittelstruktur", book).items()}
    assert (
        funds.items()
        >= {
            "Eingezahltes Kapital": 1_500_000,
            "Rücklagen": 600_000,
            "Immaterielle Vermögensgegenstände": -100_000,
            "Sonstiges Kapital, befristet oder mit Tilgungsanreiz": 100_000,
            "Abzüge vom Kernkapital": -25_000,
            "Kernkapital (Nr. 1)": 2_075_000,
            "Ergänzungskapital und Drittrangmittel (Nr. 2)": 275_000,
            "(-) Kapitalabzugspositionen (Nr. 3)": 50_000,
            "Mit den anrechenbaren Drittrangmitteln (Nr. 4)": 2_350_000,
        }.items()
    )
    # 850,000 for the house and 150,000 for operational risk.
    assert table("Kernkapitalquote und Gesamtkennziffer", book) == {
        "Kernkapitalquote": [None, 16.6],
        "Gesamtkennziffer": ["7300", 18.8],
    }
    assert table("Verfahren für das operationelle Risiko", book)["Basisindikatoransatz"] == ["5010", 150_000]


def test_tier_1_bears_the_deductions_that_tier_2_cannot_and_unused_tier_3_is_disclosed():
    tiers = {"tier2": 100_000, "tier3": 70_000, "deducted_holdings": 500_000, "backed_excesses": 100_000}
    books = empty_bank().add("own_funds", member_capital=2_000_000, reserves=0, tiers=tiers)
    book = workbook(books.position("house", "property", 10_625_000))
    funds = table("Eigenmittelstruktur", book)
    numbered = [amount for label, (_, amount) in funds.items() if "(Nr. " in label]
    assert numbered == [1_500_000, 70_000, 500_000, 1_570_000]
    assert table("Kernkapitalquote und Gesamtkennziffer", book)["Kernkapitalquote"] == [None, 12]


def test_requirements_by_class_and_risk():
    classes = table("Anforderung im KSA nach Forderungsklassen")
    assert classes["Zentralregierungen"] == ["2010", 0] and classes["Überfällige Positionen"] == [
        "2150",
        12_000,
    ]
    assert classes["Summe"] == ["2000", summary(whole())["2000"]]
    assert table("Anrechnungsbeträge für Marktrisiken")["Währungsgesamtposition"] == ["6010", 32_000]
    assert table("IRBA-Beteiligungen nach Verfahren")["Einfaches Risikogewicht: Börsennotiert"] == [23_200]


def test_derivatives_before_and_after_netting():
    values = table("Positive Wiederbeschaffungswerte")
    assert (values["Zins"], values["Aktien"], values["Aufrechnungsmöglichkeiten"]) == (
        [100_000],
        [20_000],
        [-60_000],
    )
    assert values["Nach Aufrechnung, vor Sicherheiten"] == [60_000]
    # The set: 40,000 + 10,000 × (0.4 + 0.6 × 0.4). The equity swap: 20,000 + 8 %.
    assert table("Kontrahentenausfallrisiko nach Methoden")["Marktbewertungsmethode"] == [146_400, 11_712]


def test_a_set_that_stays_gross_shows_no_netting_and_an_underlying_is_no_counterparty_risk():
    books = derivatives(empty_bank()).without("netting_agreement")
    swap(
        books,
        "d",
        0,
        method="original_exposure",
        underlying={"kind": "bond", "counterparty": "paris", "amount": 9_000_000},
    )
    book = workbook(books)
    assert table("Positive Wiederbeschaffungswerte", book)["Aufrechnungsmöglichkeiten"] == [0]
    methods = table("Kontrahentenausfallrisiko nach Methoden", book)
    assert (methods["Marktbewertungsmethode"][0], methods["Laufzeitmethode"][0]) == (210_000, 20_000)


def test_bought_credit_protection_and_an_own_alpha():
    books = loan(empty_bank(exposure_method="internal_model", imm_alpha="1.25"), "L", 900)
    terms = {"kind": "credit_derivative", "provider": "state", "covers_restructuring": True}
    book = workbook(books.add("protection", id="P", amount=700, position="L", **terms))
    assert list(table("Absicherung mit Kreditderivaten", book).values()) == [[700]]
    assert table("Geschätzter Faktor nach § 223", book) == {"Eigene Schätzung": [1.25]}


def test_claims_have_one_total_by_kind_country_group_and_term():
    expected = [4_240_000, 1_000_000, 2_105_000, 120_000, 7_465_000]
    assert [amount for [amount] in table("Forderungen nach Arten").values()] == expected
    for title in ("Ländern", "Schuldnergruppen", "Restlaufzeiten"):
        assert table(f"Forderungen nach {title}")["Summe"] == expected
    assert table("Forderungen nach Ländern")["FR"] == [400_000, 0, 0, 0, 400_000]
    terms = table("Forderungen nach Restlaufzeiten")
    assert (terms["Bis 3 Monate"][0], terms["Über 3 Monate bis 1 Jahr"][0]) == (1_000_000, 400_000)
    assert terms["Über 5 Jahre"][2] == 2_000_000


def test_the_trading_book_and_liabilities_are_no_claims():
    books = loan(empty_bank(), "kept", 100).position("owed", "liability", 5_000)
    loan(
        books,
        "dealt",
        7_000,
        "state",
        "bond",
        book="trading",
        instrument="B",
        coupon_pct=3,
        maturity_date="2015-01-01",
    )
    assert table("Forderungen nach Arten", workbook(books))["Summe"] == [100]


def test_arrears_and_provisions():
    groups = table("Verzug und Vorsorge nach Schuldnergruppen")
    assert groups["Natürliche Personen"] == [100_000, 40_000, 10_000, 0]
    assert groups["Unternehmen"] == [100_000, 0, 0, 7_000]


def test_protection_moves_values_between_weights_and_is_shown_by_the_debtors_class():
    weights = table("KSA-Positionswerte nach Risikogewichten")
    assert weights["0 %"] == [2_000_000, 2_300_000, 0]
    assert weights["100 %"] == [1_926_400, 1_426_400, 114_112]
    assert (weights["75 %"], weights["150 %"]) == ([40_000, 40_000, 2_400], [100_000, 100_000, 12_000])
    assert weights["Laut Übersicht, Zeile 2000 ohne 2130"][-1] == weights["Summe"][-1] == 128_512
    assert table("Besicherte Positionswerte")["KSA: Unternehmen"] == [200_000, 300_000, 0]


def test_a_cent_lost_to_rounding_is_shown_beside_the_row_of_the_result():
    books = loan(empty_bank(), "a", "0.05").position("b", "equity", "0.05")
    weights = table("KSA-Positionswerte nach Risikogewichten", workbook(books))
    assert [cells[-1] for cells in weights.values()] == [0.01, 0.01, -0.01, 0]


def test_internal_ratings_by_pd_band_have_the_weights_of_basel_ii_annex_3():
    rows = rows_of(whole(), "IRBA-Positionswerte nach PD-Bändern")
    start = [label for label, _ in rows].index("Unternehmen")
    (_, corporates), (first, good), (second, fair), (third, lost) = rows[start : start + 4]
    assert (first, second, third) == ("PD unter 0,15 %", "PD 0,5 % bis unter 2,5 %", "Ausfall")
    assert good[:3] == [1_000_000, None, pytest.approx(29.65 * 1.06, abs=0.02)]
    assert fair[2] == pytest.approx(92.32 * 1.06, abs=0.02) and lost == [100_000, None, 0, 0]
    assert corporates[0] == 2_100_000
    found = dict(rows)
    assert found["Mengengeschäft, grundpfandrechtlich besichert"][:2] == [400_000, 30]
    assert found["Summe"][-1] == pytest.approx(summary(whole())["3000"], abs=0.02)


def test_own_estimates_slots_and_equity():
    classes = table("IRBA-Positionswerte nach Forderungsklassen")
    assert (classes["Institute"][:2], classes["Unternehmen"][:2]) == ([0, 240_000], [2_100_000, 0])
    assert table("Zusagen mit eigenem Konversionsfaktor") == {"Institute": [400_000, 240_000, 120_000]}
    assert table("Spezialfinanzierungen mit einfachem Gewicht")["90 %: Gut"] == [200_000, 14_400]
    assert table("Beteiligungen mit einfachem Gewicht")["290 %: Börsennotiert"] == [100_000, 23_200]
    assert table("Buchwerte der Beteiligungen") == {
        "Börsennotiert": [100_000],
        "Art nicht angegeben": [80_000],
        "Summe": [180_000],
    }


def test_securitisations_by_role_and_weight():
    assert table("Verbriefte Forderungen")["Als Sponsor"] == [1_000_000]
    roles = table("Verbriefungspositionen im Anlagebuch")
    assert (roles["Sponsor"], roles["Investor"]) == ([100_000, 0], [5_000, 0])
    bands = table("Verbriefungspositionen nach Risikogewichten")
    assert bands["KSA, Verbriefungen: Über 10 % bis 20 %"] == [100_000, 1_600]
    assert bands["Abgezogen, beide Bücher, Zeile 1060"] == [5_000, None]


def test_traded_securitisations_and_the_correlation_portfolio_show_their_specific_risk():
    books = securitised(empty_bank())
    traded = {"book": "trading", "transaction": "t", "coupon_pct": 5, "maturity_date": "2015-01-01"}
    books.position("x", "securitisation", 10_000, instrument="X", tranche="A", **traded)
    terms = {"correlation_portfolio": True}
    books.position("y", "securitisation", 30_000, instrument="Y", tranche="A", trading_terms=terms, **traded)
    book = workbook(books)
    assert list(table("Anteil von CTP und Verbriefungen am Kursrisiko", book).values()) == [[480], [160]]
    bands = table("Verbriefungen im Handelsbuch nach Risikogewichten", book)
    assert bands["KSA: Über 10 % bis 20 %"] == [10_000, 160]


def test_a_groups_tables_leave_out_what_its_members_owe_each_other():
    day = Group().day()
    tables = {item.english: table for item, table in disclose(day, full_result(day)).tables}
    assert tables["claims by kind"].entries[-1].cells == [9_000_000] and "book values of equity" not in tables


def test_a_risk_model_is_shown_over_twelve_months_and_a_missing_measure_is_unknown():
    books = empty_bank(risk_model={"covers": ["currency"]})
    for date, var, change in (("2011-03-31", 999, 0), ("2011-04-01", 30, 5), ("2012-01-02", 10, -11)):
        books.add(
            "model_backtest",
            date=date,
            one_day_var=var,
            hypothetical_change=change,
            actual_change=0,
            reason="=A1",
        )
    book = workbook(books)
    figures = table("Beträge des eigenen Risikomodells", book)
    assert figures["Potenzieller Risikobetrag, ein Tag"] == [2, 30, 10, 20, 10]
    assert figures["Potenzieller Risikobetrag, zehn Tage"] == [0, *["unbekannt"] * 4]
    assert table("Risikobeträge und Wertänderungen je Tag", book) == {
        "01.04.2011": [30, 5, 0],
        "02.01.2012: Ausnahme (=A1)": [10, -11, 0],
    }


def test_what_lacks_a_rate_own_funds_or_income_is_unknown_and_never_zero():
    books = empty_bank().without("own_funds").without("income_year")
    book = workbook(
        loan(loan(books, "a", 100), "b", 100, "paris", currency="CHF").position(
            "c", "equity", 1, currency="CHF"
        )
    )
    countries = table("Forderungen nach Ländern", book)
    assert (countries["DE"][0], countries["FR"][0], countries["Summe"][-1]) == (100, "unbekannt", "unbekannt")
    assert table("KSA-Positionswerte nach Risikogewichten", book)["100 %"] == ["unbekannt"] * 3
    assert table("Anforderung im KSA nach Forderungsklassen", book)["Beteiligungen"][1] == "unbekannt"
    assert table("Eigenmittelstruktur", book)["Kernkapital (Nr. 1)"][1] == "unbekannt"
    assert table("Kernkapitalquote und Gesamtkennziffer", book)["Kernkapitalquote"][1] == "unbekannt"
    assert table("Verfahren für das operationelle Risiko", book) == {"Summe": ["5000", "unbekannt"]}
    assert table("Anrechnungsbeträge für Marktrisiken", book)["Währungsgesamtposition"][1] == "unbekannt"


def test_market_risk_is_unknown_while_the_only_goods_have_no_price():
    books = empty_bank().position("oil", "commodity", 0, instrument="oil", quantity=10)
    assert table("Anrechnungsbeträge für Marktrisiken", workbook(books))["Summe"] == ["6000", "unbekannt"]


def test_each_item_is_a_table_or_is_named_with_its_reason():
    tables = " ".join(map(text_of, whole().worksheets[1:-1]))
    omitted = {row[1]: row[2] for row in whole()["Nicht erstellt"].values if row[1]}
    for item in ITEMS:
        assert (f"{item.german} (§" in tables) != (item.german in omitted)
    assert "(§ 334 Abs. 2 Nr. 5, Abs. 3)" in tables
    assert "führt solvwatch nicht" in omitted["Wirkung eines Zinsschocks"]
    assert {item.paragraph[2:5] for item in ITEMS} == set(map(str, range(324, 338)))


def test_a_book_that_does_not_give_the_rows_gives_no_table():
    content = written(whole_bank(), **{"2080": Decimal("1.00")})
    book = load_workbook(BytesIO(content))
    assert book.sheetnames == ["SolvV", "Nicht erstellt"] and summary(book)["2080"] == 1
    assert (
        "§ 324(2): own funds"
        in omissions_in(content)["the stored events no longer give the rows of this revision"]
    )


def test_the_order_of_arrival_changes_no_byte():
    backwards = whole_bank()
    backwards.events.reverse()
    assert written(backwards) == written(whole_bank())


@pytest.mark.parametrize("name", ["=1+1", "<r>A & B</r>"])
def test_users_text_stays_text_on_every_sheet(name):
    for sheet in workbook(empty_bank(name=name, rating_agencies={"banks": [name]})):
        assert name in text_of(sheet)
        assert not sheet.title.startswith("§ 328") or f"Banken: {name}" in text_of(sheet)
        assert all(cell.data_type != "f" for row in sheet for cell in row)
