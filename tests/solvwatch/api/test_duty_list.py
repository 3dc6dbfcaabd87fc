import json

from tests.support.last_month import with_a_month_to_file
from tests.support.service import eventually, solvwatch

ROUTE = "/v1/entities/duties/duties"


def test_the_command_lists_and_files_a_report_a_notice_and_a_draft(service):
    def run(*words):
        return solvwatch("duties", *words, "--entity", "duties", "--url", service.url)

    def listed(kind):
        return eventually(lambda: [each for each in service.get(ROUTE) if each["kind"] == kind])[0]

    def post(id, route, **body):
        return service.http.post(f"{ROUTE}/{id}/{route}", json=body)

    books, month_end = with_a_month_to_file(service, "duties")
    report, draft = f"lv-{month_end}", listed("kwg")["id"]
    assert f"DUE: Forms LV 1 and LV 2 (LiqV § 11), as of {month_end}" in run().stdout
    assert run("--filed", report).returncode == 2
    for slip in ({"authority": "bafin"}, {"how": "not_owed"}, {"on": "2001-01-01"}, {"on": "soon"}):
        assert post(report, "filed", **{"how": "portal"} | slip).status_code == 422
    assert post(report, "unfiled", reason="none yet").status_code == 422
    assert post("lv-2001-01-31", "filed", how="post").status_code == 404
    said = run("--filed", report, "--how", "portal", "--on", month_end, "--by", "Erika").stdout
    assert f"Bundesbank: filed on {month_end}, revision 1, through the portal, Erika" in said
    undone = json.loads(run("--take-back", report, "--reason", "a slip", "--json").stdout)
    assert (undone["state"], undone["filings_taken_back"][0]["reason"]) == ("due", "a slip")

    assert post(draft, "filed", how="post", authority="bafin").json()["state"] == "due"
    post(draft, "unfiled", reason="a slip").raise_for_status()
    assert post(draft, "filed", how="not_owed").json()["state"] == "not_owed"

    service.http.post("/v1/entities/duties/preferences", json={"mail_to_office": True}).raise_for_status()
    service.post("/v1/events", books.position("houses", "property", 20_000_000).news())
    service.post(f"/v1/entities/duties/closes/{month_end}")
    assert post(listed("notice")["id"], "filed", how="post").json()["state"] == "filed"
    assert service.get("/v1/entities/duties/notices")[0]["filed"]["bafin"]["how"] == "post"
