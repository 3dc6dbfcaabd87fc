"""From an empty monitor to the § 6 letter, on the page alone and in German.

First month, the example trial balance:
  land and buildings   40,000,000 + 290,000,000 − 105,000,000 + 4,500,000 = 229,500,000 × 100 %
  unbilled charges     9,000,000, which carry no credit risk
  tenants              220,000 − 20,000 = 200,000 × 75 % = 150,000
  bank, on demand      12,000,000 × 20 % = 2,400,000; cash weighs nothing
  credit risk          232,050,000 × 8 % = 18,564,000
  operational risk     (80,000,000 × 2,800,000 / 140,000,000 − 800,000) × 15 % = 120,000
  requirement          18,684,000, and 21,000,000 / (12.5 × 18,684,000) = 8.99 %

The wrong month has 63,000,000 more in buildings: 18,684,000 + 5,040,000 − 21,000,000 = 2,724,000 short.
The true one has a new account of 35,000,000: 18,684,000 + 2,800,000 − 21,000,000 = 484,000 short, 7.82 %.
"""

import datetime as dt
import io
import re
import tomllib
from importlib.resources import files

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser.accountant import Accountant

pytestmark = pytest.mark.browser
EXAMPLE = (files("solvwatch.demo") / "trial-balance.csv").read_text(encoding="utf-8-sig")
YEAR = "\t".join(["80.000.000"] * 4 + ["800.000"] + ["140.000.000"] * 4 + ["2.800.000"])
PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def mid_month_before(day):
    """The monitor runs on the real clock. A Wednesday in the middle of a month is never a bank holiday."""
    middle = (day.replace(day=1) - dt.timedelta(days=1)).replace(day=12)
    return middle + dt.timedelta(days=(2 - middle.weekday()) % 7)


SECOND = mid_month_before(dt.datetime.now(dt.UTC).date())
FIRST = mid_month_before(SECOND)


def trial_balance(day, *replacements):
    text = EXAMPLE.replace("31.03.2026", f"{day:%d.%m.%Y}")
    for old, new in replacements:
        assert old in text
        text = text.replace(old, new)
    return text


WRONG = trial_balance(
    SECOND,
    ("290.000.000,00", "353.000.000,00"),
    ("229.600.000,00", "292.600.000,00"),
    ("229.500.000,00", "292.500.000,00"),
    ("135.880.000,00", "198.880.000,00"),
    ("135.000.000,00", "198.000.000,00"),
    ("226.540.000,00", "289.540.000,00"),
    ("228.740.000,00", "291.740.000,00"),
)
SHORT = trial_balance(
    SECOND,
    ("0630;", "0020;Wohnanlage Lindenhof;35.000.000,00;S;0,00;0,00;35.000.000,00;S\n0630;"),
    ("229.600.000,00", "264.600.000,00"),
    ("229.500.000,00", "264.500.000,00"),
    ("135.880.000,00", "170.880.000,00"),
    ("135.000.000,00", "170.000.000,00"),
    ("226.540.000,00", "261.540.000,00"),
    ("228.740.000,00", "263.740.000,00"),
)


def set_up(she):
    page = she.page
    page.locator("[name=name]").fill("Spar- und Bauverein Muster eG")
    she.press("Speichern und weiter")
    page.locator("[name=member_capital]").fill("6.000.000")
    page.locator("[name=reserves]").fill("15.5")
    page.get_by_label("Gültig ab").fill(str(FIRST))
    she.press("Speichern und weiter")
    she.sees("„15.5“ ist nicht eindeutig")
    page.locator("[name=reserves]").fill("15.000.000,00")
    she.photograph("own-funds")
    she.press("Speichern und weiter")
    page.locator("[name=savings_deposits_0]").first.evaluate(PASTE, "\r\n".join([YEAR] * 3))
    she.photograph("years")
    she.press("Speichern und weiter")


