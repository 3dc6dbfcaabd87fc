"""What holds for all routes: the shape of errors, the documentation, the health checks."""

import re

import httpx
import pytest
from fastapi import FastAPI

from solvwatch.api.middleware.errors import answer_errors_as_json


@pytest.mark.parametrize(
    ("method", "path", "status", "cause"),
    [
        ("GET", "/v2/events", 404, "no route GET /v2/events"),
        ("GET", "/v1/events", 405, "no route GET /v1/events"),
        ("GET", "/v1/entities/nobody/status", 404, "nobody"),
        ("GET", "/v1/entities/nobody/notices", 404, "nobody"),
        ("POST", "/v1/entities/nobody/closes/2026-04-02", 404, "nobody"),
        ("POST", "/v1/entities/nobody/closes/1775088000", 422, "YYYY-MM-DD"),
        ("POST", "/v1/entities/nobody/closes/2026-02-30", 422, "does not exist"),
        ("POST", "/v1/entities/nobody/closes/9999-12-31", 422, "outside the years"),
        ("GET", "/v1/entities/nobody/closes/2026-04-02?revision=last", 422, "revision"),
    ],
)
def test_an_error_is_one_message_that_names_the_cause(service, method, path, status, cause):
    answer = service.http.request(method, path)
    assert (answer.status_code, list(answer.json())) == (status, ["error"])
    assert cause in answer.json()["error"]


async def test_a_crash_is_answered_in_the_same_shape_without_its_details():
    app = FastAPI()
    answer_errors_as_json(app)
    app.get("/crash")(lambda: 1 / 0)
    transport = httpx.ASGITransport(app, raise_app_exceptions=False)
    async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1") as client:
        answer = await client.get("/crash")
    assert answer.status_code == 500
    assert answer.json() == {"error": "internal error; the monitor's log has the cause"}


def test_the_docs_page_loads_everything_from_the_monitor(service):
    page = service.http.get("/docs").text
    assert "://" not in page
    assert '"validatorUrl": null' in page
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert [service.http.get(asset).status_code for asset in assets] == [200, 200, 200]


def test_every_route_has_a_response_model(service):
    for operations in service.get("/openapi.json")["paths"].values():
        for operation in operations.values():
            assert all(media["schema"] for media in operation["responses"]["200"]["content"].values())
            assert "422" not in operation["responses"]  # FastAPI's own error shape, which we never send


def test_the_health_checks_and_the_metrics_answer(service):
    assert service.get("/healthz") == {"status": "alive"}
    assert service.get("/readyz") == {"status": "ready"}
    assert "# TYPE solvwatch_" in service.http.get("/metrics").text
