import pytest

from tests.support.cases import case_lines
from tests.support.service import eventually, renamed, solvwatch

LINES = case_lines("cooperative")


def save(service, entity, **fields):
    return service.http.post(f"/v1/entities/{entity}/preferences", json=fields)


def notice_of(service, entity):
    service.post(f"/v1/entities/{entity}/closes/2026-04-02")

    def delivered():
        (notice,) = service.get(f"/v1/entities/{entity}/notices")
        return all(each["state"] == "delivered" for each in notice["deliveries"]) and notice

    return eventually(delivered)


def test_an_entitys_own_address_files_its_letter_and_a_person_files_the_other(service, smtp):
    service.post("/v1/events", renamed(LINES, "filing"))
    save(service, "filing", mail_bafin=["referat@bafin.example"], mail_bundesbank=[]).raise_for_status()
    notice = notice_of(service, "filing")
    assert (notice["filed"]["bafin"]["how"], notice["filed"]["bundesbank"]) == (
        "mail: referat@bafin.example",
        None,
    )
    letters = [mail for mail in smtp.received if notice["id"] in mail.message["Message-ID"]]
    assert [mail.recipients for mail in letters] == [["referat@bafin.example"]]

    def run(*words):
        return solvwatch(*words, "--entity", "filing", "--url", service.url)

    listed = run("notices").stdout
    assert "BaFin: has the letter" in listed and "Bundesbank: NOT FILED" in listed
    said = run("filed", notice["id"], "--authority", "bundesbank", "--how", "post", "--by", "Erika").stdout
    assert "(by post, Erika)" in said

    route = f"/v1/entities/filing/notices/{notice['id']}"
    again = service.http.post(f"{route}/filed", json={"authority": "bundesbank", "how": "portal"})
    assert again.json()["filed"]["bundesbank"]["how"] == "post"
    for body in ({"authority": "ecb", "how": "post"}, {"authority": "bafin", "how": " "}, {}):
        assert service.http.post(f"{route}/filed", json=body).status_code == 422
    assert (
        service.http.post(f"{route}/unfiled", json={"authority": "bafin", "reason": "x"}).status_code == 422
    )
    undone = service.http.post(
        f"{route}/unfiled", json={"authority": "bundesbank", "reason": "a slip"}
    ).json()
    assert undone["filed"]["bundesbank"] is None
    assert [(each["filing"]["by"], each["reason"]) for each in undone["filings_taken_back"]] == [
        ("Erika", "a slip")
    ]

    def archived():
        files = (service.data_dir / "archive").rglob("*.jsonl")
        return "".join(file.read_text() for file in files if "filing" in file.parent.name)

    eventually(lambda: all(word in archived() for word in ('"kind":"preferences"', "Erika", "a slip")))


def test_mail_to_the_boards_office_files_nothing(service):
    service.post("/v1/events", renamed(LINES, "office"))
    save(service, "office", mail_to_office=True).raise_for_status()
    notice = notice_of(service, "office")
    assert "mail-bafin" in [each["channel"] for each in notice["deliveries"]]
    assert notice["filed"] == {"bafin": None, "bundesbank": None}


def test_an_own_warning_level_alerts_as_soon_as_it_is_set(service):
    def said():
        alerts = service.get("/v1/entities/levels/alerts")
        return [each["message"] for each in alerts if each["kind"] == "own_level"]

    service.post("/v1/events", renamed(LINES, "levels"))
    assert save(service, "levels", warning_levels_pct=["100", 100.0]).json()["own"]["warning_levels_pct"] == [
        "100"
    ]
    (message,) = eventually(said)
    assert "below the institution's own warning level of 100 %" in message


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"warning_levels_pct": ["8.4"]}, "above 8.4 %"),
        ({"warning_levels_pct": ["NaN"]}, "finite"),
        ({"mail_bafin": ["a@b.example\nBcc: c@d.example"]}, "not a mail address"),
        ({"mail_internal": ["vorstand"], "mail_to_office": True}, "not a mail address"),
    ],
)
def test_a_faulty_preference_saves_nothing(service, fields, cause):
    service.post("/v1/events", renamed(LINES, "faulty"))
    answer = save(service, "faulty", **fields)
    assert answer.status_code == 422 and cause in answer.json()["error"]
    assert service.get("/v1/entities/faulty/preferences")["changes"] == []
