"""`send`, `status`, `close` and `notices`, against a monitor that needs a token."""

import json
import socket

import httpx
import pytest

from tests.support.cases import case_lines
from tests.support.service import renamed, served, solvwatch

TOKEN = "a-token-for-this-test"
LINES = case_lines("cooperative")


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data"), api_token=TOKEN) as service:
        yield service


@pytest.fixture
def run(service):
    return lambda *arguments, **more: solvwatch(*arguments, url=service.url, api_token=TOKEN, **more)


def test_a_book_is_sent_closed_and_notified_from_the_command_line(run):
    entity = "Bau/Spar Süd eG"
    sent = run("send", "/dev/stdin", stdin=renamed(LINES, entity).decode())
    assert (sent.returncode, sent.stdout) == (0, "26 accepted, 0 duplicates, 0 rejected\n")
    assert "Sent 26 of 26 events" in sent.stderr

    closed = run("close", "--date", "2026-04-02", "--entity", entity)
    assert closed.returncode == 3
    assert "revision 1: BREACH" in closed.stdout

    listed = run("notices", "--entity", entity)
    assert "2026-04-02  breach  shortfall EUR 2,058,880.00" in listed.stdout


def test_status_exits_4_and_shows_unknown_while_inputs_are_missing(service, run):
    service.post("/v1/events", renamed(LINES[:1], ".."))
    shown = run("status", "--entity", "..")
    assert shown.returncode == 4
    assert ["Own", "funds", "unknown"] in [line.split() for line in shown.stdout.splitlines()]


def test_showing_an_unsealed_day_does_not_seal_it(service, run):
    service.post("/v1/events", renamed(LINES, "shown"))
    shown = run("close", "--date", "2026-04-02", "--entity", "shown", "--show", "--json")
    assert (shown.returncode, shown.stdout) == (2, "")
    assert service.get("/v1/entities/shown/notices") == []


def test_one_fault_in_the_files_sends_nothing(service, run, tmp_path):
    path = tmp_path / "book.jsonl"
    path.write_bytes(renamed(LINES, "faulty") + b"{}\n")
    sent = run("send", path)
    assert sent.returncode == 2
    assert "book.jsonl, line 27: type: required" in sent.stderr
    assert "faulty" not in service.get("/v1/entities")


def test_an_event_that_the_monitor_rejects_is_named_by_file_and_line(service, run, tmp_path):
    service.post("/v1/events", renamed(LINES, "reused"))
    path = tmp_path / "book.jsonl"
    path.write_bytes(b"\n\n" + renamed([LINES[0], LINES[12].replace(b"40000", b"1")], "reused"))
    sent = run("send", path, "--json")
    receipt = json.loads(sent.stdout)
    assert (sent.returncode, receipt["accepted"], receipt["duplicates"]) == (2, 0, 1)
    assert [(each["file"], each["line"]) for each in receipt["rejected"]] == [(str(path), 4)]


@pytest.mark.parametrize("headers", [{}, {"Authorization": "Bearer wrong"}])
def test_only_the_health_checks_answer_without_the_token(service, headers):
    with httpx.Client(base_url=service.url, headers=headers, trust_env=False) as stranger:
        assert [stranger.get(path).status_code for path in ("/healthz", "/readyz")] == [200, 200]
        refusals = [stranger.get(path) for path in ("/v1/entities", "/metrics", "/docs", "/openapi.json")]
        refusals.append(stranger.post("/v1/events", content=renamed(LINES, "stranger")))
    assert {(answer.status_code, *answer.json()) for answer in refusals} == {(401, "error")}
    assert "stranger" not in service.get("/v1/entities")
    assert TOKEN not in service.log_file.read_text()


def test_a_monitor_that_is_not_running_is_reported_without_a_traceback():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        shown = solvwatch("status", "--url", f"http://127.0.0.1:{closed.getsockname()[1]}")
    assert shown.returncode == 1
    assert shown.stderr.startswith("Error: no monitor answers at")


def test_a_corrected_file_replaces_the_wrong_one_and_is_undone(service, run, tmp_path):
    def send(rows):
        (tmp_path / "book.csv").write_text("Kennung;Art;Betrag\n" + rows)
        options = ("--entity", "undo-eg", "--at", "28.02.2026", "--snapshot", "--source", "ledger")
        sent = run("send", tmp_path / "book.csv", *options)
        assert sent.returncode == 0, sent.stderr
        return sent.stderr

    def held():
        return sorted(service.get("/v1/entities/undo-eg/position-times"))

    send("kasse;Kasse;100,00\nfalsch;Kasse;5,00\n")
    assert "it replaces" in send("kasse;Kasse;200,00\nporto;Kasse;5,00\n")
    assert held() == ["kasse", "porto"]
    wrong, right = json.loads(run("loads", "--entity", "undo-eg", "--json").stdout)
    assert (wrong["state"], right["replaces"]) == ("replaced", [wrong["id"]])

    assert "undone" in run("loads", "--entity", "undo-eg", "--undo", right["id"]).stdout
    assert held() == ["falsch", "kasse"]
    unknown = run("loads", "--entity", "undo-eg", "--undo", "nothing")
    assert (unknown.returncode, "has no load 'nothing'" in unknown.stderr) == (2, True)
