"""Follows docs/anleitung.md on the page, and takes its pictures. To renew those in docs/images:

    LANGUAGE=de PICTURES=docs/images make test-browser ARGS="-k test_guide"

Date fields are German only if Chromium has that language; on Debian it is in chromium-l10n.

The second month:
  buildings and bank   229,700,000 + 10,000,000 × 20 % = 231,700,000
  bonds                the Bund's weighs nothing; the bank's 500,000 × 100 %
  tenants              (200,000 − 20,000) × 75 % + 30,000 overdue × 150 % = 180,000
  requirement          232,380,000 × 8 % + 120,000 for operational risk = 18,710,400
  with the Lindenhof   35,000,000 × 8 % more, so own funds of 21,000,000 are 510,400 short
"""

import datetime as dt
import io
import os
import re
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.accountant import Accountant
from tests.browser.english import english_lines
from tests.browser.exports import custody_list, ledger, open_items
from tests.browser.test_main_job import PASTE, YEAR, trial_balance
from tests.support.demos import kept_demo

pytestmark = pytest.mark.browser
WIDTH = 1240
WINDOW = {"viewport": {"width": WIDTH, "height": 800}}


def end_of_month_before(day):
    return day.replace(day=1) - dt.timedelta(days=1)


# The monitor runs on the real clock, and the week after the second month must have ended.
SECOND = end_of_month_before(dt.datetime.now(dt.UTC).date() - dt.timedelta(days=8))
FIRST = end_of_month_before(SECOND)
YEAR_END = dt.date(FIRST.year - 1, 12, 31)
WEEK_AFTER = [SECOND + dt.timedelta(days=days) for days in range(1, 7)]
WITH_LINDENHOF = ledger(SECOND, {"20": ("Wohnanlage Lindenhof", 35_000_000)})


class Reader(Accountant):
    def card(self, title):
        return self.page.locator(".card", has=self.page.get_by_role("heading", name=title)).first

    def picture(self, name, first, last=None):
        """From the top of one element to the bottom of another."""
        expect(self.page.get_by_text(re.compile("Wird (geladen|verarbeitet)"))).to_have_count(0)
        self.page.mouse.move(0, 0)
        self.page.evaluate("() => { document.activeElement.blur(); scrollTo(0, 0); }")
        top, bottom = first.bounding_box(), (last or first).bounding_box()
        y = max(top["y"] - 8, 0)
        clip = {"x": 0, "y": y, "width": WIDTH, "height": bottom["y"] + bottom["height"] + 8 - y}
        image = Image.open(io.BytesIO(self.page.screenshot(full_page=True, clip=clip))).convert("RGB")
        few_colours = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
        few_colours.save(self.folder / f"{name}.png", optimize=True)

    def meets_no_english(self):
        assert english_lines(self.page.locator("main").inner_text()) == []

    def applies(self, *, despite_flags=False):
        if despite_flags:
            self.page.get_by_label("rot markierten Punkte geprüft").check()
        expect(self.button("Übernehmen")).to_be_enabled()
        self.meets_no_english()
        self.press("Übernehmen")
        self.sees("Der Import ist übernommen")

    def seals(self, day):
        self.press(f"{day:%d.%m.%Y} festschreiben …", "Jetzt festschreiben")
        self.sees(f"Der {day:%d.%m.%Y} ist festgeschrieben.")


@pytest.fixture
def pictures(tmp_path):
    return Path(os.environ.get("PICTURES", tmp_path))


def set_up(she):
    page = she.page
    page.locator("[name=name]").fill("Spar- und Bauverein Muster eG")
    page.locator("[name=address]").fill("Musterstraße 1\n12345 Musterstadt")
    she.press("Speichern und weiter")
    page.locator("[name=member_capital]").fill("6.000.000")
    page.locator("[name=reserves]").fill("15.000.000")
    page.get_by_label("Gültig ab").fill(str(YEAR_END))
    she.picture("anleitung-eigenkapital", page.locator(".tabs"), she.card("Eigenkapital"))
    she.press("Speichern und weiter")
    page.locator("[name=savings_deposits_0]").first.evaluate(PASTE, "\r\n".join([YEAR] * 3))
    she.press("Speichern und weiter")
    she.choose("saldenliste.csv", trial_balance(FIRST))
    she.sees("21 Konten sind noch nicht zugeordnet")
    rows = page.locator(".accounts tbody tr")
    she.picture(
        "anleitung-konten", page.get_by_role("heading", name="Konten"), rows.nth(5).locator("td").first
    )
    she.press("Vorgeschlagene Zuordnungen annehmen", "Vorgeschlagene Sektoren annehmen")
    expect(page.locator("#ratio-on-date")).to_contain_text("8,99 %")
    she.applies()
    she.seals(FIRST)
    she.follow("Alle Importe")


def slip_and_correct(she):
    page = she.page
    she.choose("zahlendreher.csv", ledger(SECOND, {"10": ("Wohnbauten", 920_000_000)}))
    she.sees("1 Konto ist noch nicht zugeordnet")
    page.get_by_label("Konto 900").select_option(label="Anleihen")
    page.get_by_label("Schuldner zu 900").fill("Depot")
    page.get_by_label("Sektor von Depot").select_option("corporate")
    page.get_by_label("Land von Depot").fill("DE")
    expect(page.locator("#flags")).to_contain_text("+630.000.000,00 €")
    expect(page.locator(".card.stale")).to_have_count(0)
    she.picture(
        "anleitung-vorschau",
        she.card("Was dieser Import bewirkt").locator("h2"),
        page.locator(".comparisons"),
    )
    she.applies(despite_flags=True)
    expect(page.locator(".title")).to_contain_text("Unterschreitung")
    page.get_by_role("row", name="zahlendreher.csv").get_by_role("button", name="Zurücknehmen …").click()
    she.picture("anleitung-zuruecknehmen", she.card("Bisherige Importe"))
    she.press("Diesen Import zurücknehmen")
    expect(page.locator(".title")).to_contain_text("Eingehalten")
    she.choose("saldenliste-2.csv", ledger(SECOND))
    she.sees("Alle Konten sind zugeordnet")
    she.applies()


