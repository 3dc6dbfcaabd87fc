"""Gives one server the sole use of a private directory."""

import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from streams.basics.errors import MonitorError

_HANDOVER_SECONDS = 15.0


@contextmanager
def claim(directory: Path, name: str) -> Iterator[int]:
    """Yield a locked file descriptor, which the server must inherit.

    The first lock dies with the monitor and refuses a second monitor at once. The second dies with the
    server, so a restart after a crash waits until the old server has let go of the data.
    """
    with ExitStack() as stack:
        try:
            directory.mkdir(mode=0o700, parents=True, exist_ok=True)
            directory.chmod(0o700)
            monitor_lock = stack.enter_context((directory / f"{name}.monitor.lock").open("ab"))
            server_lock = stack.enter_context((directory / f"{name}.server.lock").open("ab"))
            claimed = _lock(monitor_lock, patience=0) and _lock(server_lock, patience=_HANDOVER_SECONDS)
        except OSError as error:
            raise MonitorError(f"Cannot use the directory {directory}: {error.strerror}.") from error
        if not claimed:
            raise MonitorError(
                f"{directory} is in use by another monitor. Stop that one, or choose another --data-dir."
            )
        yield server_lock.fileno()


def _lock(file: IO[bytes], patience: float) -> bool:
    import fcntl  # Windows lacks it, and must still be able to import this package

    deadline = time.monotonic() + patience
    while True:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() >= deadline:
                return False
            time.sleep(0.02)
        else:
            return True
