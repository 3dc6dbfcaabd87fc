import os
import re
import signal
import socket

from tests.support.cases import case_lines
from tests.support.service import eventually, group_is_gone, renamed, served, solvwatch, starting

BOOK = renamed(case_lines("cooperative"), "nord-eg")
BREACH = "/v1/entities/nord-eg/closes/2026-04-02"
NOTICES = "/v1/entities/nord-eg/notices"


def test_a_monitor_keeps_apart_from_another_stops_cleanly_and_restarts_with_all_it_had(tmp_path):
    with starting(tmp_path / "a") as first, starting(tmp_path / "b") as neighbour:
        first.wait_until_ready()
        neighbour.wait_until_ready()
        first.post("/v1/events", BOOK)
        sealed = first.post(BREACH)
        eventually(lambda: {each["state"] for each in first.get(NOTICES)[0]["deliveries"]} == {"delivered"})
        notices = first.get(NOTICES)
        assert neighbour.get("/v1/entities") == []

        assert neighbour.stop(signal.SIGINT) == 0
        assert first.get("/readyz") == {"status": "ready"}
        assert first.stop(signal.SIGTERM) == 0
        for stopped in (first, neighbour):
            assert group_is_gone(stopped.process)
            assert len(stopped.log()) == len(stopped.log_file.read_text().splitlines())
            assert [entry for entry in stopped.log() if entry["level"] == "error"] == []

    with served(tmp_path / "a") as restarted:
        assert restarted.get(BREACH) == restarted.post(BREACH) == sealed
        assert restarted.get(NOTICES) == notices
        assert restarted.post("/v1/events", BOOK) == {"accepted": 0, "duplicates": 26, "rejected": []}


def test_the_monitor_exits_1_when_its_embedded_store_dies(tmp_path):
    with served(tmp_path) as service:
        log = (tmp_path / "redis" / "valkey.log").read_text()
        store_pid = int(re.findall(r"^(\d+):M ", log, re.MULTILINE)[-1])
        assert os.getpgid(store_pid) == service.process.pid
        os.kill(store_pid, signal.SIGKILL)
        assert service.process.wait(30) == 1
        assert "Error: The embedded valkey server was ended" in service.log_file.read_text()
        assert group_is_gone(service.process)


def test_sigterm_during_the_start_stops_cleanly(tmp_path):
    with starting(tmp_path) as service:
        eventually(lambda: (tmp_path / "broker").exists())
        assert service.stop() == 0
        assert group_is_gone(service.process)
        assert "Traceback" not in service.log_file.read_text()


def test_a_busy_port_fails_before_any_server_starts(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        run = solvwatch("serve", "--data-dir", tmp_path / "data", "--port", port)
    assert run.returncode == 1
    assert run.stderr.startswith(f"Error: port {port} is in use")
    assert not (tmp_path / "data").exists()


def test_a_data_dir_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    run = solvwatch("serve", "--data-dir", tmp_path / "file" / "data", "--port", 0)
    assert run.returncode == 1
    assert run.stderr.startswith(f"Error: cannot use {tmp_path / 'file' / 'data'} as a folder")


def test_the_network_is_refused_without_a_token(tmp_path):
    run = solvwatch("serve", "--data-dir", tmp_path, "--port", 0, "--host", "0.0.0.0")
    assert run.returncode == 2
    assert "set SOLVWATCH_API_TOKEN" in run.stderr
