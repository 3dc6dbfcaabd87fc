"""The command in a process of its own, forked from one that has done the imports.

They take seconds, and the tests start the command hundreds of times. A test of the start itself uses
`subprocess`.
"""

import multiprocessing
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from solvwatch.cli import main

FORKS = multiprocessing.get_context("forkserver")
FORKS.set_forkserver_preload(["solvwatch.cli.app", "solvwatch.service.serving", "pytest", __name__])


class ForkedCommand:
    """As much of a `Popen` with `start_new_session` as the tests need."""

    def __init__(self, arguments: list[str], variables: dict[str, str], stdout: Path, stderr: Path) -> None:
        self.args = arguments
        self._process = FORKS.Process(target=_become_command, args=(arguments, variables, stdout, stderr))
        self._process.start()
        self.pid = self._process.pid

    def poll(self) -> int | None:
        return self._process.exitcode

    def wait(self, seconds: float | None = None) -> int:
        self._process.join(seconds)
        if (code := self.poll()) is None:
            raise subprocess.TimeoutExpired(self.args, seconds)
        return code

    def send_signal(self, number: int) -> None:
        if self.poll() is None:
            # The fork server reaps a process before it reports the exit code.
            with suppress(ProcessLookupError):
                os.kill(self.pid, number)


def _become_command(arguments: list[str], variables: dict[str, str], stdout: Path, stderr: Path) -> None:
    os.setsid()
    for number, output in ((1, stdout), (2, stderr)):
        with output.open("ab") as file:
            os.dup2(file.fileno(), number)
    os.environ.clear()
    os.environ.update(variables)
    sys.argv = ["solvwatch", *arguments]
    main()
