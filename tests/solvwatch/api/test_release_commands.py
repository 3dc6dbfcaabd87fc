import json

from solvwatch.access.callers import Role
from solvwatch.access.token_file import create_token
from tests.support.cases import case_lines
from tests.support.service import bearer, eventually, renamed, served, solvwatch


def test_two_named_people_release_a_notice_and_one_acknowledges_its_alert(tmp_path):
    file = tmp_path / "tokens"
    anna, ben = (create_token(file, name, list(Role), ()) for name in ("Anna", "Ben"))
    with served(tmp_path / "data", tokens_file=file, two_person_release="true") as service:
        service.http.headers.update(bearer(anna))
        service.post("/v1/events", renamed(case_lines("cooperative"), "held"))
        service.post("/v1/entities/held/closes/2026-04-02")
        (notice,) = service.get("/v1/entities/held/notices")
        path = f"/v1/entities/held/notices/{notice['id']}/release"
        assert service.post(path)["release"]["state"] == "waiting"
        assert service.http.post(path).status_code == 422
        assert service.http.post(f"/v1/entities/held/alerts/{notice['id']}/acknowledge").status_code == 422

        released = solvwatch("release", notice["id"], url=service.url, api_token=ben)
        assert "released by Anna and Ben" in released.stdout, released.stderr

        def states():
            return {each["state"] for each in service.get("/v1/entities/held/notices")[0]["deliveries"]}

        eventually(lambda: states() == {"delivered"})
        alerts = json.loads(solvwatch("alerts", "--json", url=service.url, api_token=ben).stdout)
        (waiting,) = (each for each in alerts if each["kind"] == "release_waiting")
        seen = solvwatch("alerts", "--acknowledge", waiting["id"], url=service.url, api_token=ben)
        assert "acknowledged by Ben" in seen.stdout, seen.stderr
