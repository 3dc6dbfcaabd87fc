"""A ledger that needs an answer, and a list that details one of its accounts."""

import pytest
from playwright.sync_api import expect

from tests.browser.accountant import Accountant

pytestmark = pytest.mark.browser
LEDGER = """Saldenliste zum 31.03.2026
Konto;Bezeichnung;Saldo A;Saldo B
0010;Wohnbauten;90.000.000,00;100.000.000,00
2750;Anlage <b>Süd</b>;2.000.000,00;3.100.000,00
"""
DEPOSITS = """Festgeldübersicht
Bank;Konto-Nr.;Betrag;Zinssatz;Beginn;Fälligkeit
Sparkasse Musterstadt;7001;2.000.000,00;2,35 %;15.01.2026;15.01.2027
Volksbank Musterland eG;7002;1.000.000,00;2,10 %;02.03.2026;02.06.2026
"""


def test_a_question_a_hand_made_assignment_and_a_list_that_does_not_count_twice(visit, empty, tmp_path):
    setup = {"institution": {"name": "Süd eG"}}
    assert empty.http.post("/v1/entities/sued/setup", json=setup).status_code == 200
    page = visit(empty.url, "entity/sued/loads", locale="de-DE")
    she = Accountant(page, tmp_path)

    she.choose("ledger.csv", LEDGER)
    page.get_by_label("Welche Spalte enthält den Schlusssaldo?").select_option("Saldo B")
    expect(page.get_by_role("row", name="Anlage <b>Süd</b>")).to_contain_text("3.100.000,00")
    page.get_by_label("Konto 0010").select_option(label="Grundstücke und Gebäude")
    page.get_by_label("Konto 2750").select_option(label="Festgeld, Sparbrief, Bausparguthaben")
    page.get_by_label("Schuldner zu 2750").fill("Südkredit")
    page.get_by_label("Sektor von Südkredit").select_option("institution")
    page.get_by_label("Land von Südkredit").fill("de")
    she.photograph("ledger")
    she.press("Übernehmen")
    she.sees("Übernommen: 2 neu")

    she.choose("festgeld.csv", DEPOSITS)
    page.get_by_label("Zu welchem Stichtag").fill("2026-03-31")
    page.get_by_label("Was enthält die Liste?").select_option(label="Bankguthaben")
    she.sees("Sonst zählen sie doppelt")
    page.get_by_label("Welches Konto schlüsselt die Liste auf?").select_option("2750")
    she.sees("Differenz −100.000,00 €")
    she.press("Vorgeschlagene Sektoren annehmen")
    expect(she.button("Übernehmen")).to_be_enabled()
    she.photograph("list")
    expect(page.get_by_role("row", name="Bankguthaben").first).to_contain_text("3.000.000,00 €")
    she.press("Übernehmen")
    expect(page.get_by_role("row", name="festgeld.csv").last).to_contain_text("Festgeldliste")
    assert empty.get("/v1/entities/sued/status")["rows"]["0270"] == "8000000.00"  # the building has stayed

    she.follow("Stammdaten")
    page.get_by_label("Sektor von Südkredit").select_option("corporate")
    page.locator(".card", has_text="Banken, Emittenten").get_by_role("button", name="Speichern").click()
    mapping = page.locator(".card", has_text="Zuordnung: Saldenliste")
    mapping.get_by_role("button", name="Zuordnungen ändern").click()
    page.get_by_label("Konto 0010").select_option("other_asset")
    mapping.get_by_role("button", name="Speichern").click()
    expect(mapping.get_by_role("button", name="Speichern")).to_have_count(0)
    assert empty.get("/v1/entities/sued/mappings/ledger")["accounts"]["0010"] == {"kind": "other_asset"}
    sectors = {each["id"]: each["sector"] for each in empty.get("/v1/entities/sued/setup")["counterparties"]}
    assert sectors["Südkredit"] == "corporate"
