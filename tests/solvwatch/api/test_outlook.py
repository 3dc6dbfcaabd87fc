import datetime as dt
import json

from tests.support.books import Books
from tests.support.cases import CASES
from tests.support.service import solvwatch

BUILDING = {"type": "position", "id": "new", "kind": "property", "amount": "20000000"}


def test_the_routes_answer_and_a_what_if_stores_nothing(service):
    first, second = (dt.datetime.now(dt.UTC).date() - dt.timedelta(days) for days in (3, 2))
    books, path = Books("outlook-eg", at=f"{first}T08:00:00Z"), "/v1/entities/outlook-eg"
    service.post("/v1/events", books.position("lot", "property", 100, at=f"{second}T10:00:00Z").news())
    answer = service.post(f"{path}/what-if", json.dumps(BUILDING).encode())
    assert (answer["before"]["status"], answer["after"]["shortfall"]) == ("compliant", "600008.00")
    assert service.get(f"{path}/status")["requirement"] == "8.00"
    taken = service.http.post(f"{path}/what-if", content=json.dumps(BUILDING | {"event_id": "e00001"}))
    assert (taken.status_code, "other content" in taken.text) == (422, True)
    assert (
        service.post(f"{path}/headroom", json.dumps(BUILDING).encode())["limits"][0]["largest"]
        == "12499900.06"
    )
    assert service.get(f"{path}/forecast")["first_breach"] is None
    assert (
        service.post(f"{path}/stress", b'[{"name":"x","own_funds_pct":-50}]')["scenarios"][0]["result"][
            "own_funds"
        ]
        == "500000.00"
    )
    for day in (first, second):
        service.post(f"{path}/closes/{day}")
    assert service.get(f"{path}/movement?from={first}&to={second}")["parts"]["positions"] == "-8.00"


def test_the_commands_work_from_files(tmp_path):
    book, proposal = CASES / "cooperative.jsonl", tmp_path / "proposal.jsonl"
    proposal.write_text(json.dumps(BUILDING))
    assert solvwatch("what-if", proposal, book, "--date", "2026-03-31").returncode == 3
    assert (
        "11,164,000.06 EUR"
        in solvwatch("what-if", proposal, book, "--date", "2026-03-31", "--largest").stdout
    )
    assert "2026-04-02, EUR 2,058,880.00 short" in solvwatch("forecast", book, "--date", "2026-03-31").stdout
    assert "18,720,000.00" in solvwatch("stress", book, "--date", "2026-03-31").stdout
    assert "-2,922,480.00" in solvwatch("movement", book, "--from", "2026-03-26", "--to", "2026-04-02").stdout
