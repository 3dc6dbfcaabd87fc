import hmac

import pytest

from solvwatch.api.published import PublishedAlert, PublishedNotice
from tests.support.cases import case_lines
from tests.support.service import eventually, renamed

LINES = case_lines("cooperative")
NOTICES = "/v1/entities/notified/notices"


def delivered(messages):
    states = {delivery["state"] for message in messages for delivery in message["deliveries"]}
    return messages if states == {"delivered"} else None


@pytest.fixture(scope="module")
def notice(service):
    service.post("/v1/events", renamed(LINES, "notified"))
    for day in ("2026-04-01", "2026-04-02", "2026-04-02"):
        service.post(f"/v1/entities/notified/closes/{day}")
    (only,) = eventually(lambda: delivered(service.get(NOTICES)))
    return only


def test_a_breach_sealed_twice_is_one_notice_with_exactly_the_documented_fields(notice):
    assert (notice["date"], notice["kind"], notice["shortfall"]) == ("2026-04-02", "breach", "2058880.00")
    assert notice["provisional"] is False
    assert notice.keys() == PublishedNotice.model_fields.keys()


def test_the_webhook_gets_the_same_object_signed(notice, webhook):
    (post,) = (post for post in webhook.received if post.json["id"] == notice["id"])
    under_way = {"deliveries": None, "filed": None}
    assert post.json | under_way == notice | under_way
    digest = hmac.digest(b"webhook-secret", post.body, "sha256").hex()
    assert post.headers["X-Solvwatch-Signature"] == f"sha256={digest}"


@pytest.mark.parametrize("authority", ["bafin", "bundesbank"])
def test_mail_folder_and_route_hold_the_same_letter(service, notice, smtp, authority):
    pdf = service.http.get(f"{NOTICES}/{notice['id']}/{authority}.pdf")
    assert pdf.headers["Content-Type"] == "application/pdf"
    assert pdf.content == (service.data_dir / "notices" / f"{notice['id']}-{authority}.pdf").read_bytes()
    (mail,) = (mail for mail in smtp.received if pdf.content in mail.attachments.values())
    assert mail.recipients == [f"notices@{authority}.example"]
    assert "2.058.880,00" in service.http.get(f"{NOTICES}/{notice['id']}/{authority}.txt").text


def test_a_letter_is_not_found_under_another_entity(service, notice):
    service.post("/v1/events", renamed(LINES, "bystander"))
    assert service.http.get(f"/v1/entities/bystander/notices/{notice['id']}/bafin.pdf").status_code == 404


def test_an_intraday_breach_alerts_the_board_and_no_authority(service, smtp):
    service.post("/v1/events", renamed(LINES[:24], "intraday"))  # the bond never arrives

    def breach_alerts():
        alerts = service.get("/v1/entities/intraday/alerts")
        return delivered([alert for alert in alerts if alert["kind"] == "intraday_breach"])

    (alert,) = eventually(breach_alerts)
    assert alert.keys() == PublishedAlert.model_fields.keys() - {"threshold"}  # only in an alert of the KWG
    mails = [mail for mail in smtp.received if alert["id"] in mail.message["Message-ID"]]
    assert [mail.recipients for mail in mails] == [["board@coop.example", "risk@coop.example"]]
    assert service.get("/v1/entities/intraday/notices") == []
