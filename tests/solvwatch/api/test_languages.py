import httpx
import pytest

from solvwatch.api.middleware.languages import language_of


@pytest.mark.parametrize(
    ("query", "header", "expected"),
    [
        ("", "", "en"),
        ("", "de", "de"),
        ("", "de-AT,de;q=0.9,en;q=0.8", "de"),
        ("", "en-GB, de;q=0.5", "en"),
        ("", "fr, en;q=0.2, DE;q=0.7", "de"),
        ("", "de;q=0", "en"),
        ("", "de;q=much, *", "en"),
        ("lang=de", "en", "de"),
        ("lang=en", "de", "en"),
    ],
)
def test_the_parameter_outranks_the_header_and_english_is_the_default(query, header, expected):
    scope = {"query_string": query.encode(), "headers": [(b"accept-language", header.encode())]}
    assert language_of(scope) == expected


def test_findings_and_refusals_are_answered_in_the_language_asked_for(service):
    def get(path, **settings):
        return httpx.get(f"{service.url}/v1/{path}", trust_env=False, **settings).json()

    german = {"Accept-Language": "de"}
    assert get("nowhere", headers=german)["error"].startswith("die Route GET /v1/nowhere gibt es nicht")
    assert get("nowhere")["error"].startswith("there is no route")
    event = {
        "event_id": "1",
        "entity": "languages",
        "at": "2026-01-05T09:00:00Z",
        "type": "entity",
        "name": "eG",
    }
    assert httpx.post(f"{service.url}/v1/events", json=event, trust_env=False).json()["rejected"] == []
    closes = f"{service.url}/v1/entities/languages/closes/2026-01-05"
    sealed = httpx.post(closes, headers=german, trust_env=False).json()["gaps"]
    english = get("entities/languages/closes/2026-01-05")["gaps"]
    assert get("entities/languages/closes/2026-01-05?lang=de")["gaps"] == sealed != []
    for one, other in zip(sealed, english, strict=True):
        assert one["code"] == other["code"]
        assert one["message"] != other["message"]
    form = httpx.get(f"{closes}/report.csv", trust_env=False).text
    assert "VORLÄUFIG" in form
    assert all(gap["message"] in form for gap in sealed)