def detail_two_accounts(she):
    page = she.page
    account = page.get_by_label("Welches Konto schlüsselt die Liste auf?")
    she.choose("depot.csv", custody_list(SECOND))
    account.select_option("900")
    she.sees("Liste 2.000.000,00 €, Konto 2.000.000,00 €")
    she.picture("anleitung-liste", she.card("Fragen zur Datei"), she.card("Neue Banken"))
    she.press("Vorgeschlagene Sektoren annehmen")
    she.applies()
    she.choose("offene-posten.csv", open_items(SECOND))
    page.get_by_label("Was enthält die Liste?").select_option(label="Forderungen")
    account.select_option("2000")
    she.sees("Liste 230.000,00 €, Konto 230.000,00 €")
    she.applies()
    she.seals(SECOND)


def read_the_status(she):
    page = she.page
    she.follow("Tagesabschlüsse")
    for day in WEEK_AFTER:
        page.get_by_label("Tag", exact=True).fill(str(day))
        she.seals(day)
    she.follow("Überblick")
    she.sees("18.710.400,00 €")
    expect(page.locator(".title")).to_contain_text("Eingehalten")
    she.picture("anleitung-ueberblick", page.locator(".title"), she.card("Verlauf und Vorschau"))
    she.meets_no_english()


def notify_a_breach(she):
    page = she.page
    she.follow("Importe")
    she.choose("nachbuchung.csv", WITH_LINDENHOF)
    she.press("Vorgeschlagene Zuordnungen annehmen")
    she.sees("Festgeschriebene Tage, die berichtigt werden: 7")
    she.applies(despite_flags=True)
    she.follow("Zu den Schreiben")
    she.sees("Es entstanden Anzeigen für mehr als drei Tage zugleich.")
    she.picture("anleitung-angehalten", page.locator(".title"), she.card("Zur Prüfung angehalten"))
    she.button("Maßnahmen").first.click()
    page.get_by_label("Ergriffene oder geplante Maßnahmen").fill("Wir verkaufen das Grundstück Am Anger 4.")
    she.press("Speichern")
    she.sees("Gespeichert")
    she.picture("anleitung-massnahmen", she.card("Anzeigen einer").locator("h2"), page.locator(".detail"))
    page.get_by_role("button", name=re.compile(r"Alle \d bestätigen")).click()
    she.press("Die Zahlen stimmen")
    she.sees("Einreichung vermerken")

    with page.expect_download() as download:
        page.get_by_role("link", name="BaFin (PDF)").last.click()
    letter = " ".join(
        " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages).split()
    )
    assert "Am Anger 4" in letter  # written for the last day; this is the first day's link
    assert letter.count("21.510.400,00 21.000.000,00 510.400,00") > 3
    assert f"{SECOND:%d.%m.%Y}" in letter

    she.press("Alle ankreuzen")
    page.get_by_label("An die BaFin gesendet").check()
    page.get_by_label("An die Bundesbank gesendet").check()
    page.get_by_label("Ihr Name").fill("Erika Muster")
    she.picture("anleitung-einreichung", she.card("Einreichung vermerken"))
    she.press("Als eingereicht vermerken")
    expect(page.locator(".unfiled")).to_have_count(0)
    she.meets_no_english()


def report_the_year(she):
    page = she.page
    she.follow("Importe")
    she.choose("jahresende.csv", trial_balance(YEAR_END))
    she.applies(despite_flags=True)
    she.seals(YEAR_END)
    she.follow("Meldebogen")
    page.get_by_label("Stand").select_option(str(YEAR_END))
    page.get_by_label("Nullzeilen ausblenden").check()
    expect(page.get_by_role("row", name="0410")).to_contain_text("8,99 %")
    she.picture("anleitung-meldebogen", she.card("Der Meldebogen"))
    she.follow("Berichte")
    page.get_by_label("Abschluss").select_option(str(YEAR_END))
    form = " ".join(each.extract_text() for each in PdfReader(io.BytesIO(she.download("PDF"))).pages)
    assert f"{YEAR_END:%d.%m.%Y}" in form
    assert "VORLÄUFIG" not in form


def reassign_an_account(she):
    she.follow("Importe")
    she.choose("nachbuchung.csv", WITH_LINDENHOF)
    she.page.get_by_role("button", name="Schon früher zugeordnet").click()
    she.page.get_by_label("Konto 2710").select_option("other_asset")
    expect(she.page.locator("#ratio-on-date")).to_contain_text("513.600,00 €")  # 40,000 × 8 % more
    she.applies()
    she.sees("noch nicht eingereicht")


@pytest.mark.timeout(400)
def test_the_guide_leads_from_an_empty_monitor_to_the_annual_form(visit, empty, pictures):
    she = Reader(visit(empty.url, locale="de-DE", **WINDOW), pictures)
    set_up(she)
    slip_and_correct(she)
    detail_two_accounts(she)
    read_the_status(she)
    notify_a_breach(she)
    report_the_year(she)
    reassign_an_account(she)


def test_the_overview_of_the_readme_shows_the_coming_breach(visit, tmp_path, pictures):
    with kept_demo(tmp_path) as (_, url):
        she = Reader(visit(url, "entity/nord-eg/", **WINDOW), pictures)
        she.sees("a breach on 15 Apr 2026")
        she.picture("page", she.page.locator("header"), she.card("Closes and forecast"))
