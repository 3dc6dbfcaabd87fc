"""The page on `demo --keep`.

Own funds are 6,900,000 + 15,600,000 − 150,000 − 50,000 = 22,300,000. The requirement is that of 8 April in
the cooperative case, 19,977,680, plus 60,000 more arrears × 75 % × 8 % = 19,981,280.
"""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.english import english_lines, english_on_every_tab
from tests.support.demos import kept_demo

pytestmark = pytest.mark.browser
TABS = (
    "",
    "loads",
    "form",
    "liquidity",
    "trades",
    "closes",
    "notices",
    "alerts",
    "what-if",
    "reports",
    "setup",
)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with kept_demo(tmp_path_factory.mktemp("demo")) as (_, url):
        yield url


def downloaded(page, link):
    with page.expect_download() as download:
        link.click()
    return Path(download.value.path()).read_bytes()


def test_the_glance_leads_to_the_headroom_and_the_coming_breach(visit, demo):
    page = visit(demo)
    expect(page.locator(".card", has_text="west-eg")).to_contain_text("Incomplete")
    expect(page.locator(".card", has_text="nord-eg")).to_contain_text("Breach on 15 Apr 2026")
    page.get_by_role("link", name="Spar- und Bauverein Nord eG").click()
    expect(page.locator("#ratio")).to_contain_text("8.93 %")
    expect(page.locator("#minimum")).to_contain_text("2,318,720.00 €")
    expect(page.locator("#warning")).to_contain_text("1,319,656.00 €")  # less 105 % of the requirement
    # T2's 2,500,000 go from 20 % to 1,250 %, which takes 2,460,000 more.
    expect(page.locator(".panels .callout").first).to_contain_text(re.compile(r"141,280\.00.*Trade T2"))
    expect(page.get_by_role("img", name="Chart of the capital ratio")).to_be_visible()
    page.get_by_role("button", name="Show as a table").click()
    expect(page.get_by_role("row", name=re.compile("^2 Apr 2026"))).to_contain_text("−2,058,880.00 €")


def test_a_german_browser_gets_german_remedies_and_the_switch_is_remembered(visit, demo):
    page = visit(demo, "entity/west-eg/", locale="de-AT")
    expect(page.get_by_role("row", name="fx_rates:USD")).to_contain_text("Tagesdatei der EZB")
    expect(page.get_by_text("country: required")).to_have_count(0)
    expect(page.get_by_text("8.400.000,00 €")).to_be_visible()
    page.get_by_role("button", name="English").click()
    expect(page.get_by_text("country: required").first).to_be_visible()
    page.reload()
    expect(page.get_by_role("row", name="fx_rates:USD")).to_contain_text("the ECB's daily file")
    expect(page.locator("html")).to_have_attribute("lang", "en")


@pytest.mark.parametrize("entity", ["nord-eg", "west-eg"])
def test_no_tab_of_the_german_page_holds_english(visit, demo, entity):
    assert english_lines("Kein Kurs.\nThe rate is missing.\n8.4 %") == ["The rate is missing.", "8.4 %"]
    assert english_on_every_tab(visit(demo, locale="de-DE"), demo, entity) == []


def test_the_overview_says_how_old_each_input_is(visit, demo):
    ages = visit(demo, "entity/nord-eg/").locator(".ages")
    expect(ages.get_by_role("row", name="Ledger")).to_contain_text(
        re.compile(r"Apr 2026.*days? old.*Current")
    )
    expect(ages.get_by_role("row", name="Operating years")).to_contain_text("31 Dec 2025")


def test_a_row_of_a_sealed_close_opens_down_to_the_trade_and_its_paragraph(visit, demo):
    page = visit(demo, "entity/nord-eg/form")
    page.get_by_label("As of").select_option("2026-04-02")
    page.get_by_role("button", name="0140").press("Enter")
    page.locator(".detail").get_by_role("button", name="0200 Institutions").press("Enter")
    trade = page.locator(".detail .detail").get_by_role("row", name=re.compile("^T1"))
    expect(trade).to_contain_text(re.compile(r"§ 14\(2\).*3,000,000\.00"))


def test_open_trades_come_oldest_first_without_the_settled_one(visit, demo):
    page = visit(demo, "entity/nord-eg/trades")
    expect(page.locator("tbody tr")).to_have_text(
        [re.compile(r"^T2.*1 business day2,500,000 / 0"), re.compile(r"^T3.*Not late.*490,000\.00")]
    )


def test_a_restated_close_shows_what_changed_and_why_it_moved(visit, demo):
    page = visit(demo, "entity/nord-eg/closes")
    page.get_by_role("button", name="8 Apr 2026").click()
    detail = page.locator(".detail")
    expect(detail.get_by_role("row", name="0230")).to_contain_text(re.compile(r"12,000\.00.*15,600\.00"))
    expect(detail).to_contain_text("+1,917,200.00 €")  # from −1,098,480 to 818,720
    expect(detail.get_by_role("heading", name="Revision 1")).to_be_visible()


def test_letters_and_reports_download(visit, demo):
    page = visit(demo, "entity/nord-eg/notices")
    notice = page.get_by_role("row", name="2,058,880.00")
    expect(notice).to_contain_text("folder: stored")
    assert downloaded(page, notice.get_by_role("link", name="BaFin")).startswith(b"%PDF")
    page.get_by_role("link", name="Reports").click()
    assert downloaded(page, page.get_by_role("link", name="Excel")).startswith(b"PK")


def test_an_acknowledgement_outlasts_a_reload(visit, demo):
    page = visit(demo, "entity/nord-eg/alerts")
    page.get_by_role("button", name="Acknowledge").first.press("Enter")
    expect(page.get_by_role("button", name="Acknowledged")).to_be_focused()
    page.reload()
    expect(page.get_by_role("button", name="Acknowledged")).to_have_count(1)


def test_what_if_reads_german_amounts_and_finds_the_largest(visit, demo):
    page = visit(demo, "entity/nord-eg/what-if", locale="de-DE")
    amount, answer = page.get_by_label("Betrag in Euro"), page.locator("#answer")
    amount.fill("1.5")
    amount.press("Enter")
    expect(page.get_by_text("Schreiben Sie den Betrag wie 1.234.567,89")).to_be_visible()
    amount.fill("30.000.000")
    amount.press("Enter")
    expect(answer).to_contain_text(re.compile(r"Unterschreitung.*−81\.280,00"))  # 8 % are 2,400,000
    page.get_by_role("button", name="Höchstbetrag").click()
    expect(answer).to_contain_text("28.984.000,06 €")  # 2,318,720 / 8 %, and what rounds away
    page.get_by_label("Was hinzukommt").select_option("loan")
    expect(answer).to_be_empty()
    page.get_by_label("Schuldner").select_option("central_government")
    page.get_by_role("button", name="Höchstbetrag").click()
    expect(answer).to_contain_text("Keine Grenze")
    expect(page.get_by_role("row", name="Ohne Schock")).to_contain_text("2.318.720,00 €")


def test_nothing_is_wider_than_a_phone(visit, demo):
    page = visit(demo, locale="de-DE", viewport={"width": 360, "height": 700})
    for tab in TABS:
        page.goto(f"{demo}/#/entity/nord-eg/{tab}")
        expect(page.locator(".tabs [aria-current]")).to_have_attribute("href", f"#/entity/nord-eg/{tab}")
        expect(page.get_by_text("Wird geladen")).to_have_count(0)
        too_wide = "all => all.filter(each => each.scrollWidth > each.clientWidth).length"
        assert page.locator("html, .card").evaluate_all(too_wide) == 0, tab
