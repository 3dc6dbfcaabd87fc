"""Takes a server from a free port to ready, watches it, and stops it."""

import re
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

from streams.basics.errors import Unavailable
from streams.embedded.directory import claim
from streams.embedded.process import tethered

LOOPBACK = "127.0.0.1"
_PORT_ATTEMPTS = 5
_PORT_TAKEN = re.compile("Address (already )?in use")  # as glibc and musl word it
_SILENCE_SECONDS = 30.0
_STOP_SECONDS = 10.0

OnExit = Callable[[str], None]


class StillLoading(Exception):
    """The server answers but is reading its data, which may take as long as it needs."""


@dataclass(frozen=True)
class Server:
    """What differs between the servers. Each function takes the port."""

    name: str
    setting: str  # the variable that names the user's own server instead
    command: Callable[[int], list[str]]
    is_ready: Callable[[int], bool]
    stdin: bytes = b""
    empty_files: tuple[str, ...] = ()  # created in the directory before the start
    ask_to_stop: Callable[[int], None] | None = None
    advice: Callable[[str], str | None] = lambda _: None  # on a failure, from what the server has logged
    port: int | None = None  # tried before a free one


@contextmanager
def running(server: Server, directory: Path, on_exit: OnExit | None) -> Iterator[int]:
    """Yield the port of the server once it is ready."""
    log = directory.absolute() / f"{server.name}.log"
    with claim(log.parent, server.name) as lock:
        for name in server.empty_files:
            (log.parent / name).touch()
        for attempt in range(_PORT_ATTEMPTS):
            port = server.port if server.port and not attempt else free_port()
            log_start = log.stat().st_size if log.exists() else 0
            with ExitStack() as stack:
                try:
                    child = stack.enter_context(tethered(server.command(port), server.stdin, log, lock))
                except OSError as error:
                    raise _cannot_start(server, str(error), log) from error
                if _becomes_ready(server, child, port, log):
                    stack.callback(_stop, server, child, port)
                    stack.enter_context(_watched(server, child, log, log_start, on_exit))
                    yield port
                    return
            output = _read_from(log, log_start)
            if not _PORT_TAKEN.search(output):
                break
        if advice := server.advice(output):
            raise Unavailable(f"The embedded {server.name} server did not start: {advice}. See {log}.")
        last_line = output.strip().rpartition("\n")[2]
        raise _cannot_start(server, last_line or f"it {_ending(child.returncode)}", log)


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])


def _becomes_ready(server: Server, child: subprocess.Popen[bytes], port: int, log: Path) -> bool:
    last_sign_of_life = time.monotonic()
    while child.poll() is None:
        try:
            with suppress(OSError):
                if server.is_ready(port):
                    return True
        except StillLoading:
            last_sign_of_life = time.monotonic()
        if time.monotonic() - last_sign_of_life > _SILENCE_SECONDS:
            raise _cannot_start(server, f"no answer in {_SILENCE_SECONDS:.0f} seconds", log)
        time.sleep(0.02)
    return False


@contextmanager
def _watched(
    server: Server, child: subprocess.Popen[bytes], log: Path, log_start: int, on_exit: OnExit | None
) -> Iterator[None]:
    leaving = threading.Event()

    def report_exit() -> None:
        code = child.wait()
        if on_exit is not None and not leaving.is_set():
            advice = None
            with suppress(OSError):
                advice = server.advice(_read_from(log, log_start))
            ending = f"{_ending(code)}: {advice}" if advice else _ending(code)
            on_exit(f"The embedded {server.name} server {ending}. See {log}.")

    threading.Thread(target=report_exit, name=f"watch-{server.name}", daemon=True).start()
    try:
        yield
    finally:
        leaving.set()


def _stop(server: Server, child: subprocess.Popen[bytes], port: int) -> None:
    if server.ask_to_stop is not None and child.poll() is None:
        with suppress(OSError, subprocess.TimeoutExpired):  # then it is killed
            server.ask_to_stop(port)
            child.wait(_STOP_SECONDS)


def _read_from(log: Path, start: int) -> str:
    with log.open("rb") as file:
        file.seek(start)
        return file.read().decode(errors="replace")


def _ending(code: int) -> str:
    return f"was ended by signal {-code}" if code < 0 else f"exited with code {code}"


def _cannot_start(server: Server, cause: str, log: Path) -> Unavailable:
    return Unavailable(
        f"The embedded {server.name} server did not start: {cause.rstrip('.')}. "
        f"See {log}, or set {server.setting} to use a server of your own."
    )
