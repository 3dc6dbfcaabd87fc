from tests.support.cases import case_lines
from tests.support.service import renamed, solvwatch


def test_a_sound_clock_is_shown_and_confirming_it_changes_nothing(service):
    assert service.get("/v1/clock")["doubts"] == []
    done = solvwatch("clock", "--confirm", url=service.url)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "The clock is not in doubt.")


def test_a_mistyped_entity_is_retired_by_command(service):
    service.post("/v1/events", renamed(case_lines("cooperative"), "mistyped"))
    assert service.http.post("/v1/entities/mistyped/retire", json={"reason": " "}).status_code == 422
    assert service.http.post("/v1/entities/nobody/retire", json={"reason": "a slip"}).status_code == 404
    done = solvwatch("retire", "--entity", "mistyped", "--reason", "a slip", url=service.url)
    assert done.stdout.startswith("mistyped is retired."), done.stderr
    assert "mistyped" not in service.get("/v1/entities")
    refusal = service.http.post("/v1/entities/mistyped/closes/2026-04-02")
    assert (refusal.status_code, "is retired" in refusal.json()["error"]) == (422, True)