def load_first_month(she):
    page = she.page
    she.choose("first.csv", trial_balance(FIRST))
    she.sees("21 Konten sind noch nicht zugeordnet")
    expect(she.button("Übernehmen")).to_be_disabled()
    expect(page.get_by_role("row", name="Kumulierte Abschreibung")).to_contain_text("105.000.000,00 € H")
    page.get_by_label("Konto 2710").select_option(label="Kasse")
    she.photograph("accounts")
    she.press("Vorgeschlagene Zuordnungen annehmen", "Vorgeschlagene Sektoren annehmen")
    expect(page.locator("#ratio-on-date")).to_contain_text("8,99 %")
    she.photograph("first-preview")
    she.press("Übernehmen")
    she.follow("Zum Ergebnis")
    expect(page.locator("#ratio")).to_contain_text("8,99 %")
    she.sees("18.684.000,00 €")


def load_wrong_month_and_undo_it(she):
    page = she.page
    she.follow("Importe")
    she.choose("wrong.csv", WRONG)
    she.sees("Alle Konten sind zugeordnet")
    expect(page.locator("#flags")).to_contain_text("0010 Wohnbauten ändert sich um +63.000.000,00 €")
    expect(page.locator("#flags")).to_contain_text("fehlen 2.724.000,00 €")
    expect(she.button("Übernehmen")).to_be_disabled()
    she.photograph("wrong-preview")
    page.get_by_label("rot markierten Punkte geprüft").check()
    she.press("Übernehmen")
    expect(page.locator(".title")).to_contain_text("Unterschreitung")
    wrong = page.get_by_role("row", name="wrong.csv")
    wrong.get_by_role("button", name="Zurücknehmen …").click()
    she.photograph("undo")
    she.press("Diesen Import zurücknehmen")
    expect(wrong).to_contain_text("Zurückgenommen")
    expect(page.locator(".title")).to_contain_text("Eingehalten")


def load_short_month_and_seal_it(she):
    page = she.page
    she.choose("short.csv", SHORT)
    she.sees("1 Konto ist noch nicht zugeordnet")
    she.press("Vorgeschlagene Zuordnungen annehmen")
    expect(page.locator("#ratio-on-date")).to_contain_text(re.compile(r"8,99\s%.*7,82\s%"))
    page.get_by_label("rot markierten Punkte geprüft").check()
    she.press("Übernehmen", f"{SECOND:%d.%m.%Y} festschreiben …", "Jetzt festschreiben")
    she.follow("Zum Schreiben nach § 6")


def test_from_an_empty_monitor_to_the_letter(visit, empty, tmp_path):
    she = Accountant(visit(empty.url, locale="de-DE"), tmp_path)
    set_up(she)
    load_first_month(she)
    load_wrong_month_and_undo_it(she)
    load_short_month_and_seal_it(she)

    expect(she.page.get_by_role("row", name="484.000,00")).to_have_count(1)
    pages = PdfReader(io.BytesIO(she.download("BaFin (PDF)"))).pages
    letter = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "um 484.000,00 EUR unterschritten" in letter
    assert f"{SECOND:%d.%m.%Y}" in letter
    assert "Spar- und Bauverein Muster eG" in letter
    assert "Vorläufig" not in letter

    she.follow("Meldebogen")
    she.page.get_by_role("button", name="0270").click()
    she.sees("Wohnanlage Lindenhof")

    she.follow("Stammdaten")
    accounts = tomllib.loads(she.download("Zuordnungsdatei exportieren").decode())["accounts"]
    assert (len(accounts), accounts["0020"], accounts["8000"]) == (22, {"kind": "property"}, "ignore")

    # 22,000,000 / (12.5 × 21,484,000) = 8.19 %, also for the sealed day.
    she.page.locator("[name=reserves]").fill("16.000.000")
    she.page.locator("[name=reserves]").press("Enter")
    she.sees("Gespeichert")
    she.photograph("setup")
    she.follow("Tagesabschlüsse")
    expect(she.page.get_by_role("row", name=f"{SECOND:%d.%m.%Y}")).to_contain_text("8,19 %")

    she.page.get_by_label("Tag", exact=True).fill(str(FIRST))
    she.press(f"{FIRST:%d.%m.%Y} festschreiben …", "Jetzt festschreiben")
    expect(she.page.get_by_role("row", name=f"{FIRST:%d.%m.%Y}")).to_contain_text("9,42 %")  # of 18,684,000
