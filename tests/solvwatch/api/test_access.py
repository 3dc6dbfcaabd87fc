"""Tokens, roles and entities, on a served monitor."""

import json
import re

import httpx
import pytest
from fastapi import APIRouter

from solvwatch.access.callers import Role
from solvwatch.access.keyring import Keyring
from solvwatch.access.token_file import create_token, revoke_token
from solvwatch.api.app import create_app
from solvwatch.api.middleware.permissions import read_only
from solvwatch.api.parameters import CallerName
from solvwatch.basics.entities import entity_path
from tests.support.cases import case_lines
from tests.support.service import bearer, renamed, served

LINES = case_lines("cooperative")
OWN = "Bau/Süd 100%"
HEALTH = {"/healthz", "/readyz"}
FILTERING = {"/", "/v1/entities", "/v1/events", "/v1/uploads", "/v1/uploads/preview", "/v1/template.xlsx"}
FILTERING |= {"/v1/clock", "/v1/loads", "/v1/loads/parts"}


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("tokens") / "tokens.json"


@pytest.fixture(scope="module")
def tokens(file):
    made = {role.value: create_token(file, role.value, [role], []) for role in Role}
    return made | {
        "limited": create_token(file, "limited", list(Role), [OWN]),
        "unnamed": "the-unnamed-token",
    }


@pytest.fixture(scope="module")
def guarded(tmp_path_factory, file, tokens):
    with served(tmp_path_factory.mktemp("data"), tokens_file=file, api_token=tokens["unnamed"]) as service:
        service.post("/v1/events", renamed(LINES, OWN) + renamed(LINES, "other"))
        yield service


@pytest.fixture(scope="module")
def call(guarded, tokens):
    with httpx.Client(base_url=guarded.url, trust_env=False, timeout=30) as http:

        def request(who, method, path, headers=(), **more):
            credentials = bearer(tokens.get(who, who)) if who else {}
            return http.request(method, path, headers=credentials | dict(headers), **more)

        yield request


@pytest.fixture(scope="module")
def routes(guarded):
    paths = guarded.get("/openapi.json")["paths"]
    found = [(method.upper(), path) for path in paths for method in paths[path] if path not in HEALTH]
    assert len(found) > 15
    return found


def filled(template, entity=OWN):
    return re.sub(r"\{\w+\}", "x", template.replace("/v1/entities/{entity}", entity_path(entity)))


def role_for(method, template):
    asking = ("/what-if", "/headroom", "/stress", "/uploads/preview", "/standing/{about}")
    if method == "GET" or template.endswith(asking):
        return "read"
    if template.endswith("/preferences"):
        return "manage"
    return "release" if template.endswith("/release") else "write"


def test_every_path_but_the_health_checks_needs_a_token(call, routes):
    pages = ["/", "/docs", "/openapi.json", "/static-offline-docs/favicon.png", "/healthz/", "/healthz%2Fx"]
    for method, template in [*routes, *(("GET", page) for page in pages)]:
        for who in (None, "wrong"):
            assert call(who, method, filled(template)).status_code == 401, template
    assert [call(None, "GET", path).status_code for path in HEALTH] == [200, 200]


def test_every_route_takes_exactly_its_role(call, routes):
    for method, template in routes:
        statuses = {
            role.value: call(role.value, method, filled(template, "nobody")).status_code for role in Role
        }
        assert [role for role in statuses if statuses[role] != 403] == [role_for(method, template)], template


def test_a_limited_token_reaches_its_own_entity_only_and_cannot_tell_which_others_exist(call, routes):
    for method, template in routes:
        own = call("limited", method, filled(template))
        if "{entity}" in template:
            other, unknown = (call("limited", method, filled(template, name)) for name in ("other", "nobody"))
            assert own.status_code not in (401, 403, 500), template
            assert (other.status_code, unknown.status_code, other.text) == (403, 403, unknown.text), template
        else:
            assert (own.status_code != 403) == (template in FILTERING), template
    assert call("limited", "GET", "/v1/entities").json() == [OWN]
    assert call("read", "GET", "/v1/entities").json() == [OWN, "other"]


def test_an_id_called_release_does_not_choose_the_role(call):
    assert call("release", "POST", "/v1/entities/other/erasures/release").status_code == 403


def till(entity, event_id="fresh"):
    return json.dumps(json.loads(LINES[12]) | {"entity": entity, "event_id": event_id}).encode()


