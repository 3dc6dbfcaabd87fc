import csv
import json

from tests.support.books import DAY, Books
from tests.support.cases import CASES, case_lines
from tests.support.service import served, solvwatch

COOPERATIVE = CASES / "cooperative.jsonl"
ROUTE = "/v1/entities/nord-eg/explain"


def test_the_csv_keeps_an_id_from_becoming_a_formula(tmp_path):
    events, output = tmp_path / "events.jsonl", tmp_path / "lines.csv"
    events.write_bytes(Books().position("=1+1", "property", "1000").news())
    assert solvwatch("explain", events, "--date", DAY, "--row", "0270", "--csv", output).returncode == 0
    (line,) = csv.DictReader(output.read_text("utf-8-sig").splitlines(), delimiter=";")
    assert (line["subject"], line["contribution"]) == ("'=1+1", "80,00")


def test_the_service_explains_now_and_each_revision_of_a_close(tmp_path):
    late = Books("nord-eg", at="2026-03-24T09:00:00+01:00").position("shed", "property", "1000").events[-1]
    asked = ("--date", "2026-04-02", "--trade", "T1")
    with served(tmp_path) as service:
        service.post("/v1/events", b"\n".join(case_lines("cooperative")))
        assert service.http.get(f"{ROUTE}?date=2026-04-02").status_code == 404
        service.post("/v1/entities/nord-eg/closes/2026-04-02")
        shown = solvwatch("explain", *asked, url=service.url).stdout
        assert "free delivery, 5 business days late, § 14(2): 1,250 %" in shown
        from_files = json.loads(solvwatch("explain", COOPERATIVE, *asked, "--json").stdout)
        assert service.get(f"{ROUTE}?date=2026-04-02&trade=T1") == from_files | {"revision": 1}

        service.post("/v1/events", json.dumps(late).encode())
        service.post("/v1/entities/nord-eg/closes/2026-04-02")
        shed = f"{ROUTE}?date=2026-04-02&position=shed"
        assert service.get(shed)["lines"][0]["contribution"] == "80.00"
        assert service.http.get(f"{shed}&revision=1").status_code == 404
        assert "shed" in service.http.get(f"{ROUTE}.csv?date=2026-04-02&row=0270").text

        now = service.get(f"{ROUTE}?limit=40")
        assert (now["total_lines"], now["next_offset"], now["revision"]) == (41, 40, None)
        assert now["as_of"]
        for query in ("row=7", "revision=1", "limit=0", "date=soon", "row=0200&trade=T1"):
            assert service.http.get(f"{ROUTE}?{query}").status_code == 422
