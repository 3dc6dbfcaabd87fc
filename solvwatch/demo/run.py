"""Starts the real monitor for the example, on a clock that the demo moves."""

import tempfile
from collections.abc import Callable
from functools import partial
from itertools import count
from pathlib import Path

from alerts.channels.folder import FolderChannel
from core.engine.result import Close
from solvwatch.api.client import Client
from solvwatch.basics.errors import Failed
from solvwatch.basics.logs import configure_logs
from solvwatch.basics.stopping import stop_request
from solvwatch.demo.player import CLOSE_GRACE, Player
from solvwatch.demo.servers import kafka_if_needed, redis_if_needed
from solvwatch.demo.story import Story
from solvwatch.service.folders import writable_folder
from solvwatch.service.listener import listen, url_of
from solvwatch.service.running import Service
from solvwatch.service.servers import start_servers
from streams.basics.clock import ManualClock
from streams.basics.config import MonitorConfig
from streams.basics.errors import MonitorError


def run_demo(
    story: Story, folder: Path, say: Callable[[str], None], say_close: Callable[[Close], None], keep: bool
) -> None:
    configure_logs("error")
    try:
        _run(story, writable_folder(folder), say, say_close, keep)
    except MonitorError as error:
        raise Failed(str(error)) from error
    if stop_request.made:
        say("Stopped.")


def _run(
    story: Story, folder: Path, say: Callable[[str], None], say_close: Callable[[Close], None], keep: bool
) -> None:
    kafka, redis = kafka_if_needed(), redis_if_needed()
    for variable, own_server in (("SOLVWATCH_KAFKA", kafka), ("SOLVWATCH_REDIS", redis)):
        if own_server is not None:
            say(f"This platform lacks an embedded server, so the one in {variable} is used.")
    say("Starting the broker, the store, the worker and the API ...")
    with (
        listen("127.0.0.1", 0, has_token=False) as listener,
        tempfile.TemporaryDirectory(prefix="solvwatch-demo-") as scratch,
        start_servers(kafka, redis, Path(scratch)) as servers,
    ):
        letters = _new_run_folder(folder)
        clock = ManualClock(story.start)
        player = Player(story, servers.kafka, clock, Client(url_of(listener)), letters, say, say_close)
        # Only the folder, whatever is configured: an example must never write to an authority.
        channels = [FolderChannel(letters)]
        config = MonitorConfig(
            servers.kafka, servers.redis, servers.archive, CLOSE_GRACE.total_seconds(), channels
        )
        job = partial(player.play_and_stay, url_of(listener)) if keep else player.play
        Service(servers, config, clock, listener).run(job)


def _new_run_folder(parent: Path) -> Path:
    """A folder of its own for each run, so that nothing of the user's is deleted or overwritten."""
    numbers = count(1)
    while True:
        folder = parent / f"run-{next(numbers)}"
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        return folder
