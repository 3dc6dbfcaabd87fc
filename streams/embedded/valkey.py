"""The embedded Redis: a Valkey or Redis server that has each write on disk before it answers."""

import secrets
import socket
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from streams.basics.disk_faults import advice
from streams.embedded.programs import note_writer, store_program
from streams.embedded.server import LOOPBACK, OnExit, Server, StillLoading, running

_CONFIG = """\
bind {host}
requirepass {password}
appendonly yes
appendfsync always
aof-load-truncated yes
save ""
maxmemory-policy noeviction
"""


@contextmanager
def embedded_redis(directory: Path, on_exit: OnExit | None = None) -> Iterator[str]:
    """Yield the URL, password included, of a server that has loaded the data kept in `directory`.

    Should the server end early, `on_exit` gets a message for the user, on another thread.
    """
    program = store_program(directory)
    password = secrets.token_hex(24)
    server = Server(
        name="valkey",
        setting="SOLVWATCH_REDIS",
        # "-" reads the configuration from stdin, which keeps the password out of `ps` and off the disk.
        command=lambda port: [str(program.path), "-", "--port", str(port)],
        stdin=_CONFIG.format(host=LOOPBACK, password=password).encode(),
        is_ready=lambda port: _is_ready(port, password),
        advice=lambda output: advice(directory, output),
        ask_to_stop=lambda port: _shut_down(port, password),
    )
    with running(server, directory, on_exit) as port:
        note_writer(directory, program)
        yield f"redis://:{password}@{LOOPBACK}:{port}/0"


def _is_ready(port: int, password: str) -> bool:
    reply = _ask(port, password, "PING")
    if reply.startswith(b"-LOADING"):
        raise StillLoading
    return reply == b"+PONG"


def _shut_down(port: int, password: str) -> None:
    _ask(port, password, "SHUTDOWN")


def _ask(port: int, password: str, command: str) -> bytes:
    """The one-line reply, or nothing from a stranger that took the port and lacks our password."""
    with socket.create_connection((LOOPBACK, port), timeout=2) as link, link.makefile("rb") as replies:
        link.sendall(f"AUTH {password}\r\n".encode())
        if replies.readline(512).strip() != b"+OK":
            return b""
        link.sendall(f"{command}\r\n".encode())
        return replies.readline(512).strip()
