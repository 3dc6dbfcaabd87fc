"""A monitor without tokens, as other sites' pages would reach it."""

import pytest

from tests.support.books import Books


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "elsewhere.example"},
        {"Host": "127.0.0.1.elsewhere.example:8080"},
        {"Host": "elsewhere.example", "Origin": "http://elsewhere.example"},
        {"Origin": "https://elsewhere.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ],
)
def test_a_foreign_page_can_neither_post_nor_read(service, headers):
    assert service.http.post("/v1/events", content=Books("forged").news(), headers=headers).status_code == 403
    assert service.http.get("/v1/entities", headers=headers).status_code == 403
    assert "forged" not in service.get("/v1/entities")


@pytest.mark.parametrize("host", ["localhost:8080", "127.0.0.1", "[::1]:8080"])
def test_the_monitor_s_own_page_may_post(service, host):
    headers = {"Host": host, "Origin": f"http://{host}", "Sec-Fetch-Site": "same-origin"}
    assert service.http.post("/v1/events", headers=headers).status_code == 200


@pytest.mark.parametrize("path", ["/docs", "/v1/entities", "/missing"])
@pytest.mark.parametrize("sent", [{}, {"Origin": "null"}])
def test_no_answer_may_be_framed_sniffed_or_kept(service, path, sent):
    headers = service.http.get(path, headers=sent).headers
    assert (headers["X-Content-Type-Options"], headers["Cache-Control"]) == ("nosniff", "no-store")
    assert "frame-ancestors 'none'" in headers["Content-Security-Policy"]
