import pytest

from solvwatch.basics.entities import entity_path
from tests.support.cases import NAMES, case_lines, expected_closes
from tests.support.service import renamed

LINES = case_lines("cooperative")


@pytest.mark.parametrize("name", NAMES)
def test_every_close_of_a_case_matches_in_every_row(service, name):
    lines = case_lines(name)
    receipt = service.post("/v1/events", renamed(lines, name))
    assert (receipt["accepted"] + receipt["duplicates"], receipt["rejected"]) == (len(lines), [])
    for expected in expected_closes(name):
        sealed = service.post(f"/v1/entities/{name}/closes/{expected['date']}")
        assert {field: sealed[field] for field in expected} == expected
        assert sealed["revision"] == 1
        assert sealed in service.get(f"/v1/entities/{name}/closes")


def test_a_late_event_makes_a_new_revision_and_the_old_one_stays(service):
    close = "/v1/entities/late/closes/2026-04-01"
    service.post("/v1/events", renamed(LINES[:23], "late"))
    first = service.post(close)
    service.post("/v1/events", renamed(LINES[23:], "late"))
    second = service.post(close)
    assert (first["status"], second["status"], second["revision"]) == ("compliant", "warning", 2)
    assert service.get(close) == second
    assert service.get(f"{close}?revision=1") == first


def test_an_unsealed_day_is_404_and_a_day_that_has_not_ended_409(service):
    service.post("/v1/events", renamed(LINES, "early"))
    unsealed = service.http.get("/v1/entities/early/closes/2026-04-02")
    too_early = service.http.post("/v1/entities/early/closes/2090-01-01")
    assert (unsealed.status_code, list(unsealed.json())) == (404, ["error"])
    assert (too_early.status_code, list(too_early.json())) == (409, ["error"])


@pytest.mark.parametrize("entity", ["Bau & Spar/Süd eG", "x/status", "100%2F?#", "/", ".."])
def test_an_entity_id_may_hold_any_printable_text(service, entity):
    service.post("/v1/events", renamed(LINES, entity))
    assert entity in service.get("/v1/entities")
    assert service.get(f"{entity_path(entity)}/status")["entity"] == entity
    assert service.post(f"{entity_path(entity)}/closes/2026-03-23")["entity"] == entity
