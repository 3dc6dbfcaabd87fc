import json

from tests.support.cases import case_lines
from tests.support.service import renamed, solvwatch

PATH = "/v1/entities/slipping"


def test_a_reject_in_an_envelope_is_explained_in_german_and_dismissed_by_command(service):
    service.post("/v1/events", renamed(case_lines("cooperative"), "slipping"))
    wrapped = {"specversion": "1.0", "data": {"entity": "slipping", "event_id": "a/1"}}
    service.post("/v1/events", json.dumps(wrapped).encode())
    (reject,) = service.http.get(f"{PATH}/rejects/open", headers={"Accept-Language": "de"}).json()
    assert (reject["id"], "CloudEvents-Umschlag" in reject["message"]) == ("a/1", True)
    assert "reject:a/1" in [gap["subject"] for gap in service.get(f"{PATH}/status")["gaps"]]
    assert service.http.post(f"{PATH}/rejects/dismiss", json={"ids": ["a/1"]}).status_code == 422

    done = solvwatch(
        "rejects", "--entity", "slipping", "--dismiss", "a/1", "--reason", "a probe", url=service.url
    )
    assert done.stdout == "Dismissed: a/1\n", done.stderr
    assert service.get(f"{PATH}/status")["open_rejects"] == 0
