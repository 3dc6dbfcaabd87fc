import re

import pytest
from playwright.sync_api import expect

from tests.browser.english import english_on_every_tab
from tests.support.demos import kept_demo

pytestmark = pytest.mark.browser


def test_a_banks_page_shows_its_tests_rows_notice_and_report(visit, tmp_path):
    with kept_demo(tmp_path, "--regime", "solvv") as (_, url):
        page = visit(url, "entity/musterbank/")
        expect(page.get_by_text("These figures serve to recompute")).to_be_visible()
        expect(page.get_by_role("row", name="Credit and operational risk")).to_contain_text("180,000.00 €")
        expect(page.get_by_role("row", name="Market risk SolvV § 2(3)")).to_contain_text("1,050,000.00 €")
        expect(page.get_by_role("row", name="Floor SolvV")).to_contain_text("Met")
        page.screenshot(path=tmp_path / "overview.png", full_page=True)

        page.get_by_role("link", name="Form", exact=True).click()
        expect(page.get_by_role("row", name="1030 Tier 2")).to_contain_text("3,200,000.00 €")

        page.get_by_role("link", name="Notices").click()
        notice = page.get_by_role("row", name="Breach")
        expect(notice).to_contain_text("§ 2(2): 180,000.00 €")
        expect(notice).to_contain_text("§ 2(3): 1,050,000.00 €")
        page.screenshot(path=tmp_path / "notices.png", full_page=True)

        page.get_by_role("link", name="What if").click()
        loss_of_millions = re.compile(r"[−-]\d+,\d{3},\d{3}")
        expect(page.get_by_role("row", name="All prices fall by 25 %")).to_contain_text(loss_of_millions)

        page.get_by_role("link", name="Reports").click()
        with page.expect_download() as started:
            page.get_by_role("link", name="Excel").click()
        assert started.value.path().read_bytes().startswith(b"PK")

        assert english_on_every_tab(visit(url, locale="de-DE"), url, "musterbank") == []