FOREIGN_BODIES = {
    "plain": till("other"),
    "after a good line": till(OWN) + b"\n" + till("other"),
    "repeated key": till(OWN)[:-1] + b',"entity":"other"}',
    "escaped key": till(OWN)[:-1] + b',"entit\\u0079":"other"}',
    "escaped value": till("other").replace(b"other", b"\\u006fther"),
    "byte order mark": till(OWN) + b"\n\xef\xbb\xbf" + till("other"),
    "carriage return": till(OWN) + b"\r" + till("other"),
    "several lines": till("other").replace(b", ", b",\n"),
    "nested line": b'{"x":\n' + till(OWN) + b'\n,"entity":"other"}',
    "invalid event": b'{"entity":"other"}',
    "no entity": b'{"entity":null}',
    "list of entities": json.dumps({"entity": [OWN]}).encode(),
    "unreadable": till(OWN) + b"\n{oops",
    "too long": till(OWN)[:-1] + b" " * 600_000 + b"}",
}


@pytest.mark.parametrize("body", FOREIGN_BODIES.values(), ids=FOREIGN_BODIES)
def test_a_limited_token_s_body_with_a_foreign_line_leaves_no_trace(guarded, call, body):
    answer = call("limited", "POST", "/v1/events", content=body)
    assert answer.status_code == 403
    assert answer.json()["error"].startswith("line ")
    assert guarded.get("/v1/rejects") == guarded.get("/v1/entities/other/rejects") == []


def test_a_limited_token_sends_its_own_events_in_every_spelling(call):
    spread = b"\xef\xbb\xbf" + till(OWN, "spread").replace(b", ", b",\r\n")
    assert call("limited", "POST", "/v1/events", content=spread).json()["accepted"] == 1
    mixed = till(OWN) + b"\n\n" + json.dumps({"entity": OWN}).encode()
    receipt = call("limited", "POST", "/v1/events", content=mixed).json()
    assert (receipt["accepted"], [fault["line"] for fault in receipt["rejected"]]) == (1, [3])


def test_a_token_works_from_its_creation_until_it_is_revoked(call, file):
    token = create_token(file, "Erika Muster", [Role.READ], [])
    assert call(token, "GET", "/metrics").status_code == 200
    assert token not in file.read_text()
    revoke_token(file, "Erika Muster")
    assert call(token, "GET", "/metrics").status_code == 401


@pytest.mark.parametrize(
    "damage", [lambda text: text[:-9], lambda text: "", lambda text: text.replace('"entities"', '"entitys"')]
)
def test_a_broken_file_locks_its_tokens_out_until_it_is_mended(call, file, damage):
    intact = file.read_text()
    try:
        file.write_text(damage(intact))
        assert [call(who, "GET", "/v1/entities").status_code for who in (None, "read")] == [401, 401]
        assert "tokens" in call(None, "GET", "/readyz").json()["error"]
    finally:
        file.write_text(intact)
    assert call("read", "GET", "/v1/entities").status_code == 200


def test_a_browser_signs_in_with_the_token_as_password_and_posts_from_our_own_pages_only(
    guarded, call, tokens
):
    assert call(None, "GET", "/docs").headers.get_list("WWW-Authenticate")[1].startswith("Basic ")
    login = ("anyone", tokens["limited"])
    for page in ("/docs", "/openapi.json", "/static-offline-docs/swagger-ui.css"):
        assert call(None, "GET", page, auth=login).status_code == 200
    for headers, status in [
        ({"Origin": guarded.url, "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "https://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
    ]:
        assert call(None, "POST", "/v1/events", headers, auth=login).status_code == status


@pytest.mark.parametrize(
    "header", [b"Basic", b"Basic !!", b"Basic Ov8=", b"Basic \xff", b"Bearer \xff", b"Bearer"]
)
def test_unreadable_credentials_are_wrong_ones(call, header):
    assert call(None, "GET", "/docs", {"Authorization": header}).status_code == 401


async def test_a_route_added_later_is_guarded_without_knowing_it(file, tokens):
    router = APIRouter(prefix="/later")

    @router.put("/{entity}/thing")
    @router.post("/{entity}/release")
    @router.get("/all")
    async def name(caller: CallerName) -> str | None:
        return caller

    @router.post("/{entity}/question")
    @read_only
    async def question() -> str:
        return "answer"

    app = create_app(None, Keyring(tokens["unnamed"], file))
    app.include_router(router)
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://127.0.0.1") as http:

        async def answers(method, path):
            found = {who: await http.request(method, path, headers=bearer(tokens[who])) for who in tokens}
            return {who: answer.json() for who, answer in found.items() if answer.status_code != 403}

        assert await answers("GET", "/later/all") == {"read": "read", "unnamed": None}
        assert await answers("PUT", "/later/other/thing") == {"write": "write", "unnamed": None}
        assert await answers("POST", "/later/other/release") == {"release": "release"}
        assert await answers("POST", "/later/other/question") == {"read": "answer", "unnamed": "answer"}
