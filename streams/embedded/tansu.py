"""The embedded broker: Tansu, which speaks Kafka's protocol and keeps its log in memory only."""

import socket
import struct
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import structlog

from streams.embedded.notes import read_note, write_note
from streams.embedded.programs import broker_program
from streams.embedded.server import LOOPBACK, OnExit, Server, running

log = structlog.get_logger()

# Metadata (key 3) in version 2, the first to name the cluster: correlation id 1, no client id, no topics.
_METADATA_REQUEST = struct.pack(">hhihi", 3, 2, 1, 0, 0)


@dataclass(frozen=True)
class Broker:
    address: str
    log_id: str  # also the cluster id; new at each start, because earlier offsets mean nothing then
    stop: Callable[[], None] = field(default=lambda: None, compare=False, repr=False)


@contextmanager
def embedded_broker(directory: Path, on_exit: OnExit | None = None) -> Iterator[Broker]:
    """Yield an empty broker that writes its messages to a file in `directory`, and keeps its port there.

    Should the broker end early, `on_exit` gets a message for the user, on another thread.
    """
    binary = broker_program()
    port_note = directory / "port"
    kept_port = _port_in(read_note(port_note))
    log_id = f"embedded-{uuid.uuid4().hex}"
    server = Server(
        name="tansu",
        setting="SOLVWATCH_KAFKA",
        command=lambda port: [
            str(binary),
            "broker",
            f"--cluster-id={log_id}",
            f"--listener-url=tcp://{LOOPBACK}:{port}",
            f"--advertised-listener-url=tcp://{LOOPBACK}:{port}",
            "--storage-engine=memory://tansu/",
            "--silent",
        ],
        is_ready=lambda port: log_id.encode() in _metadata(port),
        # Tansu takes settings, such as a telemetry endpoint, from the nearest .env above its directory.
        empty_files=(".env",),
        port=kept_port,
    )
    with ExitStack() as stack:
        port = stack.enter_context(running(server, directory, on_exit))
        if kept_port is None:
            write_note(port_note, str(port))
        elif port != kept_port:
            advice = f"free the port and restart, or write another into {port_note}"
            log.warning("broker_port_taken", port=kept_port, instead=port, advice=advice)
        yield Broker(f"{LOOPBACK}:{port}", log_id, stack.close)


def _port_in(note: str) -> int | None:
    return int(note) if note.isdecimal() and 0 < int(note) < 2**16 else None


def _metadata(port: int) -> bytes:
    with socket.create_connection((LOOPBACK, port), timeout=2) as link, link.makefile("rb") as reply:
        link.sendall(len(_METADATA_REQUEST).to_bytes(4) + _METADATA_REQUEST)
        return reply.read(min(int.from_bytes(reply.read(4)), 4096))
