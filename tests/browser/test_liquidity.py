"""Liquidity on the page of `demo --keep`. It also takes the guide's picture, as test_guide.py says.

On 9 April, within a month:
  means         till 40,000 + giro 6,530,000 + arrears 280,000 + rent 1,900,000
                + the Bund's bond 4,900,000 + 90 % of the Pfandbrief's 2,970,000 = 16,323,000
  obligations   10 % of 84,000,000 + instalment 550,000 + Sparbriefe 1,500,000
                + suppliers 1,200,000 = 11,650,000
"""

import re

import httpx
import pytest
from playwright.sync_api import expect

from tests.browser.english import english_lines
from tests.browser.test_guide import WINDOW, Reader, pictures  # noqa: F401
from tests.support.demos import kept_demo

pytestmark = pytest.mark.browser


def read_the_bands(she):
    page = she.page
    expect(page.locator("#band-1")).to_contain_text(re.compile("1,40.*Eingehalten"))
    expect(page.locator("#band-2")).to_contain_text("0,99")  # (3,800,000 + 4,673,000) / 8,600,000
    she.sees("18.05.2026")  # a month before the Sparbriefe of 18 June
    expect(page.locator(".chart .bar.obligations")).to_have_count(4)
    she.picture("anleitung-liquiditaet", page.locator(".tabs"), page.locator(".legend"))
    page.get_by_role("button", name="290 Spareinlagen").click()
    expect(page.locator(".detail")).to_contain_text(re.compile(r"84\.000\.000,00.*8\.400\.000,00"))
    she.press("Annahmen der Vorschau")
    assert english_lines(page.locator("main").inner_text()) == []


def report_march(she):
    page = she.page
    page.get_by_label("Stand").select_option("2026-03-31")
    # The giro holds 9,030,000, arrears are 220,000, and the Pfandbrief has not come.
    expect(page.get_by_role("row", name="Summe der Zahlungsmittel")).to_contain_text("16.090.000,00")
    expect(page.locator(".detail")).to_contain_text("8.400.000,00")
    assert she.download("PDF").startswith(b"%PDF")
    assert she.download("Excel").startswith(b"PK")
    assert b"Spareinlagen" in she.download("CSV")
    page.get_by_label("Stand").select_option("")


def try_a_term_deposit(she):
    page = she.page
    she.follow("Was wäre, wenn")
    page.get_by_label("Was hinzukommt").select_option("deposit")
    page.get_by_label("Betrag in Euro").fill("5.000.000")
    page.get_by_label("Fällig am").fill("2027-10-01")
    expect(page.get_by_label("Bezahlt vom Konto")).to_have_value("giro")
    she.press("Berechnen")
    rows = page.locator("#answer tr")
    expect(rows.filter(has_text="Anforderung")).to_contain_text("+320.000,00")  # from 20 % to 100 %, at 8 %
    expect(rows.filter(has_text="Liquiditätskennzahl")).to_contain_text(re.compile("1,40.*0,97"))
    expect(rows.filter(has_text="Hinweis")).to_have_count(0)


def state(url, id, **fields):
    stamp = {"event_id": f"{id}-{len(fields)}", "entity": "nord-eg", "at": "2026-04-09T09:20:00+02:00"}
    event = stamp | {"type": "position", "id": id, "kind": "liability", **fields}
    httpx.post(f"{url}/v1/events", json=event, trust_env=False).raise_for_status()


def test_liquidity_is_read_reported_tried_out_and_never_green_without_evidence(visit, tmp_path, pictures):  # noqa: F811
    with kept_demo(tmp_path) as (_, url):
        she = Reader(visit(url, "entity/nord-eg/liquidity", locale="de-DE", **WINDOW), pictures)
        page = she.page
        read_the_bands(she)
        report_march(she)
        try_a_term_deposit(she)
        she.follow("Tagesabschlüsse")
        she.press("08.04.2026")
        restated = page.locator(".detail table").get_by_role("row", name="100 Forderungen an Kunden")
        expect(restated).to_contain_text(re.compile(r"2\.120\.000,00.*2\.180\.000,00"))

        she.follow("Liquidität")
        state(url, "bridge", amount="6000000")
        expect(page.locator(".title")).to_contain_text("Liquidität: Unvollständig")
        expect(page.get_by_role("row", name="position:bridge")).to_contain_text("beim Konto „Geschuldet als“")
        expect(page.locator(".panels .good")).to_have_count(0)

        she.follow("Überblick")
        state(url, "bridge", amount="6000000", revision=1, owed_as="bank", notice_days=7)
        she.sees("Die Kennzahl beträgt 0,92, es fehlen 1.327.000,00 €")
        expect(page.locator(".title")).to_contain_text(
            re.compile("Eigenkapital: Eingehalten.*Liquidität: Unterschreitung")
        )

        page.goto(f"{url}/#/entity/sued-eg/")
        she.sees("Eigenkapitalquote")
        expect(page.get_by_text("Liquidität")).to_have_count(0)
