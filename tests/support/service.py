"""The real `solvwatch` command in its own process: one-off runs, and a served monitor on a free port."""

import json
import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx

from tests.support.commands import ForkedCommand

COMMAND = [sys.executable, "-m", "solvwatch"]
PATIENCE_SECONDS = 90


def environment(**settings: object) -> dict[str, str]:
    """`smtp_host=…` sets SOLVWATCH_SMTP_HOST. The developer's own settings never reach a test."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("SOLVWATCH_")}
    return inherited | {f"SOLVWATCH_{name.upper()}": str(value) for name, value in settings.items()}


def solvwatch(*arguments: object, stdin: str = "", **settings: object) -> subprocess.CompletedProcess[str]:
    words, variables = [*map(str, arguments)], environment(**settings)
    if stdin:
        return subprocess.run(
            [*COMMAND, *words],
            input=stdin,
            env=variables,
            capture_output=True,
            text=True,
            timeout=PATIENCE_SECONDS,
        )
    with tempfile.TemporaryDirectory() as folder:
        stdout, stderr = Path(folder, "stdout"), Path(folder, "stderr")
        process = ForkedCommand(words, variables, stdout, stderr)
        try:
            code = process.wait(PATIENCE_SECONDS)
        finally:
            process.send_signal(signal.SIGKILL)
        return subprocess.CompletedProcess(words, code, stdout.read_text(), stderr.read_text())


def eventually(probe: Callable[[], Any], seconds: float = 30) -> Any:
    """The probe's first true answer."""
    deadline = time.monotonic() + seconds
    while not (answer := probe()):
        assert time.monotonic() < deadline, f"not true within {seconds} seconds"
        time.sleep(0.05)
    return answer


def group_is_gone(process: subprocess.Popen | ForkedCommand) -> bool:
    """Whether nothing is left of a process started with `start_new_session`, its children included."""
    try:
        os.killpg(process.pid, 0)
    except ProcessLookupError:
        return True
    return False


@dataclass
class Service:
    process: subprocess.Popen | ForkedCommand
    data_dir: Path
    log_file: Path
    http: httpx.Client
    url: str = ""
    kafka: str = ""

    def wait_until_ready(self) -> None:
        def ready_entry() -> dict[str, Any] | None:
            assert self.process.poll() is None, self.log_file.read_text()
            return next((entry for entry in self.log() if entry["event"] == "ready"), None)

        ready = eventually(ready_entry, PATIENCE_SECONDS)
        self.url, self.kafka = ready["url"], ready["kafka"]
        self.http.base_url = self.url

    def log(self) -> list[dict[str, Any]]:
        *finished_lines, _ = self.log_file.read_text().split("\n")
        return [json.loads(line) for line in finished_lines if line.startswith("{")]

    def get(self, path: str) -> Any:
        return _answer(self.http.get(path))

    def post(self, path: str, body: bytes = b"") -> Any:
        return _answer(self.http.post(path, content=body))

    def stop(self, with_signal: int = signal.SIGTERM) -> int:
        self.process.send_signal(with_signal)
        return self.process.wait(PATIENCE_SECONDS)


@contextmanager
def starting(data_dir: Path, *, forked: bool = False, **settings: object) -> Iterator[Service]:
    """A monitor that may not be ready yet."""
    headers = bearer(str(settings["api_token"])) if "api_token" in settings else {}
    with (
        tempfile.NamedTemporaryFile(suffix=".log") as log,
        httpx.Client(headers=headers, timeout=PATIENCE_SECONDS, trust_env=False) as http,
    ):
        words, variables = ["serve", "--data-dir", str(data_dir), "--port", "0"], environment(**settings)
        if forked:
            process = ForkedCommand(words, variables, Path(log.name), Path(log.name))
        else:
            process = subprocess.Popen(
                [*COMMAND, *words], env=variables, stdout=log, stderr=log, start_new_session=True
            )
        service = Service(process, data_dir, Path(log.name), http)
        try:
            yield service
        finally:
            try:
                service.stop()
            finally:
                if not group_is_gone(process):
                    with suppress(ProcessLookupError):  # it may have gone since
                        os.killpg(process.pid, signal.SIGKILL)
                print(service.log_file.read_text())  # pytest shows it for a failed test


@contextmanager
def served(data_dir: Path, **settings: object) -> Iterator[Service]:
    with starting(data_dir, forked=True, **settings) as service:
        service.wait_until_ready()
        yield service


def bearer(token: str) -> dict[str, str]:
    return {"Authorization": f"Bearer {token}"}


def renamed(lines: list[bytes], entity: str) -> bytes:
    """A case as the book of another entity, so that tests can share one monitor."""
    events = (json.loads(line, parse_float=str) | {"entity": entity} for line in lines)
    return "".join(f"{json.dumps(event)}\n" for event in events).encode()


def _answer(response: httpx.Response) -> Any:
    assert response.status_code == 200, response.text
    return response.json()
