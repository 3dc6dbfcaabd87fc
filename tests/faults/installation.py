"""Worker processes on one Kafka and Redis, with a webhook and a mail server to send to."""

import asyncio
import json
import os
import signal
from contextlib import contextmanager

from tests.faults import launcher
from tests.faults.clock import SharedClock
from tests.support.commands import FORKS
from tests.support.monitors import eventually, instant
from tests.support.receivers import smtp_receiver, webhook_receiver
from tests.support.service import PATIENCE_SECONDS, environment

START = instant("2026-03-02T00:30:00+01:00")


class Worker:
    """A data directory, and the processes that run on it one after another."""

    def __init__(self, directory, settings, clock, trapped):
        directory.mkdir()
        self.name = directory.name
        self.data_dir = directory / "data"
        self.trap_file = directory / "trap" if trapped else None
        self.log_file = None
        self.process = None
        self._settings = settings
        self._clock = clock
        self._starts = 0
        self._url = None

    def start(self):
        self._starts += 1
        self._url = None
        self.log_file = self.data_dir.with_name(f"{self._starts:03}.log")
        self.log_file.touch()
        arguments = (self.data_dir, environment(**self._settings), self._clock, self.log_file, self.trap_file)
        self.process = FORKS.Process(target=launcher.serve, args=arguments, daemon=True)
        self.process.start()

    @property
    def is_alive(self):
        return self.process is not None and self.process.is_alive()

    @property
    def url(self):
        """Of the latest process, once that has been ready."""
        if self._url is None and self.log_file:
            self._url = next((entry["url"] for entry in self.log() if entry["event"] == "ready"), None)
        return self._url

    def log(self):
        *finished_lines, _ = self.log_file.read_text().split("\n")
        return [json.loads(line) for line in finished_lines if line.startswith("{")]

    def last_words(self):
        return f"{self.log_file} ends:\n{self.log_file.read_text()[-3000:]}"

    async def ready(self):
        await eventually(lambda: self.url or not self.is_alive, PATIENCE_SECONDS)
        assert self.url, self.last_words()

    def signal(self, number):
        if self.is_alive:
            os.kill(self.process.pid, number)

    def kill(self):
        if self.is_alive:
            self.process.kill()
            self.process.join()

    async def stop(self):
        self.signal(signal.SIGTERM)
        await asyncio.to_thread(self.process.join, 60)
        assert self.process.exitcode == 0, self.last_words()


class Installation:
    def __init__(self, directory, kafka, redis, webhook, smtp):
        self.kafka = kafka
        self.redis = redis
        self.webhook = webhook
        self.smtp = smtp
        self.workers = []
        self.clock = SharedClock(directory / "clock")
        self.clock.set(START)
        self._directory = directory

    def worker(self, *, trapped=False):
        """Not yet started."""
        settings = {"kafka": self.kafka, "redis": self.redis, "webhook_url": self.webhook.url}
        if self.smtp:
            settings |= {
                "smtp_host": self.smtp.host,
                "smtp_port": self.smtp.port,
                "smtp_security": "none",
                "smtp_sender": "monitor@example.org",
                "mail_bafin": "bafin@example.org",
                "mail_bundesbank": "bundesbank@example.org",
            }
        directory = self._directory / f"worker-{len(self.workers) + 1}"
        self.workers.append(Worker(directory, settings, self.clock, trapped))
        return self.workers[-1]

    def posts_of(self, message_id):
        return [payload for payload in self.webhook.payloads if payload["id"] == message_id]


@contextmanager
def installation(directory, kafka, redis, *, mail=False):
    with webhook_receiver() as webhook, smtp_receiver() as smtp:
        site = Installation(directory, kafka, redis, webhook, smtp if mail else None)
        try:
            yield site
        finally:
            for worker in site.workers:
                worker.kill()
