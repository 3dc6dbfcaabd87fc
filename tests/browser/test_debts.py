"""From a ledger that was mapped for capital alone to a liquidity ratio, through a slip and the next month."""

import pytest
from playwright.sync_api import expect

from tests.browser.accountant import Accountant
from tests.support.places import ROOT

pytestmark = pytest.mark.browser


def example(name):
    return (ROOT / "examples" / "liquidity" / name).read_text(encoding="utf-8")


def test_the_ledger_two_lists_and_the_rent(visit, empty, tmp_path):
    setup = {"institution": {"name": "Süd eG", "as_of": "2026-01-01"}}
    assert empty.http.post("/v1/entities/sued/setup", json=setup).status_code == 200
    page = visit(empty.url, "entity/sued/loads", locale="de-DE")
    she, preview = Accountant(page, tmp_path), page.locator("#liquidity-on-date")

    def apply():
        expect(page.locator(".card.stale")).to_have_count(0)
        for tick in page.get_by_label("rot markierten Punkte geprüft").all():
            tick.check()
        she.press("Übernehmen")
        she.sees("Der Import ist übernommen")

    she.choose("susa.csv", example("trial-balance.csv"))
    she.press("Vorgeschlagene Zuordnungen annehmen", "Vorgeschlagene Sektoren annehmen")
    page.get_by_label("Konto 4400").select_option("ignore")
    expect(page.locator("#ratio-on-date")).to_be_visible()
    expect(preview).to_have_count(0)
    apply()

    she.follow("Stammdaten")
    page.get_by_label("Liquidität und Schwellen des KWG überwachen").check()
    page.locator("form", has_text="KWG überwachen").get_by_role("button", name="Speichern").click()
    rent = page.locator("form", has_text="Monatsmiete")
    rent.get_by_label("Monatsmiete").fill("1.700.000")
    rent.get_by_label("Erstmals fällig am").fill("2026-01-03")
    rent.get_by_label("Gilt ab").fill("2026-01-01")
    rent.get_by_role("button", name="Speichern").click()
    expect(rent.get_by_text("Gespeichert")).to_be_visible()
    she.photograph("setup")

    page.goto(f"{empty.url}/#/entity/sued/loads")
    she.choose("susa.csv", example("trial-balance.csv"))
    she.sees("5 Konten sind noch nicht zugeordnet")
    she.sees("wohl Verbindlichkeiten sind: 4010, 4050, 4100, 4310, 4400")
    she.press("Vorgeschlagene Zuordnungen annehmen")
    expect(page.get_by_label("Fälligkeit 4400")).to_have_value("28")
    expect(preview).to_contain_text("1,66")  # 13,940,000 ÷ (7,800,000 + 600,000)
    expect(preview).to_contain_text("Unvollständig")
    she.photograph("ledger")
    apply()

    she.choose("sparbriefe.csv", example("savings-bonds.csv"))
    page.get_by_label("Welches Konto schlüsselt die Liste auf?").select_option("4050")
    she.sees("Differenz 0,00 €")
    apply()

    loans = example("loans.csv")
    she.choose("darlehen.csv", loans)
    page.get_by_label("Welches Konto schlüsselt die Liste auf?").select_option("4100")
    page.get_by_label("Was steht in der Spalte Annuität?").select_option("per_payment")
    page.get_by_label("Wozu zählen Darlehen").select_option("customer")
    expect(preview).to_contain_text("1,22")  # 8,650,000 + 1,800,000 + 1,000,000 are owed
    she.photograph("loans")
    apply()

    she.choose("darlehen.csv", loans)
    page.get_by_label("Was steht in der Spalte Annuität?").select_option("")
    page.get_by_label("Was steht in der Spalte Annuität?").select_option("per_year")
    expect(preview).to_contain_text("1,50")
    apply()

    rows = [row for row in loans.splitlines() if not row.startswith(("6004", "Summe"))]
    she.choose("darlehen-april.csv", "\n".join(rows).replace("zum 31.03.", "zum 30.04."))
    she.sees("Wird entfernt: 1")
    she.sees("Darlehen 6004 Volksbank Musterstadt")
