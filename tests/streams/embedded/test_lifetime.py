"""The servers live exactly as long as the process that started them."""

import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit

import pytest
from redis import Redis

from streams.embedded import embedded_broker, embedded_redis
from tests.support.places import ROOT

# Starts the servers on a thread that then ends, outlives signals, and leaves when its stdin closes.
MONITOR = """
import signal, sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from streams.embedded import embedded_broker, embedded_redis

for number in signal.SIGINT, signal.SIGTERM:
    signal.signal(number, lambda *_: None)
with ExitStack() as stack:
    with ThreadPoolExecutor() as pool:
        url = pool.submit(stack.enter_context, embedded_redis(Path(sys.argv[1]))).result()
        broker = pool.submit(stack.enter_context, embedded_broker(Path(sys.argv[1]))).result()
    print(url, broker.address, flush=True)
    sys.stdin.read()
"""


@dataclass
class Monitor:
    process: subprocess.Popen[str]
    redis_url: str
    broker_address: str

    def servers_listening(self) -> int:
        count = 0
        for url in self.redis_url, f"//{self.broker_address}":
            with socket.socket() as link:
                count += link.connect_ex(("127.0.0.1", urlsplit(url).port)) == 0
        return count

    def servers_end(self) -> bool:
        deadline = time.monotonic() + 5
        while self.servers_listening() and time.monotonic() < deadline:
            time.sleep(0.02)
        return not self.servers_listening()


@pytest.fixture
def monitor(tmp_path):
    with subprocess.Popen(
        [sys.executable, "-c", MONITOR, tmp_path],
        cwd=ROOT,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as process:
        try:
            yield Monitor(process, *process.stdout.readline().split())
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM], ids=lambda number: number.name)
def test_a_signal_to_the_group_leaves_the_servers_up_until_the_monitor_has_finished(monitor, number):
    os.killpg(monitor.process.pid, number)
    time.sleep(0.3)
    assert monitor.servers_listening() == 2
    monitor.process.stdin.close()
    assert monitor.process.wait(10) == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(monitor.process.pid, 0)


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_killing_the_monitor_ends_the_servers(monitor, kill):
    os.killpg(monitor.process.pid, signal.SIGTERM)  # as a supervisor does first; the watchdogs must survive
    kill(monitor.process.pid, signal.SIGKILL)
    assert monitor.servers_end()


@pytest.mark.parametrize("kill", [os.kill, os.killpg])
def test_a_restart_straight_after_a_kill_finds_the_last_write(monitor, kill, tmp_path):
    with Redis.from_url(monitor.redis_url) as redis:
        redis.set("close", "sealed")
    kill(monitor.process.pid, signal.SIGKILL)
    monitor.process.wait()
    with embedded_redis(tmp_path) as url, embedded_broker(tmp_path), Redis.from_url(url) as redis:
        assert redis.get("close") == b"sealed"
