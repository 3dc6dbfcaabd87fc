"""A child process that ends when the monitor does, and not before."""

import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

ENVIRONMENT = {"NO_COLOR": "1"}  # none of the monitor's secrets, locale or telemetry settings

# The second read returns when the pipe closes, which the kernel does however the monitor dies.
_WATCHDOG = "trap '' INT TERM HUP QUIT; read pid || exit; read _; kill -9 $pid"


@contextmanager
def tethered(command: Sequence[str], stdin: bytes, log: Path, lock: int) -> Iterator[subprocess.Popen[bytes]]:
    """Run the command in the log's directory, and kill it on leaving if it still runs."""
    with _group_signals_blocked():
        watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            bufsize=0,
        )
    assert watchdog.stdin is not None
    child = None
    try:
        with _group_signals_blocked(), log.open("ab") as output:
            child = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=output,
                stderr=output,
                bufsize=0,
                cwd=log.parent,
                env=ENVIRONMENT,
                pass_fds=[lock],
                umask=0o077,
            )
            watchdog.stdin.write(b"%d\n" % child.pid)
        assert child.stdin is not None
        with child.stdin, suppress(BrokenPipeError):  # a child that has died is the caller's to report
            child.stdin.write(stdin)
        yield child
    finally:
        if child is not None:
            child.kill()
            child.wait()
        watchdog.kill()
        watchdog.wait()
        watchdog.stdin.close()


@contextmanager
def _group_signals_blocked() -> Iterator[None]:
    """Children inherit the mask. Ignoring would not do: both servers install handlers of their own."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
