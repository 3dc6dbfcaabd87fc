"""A report from the list of duties to its filing and restatement, in German."""

import pytest
from playwright.sync_api import expect

from tests.browser.accountant import Accountant
from tests.browser.english import english_lines
from tests.support.last_month import with_a_month_to_file

pytestmark = pytest.mark.browser


def test_a_report_is_marked_as_filed_and_then_restated(visit, empty, tmp_path):
    books, month_end = with_a_month_to_file(empty, "nord-eg")
    page = visit(empty.url, "entity/nord-eg/duties", locale="de-DE")
    she = Accountant(page, tmp_path)
    row = page.get_by_role("row").filter(has_text="LV 1").filter(has_text=f"{month_end:%d.%m.%Y}")
    expect(row).to_contain_text("Fällig")
    row.get_by_role("button", name="Einreichung vermerken").click()
    page.get_by_label("Ihr Name").fill("Erika Muster")
    she.photograph("due")
    she.press("Als eingereicht vermerken")
    expect(row).to_contain_text("Revision 1, Über das Portal, Erika Muster")

    empty.post("/v1/events", books.position("safe", "cash", 500).news())
    empty.post(f"/v1/entities/nord-eg/closes/{month_end}")
    page.reload()
    expect(row).to_contain_text("Nach Einreichung geändert")
    expect(page.locator(".detail")).to_contain_text("1.500,00")
    expect(page.locator(".detail")).to_contain_text("010 Kassenbestand (Bis 1 Monat)")
    she.photograph("restated")
    assert english_lines(page.locator("main").inner_text()) == []

    she.press("Irrtümlich vermerkt?")
    page.get_by_label("Grund").fill("Falscher Monat")
    she.press("Vermerk zurücknehmen …", "Jetzt zurücknehmen")
    expect(row).to_contain_text("Fällig")
