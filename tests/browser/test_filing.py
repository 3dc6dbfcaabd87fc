"""From a held notice to its filing, on the page alone and in German."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.accountant import Accountant
from tests.browser.english import english_lines
from tests.support.cases import case_lines
from tests.support.receivers import smtp_receiver
from tests.support.service import eventually, renamed, served

pytestmark = pytest.mark.browser
NORD = "/v1/entities/nord-eg"


def overdrawn_till(amount, revision):
    envelope = {"event_id": f"till-{revision}", "entity": "nord-eg", "at": "2026-04-01T09:00:00+02:00"}
    position = {"type": "position", "id": "kasse-2", "kind": "cash", "amount": amount, "revision": revision}
    return json.dumps(envelope | position).encode()


@pytest.fixture
def mail():
    with smtp_receiver() as receiver:
        yield receiver


@pytest.fixture
def service(tmp_path, mail):
    smtp = {"smtp_host": mail.host, "smtp_port": mail.port, "smtp_security": "none"}
    with served(tmp_path / "data", **smtp, smtp_sender="m@eg.example", mail_internal="v@eg.example") as found:
        found.post("/v1/events", renamed(case_lines("cooperative"), "nord-eg") + overdrawn_till("-5.00", 0))
        yield found


def test_a_board_checks_completes_confirms_and_files_a_notice(visit, service, mail, tmp_path):
    page = visit(service.url, "entity/nord-eg/setup", locale="de-DE")
    she = Accountant(page, tmp_path)
    page.get_by_label("Registereintrag").fill("Amtsgericht Hamburg, GnR 123")
    she.button("Speichern").first.click()
    she.sees("Gespeichert")
    page.get_by_label("Schreiben an die BaFin").fill("Büro, Vorstand <buero@eg.example>;")
    page.get_by_label("Empfänger der Schreiben sind").select_option("true")
    page.get_by_label("Eigene Warnschwellen").fill("8 %; 11")
    she.press("Einstellungen speichern")
    she.sees("muss über 8,4")
    page.get_by_label("Eigene Warnschwellen").fill("9,5 %; 11")
    she.press("Einstellungen speichern", "Änderungen (1)")
    expect(page.get_by_role("row", name="buero@eg.example")).to_contain_text("9,5")
    she.photograph("setup")

    service.post(f"{NORD}/closes/2026-04-02")
    she.follow("Zu den Schreiben")
    she.sees("Ein Vermögenswert hat einen negativen Betrag.")
    building = json.loads(overdrawn_till("1000.00", 1)) | {"id": "halle", "kind": "property"}
    service.post("/v1/events", json.dumps(building).encode())
    she.sees("Storniert")
    she.press("Maßnahmen")
    page.get_by_label("Ergriffene oder geplante Maßnahmen").fill("Wir verkaufen den Lindenhof.")
    she.press("Speichern")
    she.sees("Gespeichert")
    she.photograph("held")
    assert english_lines(page.locator("main").inner_text()) == []

    she.press("Bestätigen …", "Die Zahlen stimmen")
    (letter,) = eventually(
        lambda: [each for each in mail.received if each.recipients == ["buero@eg.example"]]
    )
    assert "Lindenhof" in letter.message.get_body().get_content()
    she.sees("buero@eg.example: übergeben")
    she.sees("BaFin: nicht eingereicht")
    expect(page.locator(".notices .good")).to_have_count(0)

    page.get_by_label("02.04.2026 · Unterschreitung").check()
    page.get_by_label("An die BaFin gesendet").check()
    page.get_by_label("Ihr Name").fill("Erika Muster")
    she.press("Als eingereicht vermerken")
    she.sees("Per Post, Erika Muster")
    expect(page.locator(".unfiled li")).to_have_text(
        ["Keine Einreichung bei der Bundesbank vermerkt: 02.04.2026"]
    )
    she.photograph("half-filed")
    she.press("Irrtümlich vermerkt?")
    page.get_by_label("Grund").fill("Der Brief lag noch im Ausgang")
    she.press("Vermerk zurücknehmen …", "Jetzt zurücknehmen")
    expect(page.locator(".unfiled li")).to_have_count(2)
    for label in ("02.04.2026 · Unterschreitung", "An die BaFin gesendet", "An die Bundesbank gesendet"):
        page.get_by_label(label).check()
    she.press("Als eingereicht vermerken")
    expect(page.locator(".unfiled")).to_have_count(0)

    she.follow("Stammdaten")
    page.get_by_label("Letzter Tag").fill("2026-06-30")
    she.press("Ende vermerken …", "Jetzt vermerken")
    she.sees("Der letzte Tag des Instituts ist der 30.06.2026.")
    assert service.get(f"{NORD}/setup")["institution"]["register_entry"] == "Amtsgericht Hamburg, GnR 123"
    page.get_by_label("Grund").fill("Tippfehler")
    she.press("Stilllegen …", "Jetzt stilllegen")
    she.sees("Willkommen")
    assert service.get("/v1/entities") == []
