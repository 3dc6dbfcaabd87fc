import json
import re
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from solvwatch.access.callers import Role
from solvwatch.access.token_file import create_token
from tests.support.cases import case_lines
from tests.support.service import renamed, served

pytestmark = pytest.mark.browser
ODD = "Bau/Süd <b>100%</b> #1?"
PLACE = f"entity/{quote(ODD, safe='')}/"


def send(service, *events):
    envelope = {"entity": ODD, "at": "2026-01-05T09:00:00+01:00"}
    lines = (json.dumps(envelope | {"event_id": each.get("id", each["type"])} | each) for each in events)
    assert service.post("/v1/events", "\n".join(lines).encode())["rejected"] == []


def building(id, amount):
    return {"type": "position", "id": id, "kind": "property", "amount": amount}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data")) as service:
        send(service, {"type": "entity", "name": "<img src=x> eG"})
        send(service, *(building(f"<i>house {n:02}", f"{n}000") for n in range(1, 26)))
        yield service


def test_unknown_is_not_zero_text_stays_text_and_a_large_amount_keeps_its_cents(visit, service):
    page = visit(service.url)
    page.get_by_role("link", name="<img src=x> eG").click()
    for tile in ("#ratio", "#minimum", "#warning"):
        expect(page.locator(tile)).to_contain_text("unknown")
    expect(page.locator("main img, main b")).to_have_count(0)
    send(service, {"type": "own_funds", "member_capital": "900719925474099.31", "reserves": "0"})
    expect(page.get_by_text("900,719,925,474,099.31 €")).to_be_visible()  # a float would end in .25


def test_an_update_keeps_the_focus_the_open_row_and_its_page(visit, service):
    page = visit(service.url, f"{PLACE}form")
    page.get_by_role("button", name="0270").press("Enter")
    page.get_by_role("button", name="Next").press("Enter")
    smallest = page.get_by_role("button", name="<i>house 01")
    smallest.press("Enter")
    send(service, building("tower", "1000000"))
    expect(page.get_by_text("21–26 of 26")).to_be_visible()
    expect(page.get_by_role("row", name=re.compile("^0270"))).to_contain_text("106,000.00 €")  # of 1,325,000
    expect(smallest).to_be_focused()
    expect(smallest).to_have_attribute("aria-expanded", "true")


def test_a_reject_is_dismissed_only_with_a_reason(visit, service):
    service.post("/v1/events", json.dumps({"entity": ODD, "event_id": "<b>slip"}).encode())
    page = visit(service.url, PLACE)
    dismiss = page.get_by_role("button", name="Dismiss", exact=True)
    dismiss.click()
    expect(page.get_by_text("Give a reason first.")).to_be_visible()
    page.get_by_label("Reason for dismissing").fill("a test record")
    dismiss.click()
    expect(dismiss).to_have_count(0)
    expect(page.get_by_text("reject:<b>slip")).to_have_count(0)


def test_a_lost_connection_is_shown_until_it_is_back(visit, service):
    page = visit(service.url, PLACE)
    expect(page.locator("#connection")).to_contain_text("Live")
    page.context.set_offline(True)
    expect(page.get_by_role("alert")).to_contain_text("The figures below are not live")
    expect(page.locator("#connection")).to_contain_text("Not live")
    page.context.set_offline(False)
    expect(page.locator(".banner")).to_be_empty()


def test_an_upload_into_an_empty_monitor_applies_nothing_before_it_is_confirmed(visit, empty, tmp_path):
    page = visit(empty.url)
    expect(page.get_by_text("The monitor has no data yet")).to_be_visible()
    page.get_by_role("link", name="I have all this in files").click()
    with page.expect_download() as template:
        page.get_by_role("link", name="Download the template").click()
    assert template.value.failure() is None

    def preview(amount):
        file = tmp_path / f"ledger-{amount}.csv"
        file.write_text(f"id;kind;amount\nhouse;property;{amount}\n")
        page.locator("[name=files]").set_input_files(file)

    page.get_by_label("Institution's id").fill("neu-eg")
    page.get_by_role("button", name="More options").click()
    page.get_by_label("Valid from").fill("2026-01-05T09:00")
    page.get_by_label("Number format").select_option(label="1.234,56")
    preview("much")
    expect(page.get_by_text("Nothing is applied while there are faults")).to_be_visible()
    expect(page.get_by_role("button", name="Apply")).to_be_disabled()
    preview("1.234")
    page.get_by_role("button", name="A sample").click()
    expect(page.get_by_role("row", name="id: house")).to_contain_text("amount: 1234")
    assert empty.get("/v1/entities") == []
    page.get_by_role("button", name="Apply").click()
    expect(page.get_by_text("Applied: 1 new")).to_be_visible()
    assert empty.get("/v1/entities/neu-eg/status")["rows"]["0270"] == "98.72"


def test_two_people_with_limited_tokens_release_a_notice(visit, tmp_path):
    file = tmp_path / "tokens.json"
    tokens = [create_token(file, name, [Role.READ, Role.RELEASE], ["nord-eg"]) for name in ("Anna", "Bernd")]
    settings = {"tokens_file": file, "api_token": "the-feeding-system", "two_person_release": "true"}
    with served(tmp_path / "data", **settings) as service:
        service.post("/v1/events", renamed(case_lines("cooperative"), "nord-eg"))
        service.post("/v1/entities/nord-eg/closes/2026-04-02")
        for token, outcome in zip(tokens, ("Waiting for two people.*Anna", "Released.*Bernd"), strict=True):
            login = {"username": "", "password": token}
            page = visit(service.url, "entity/nord-eg/notices", http_credentials=login)
            page.get_by_role("button", name="Release …").click()
            page.get_by_role("button", name="Release in my name").click()
            expect(page.get_by_role("row", name="2,058,880.00")).to_contain_text(re.compile(outcome))
