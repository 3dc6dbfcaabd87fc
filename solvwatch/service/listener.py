"""The API's socket. It is bound before any server starts, so that a busy port fails at once."""

import errno
import socket

from alerts.channels.hosts import is_loopback
from core.basics.errors import Refused
from solvwatch.basics.errors import Failed


def listen(host: str, port: int, *, has_token: bool) -> socket.socket:
    try:
        candidates = socket.getaddrinfo(host, port, proto=socket.IPPROTO_TCP)
    except (OSError, UnicodeError):
        raise Refused(f"--host {host!r} is not an address of this machine") from None
    family, kind, protocol, _, address = min(candidates, key=lambda found: found[0] != socket.AF_INET)
    if not has_token and not is_loopback(str(address[0])):
        raise Refused(
            f"--host {host} would open the monitor to the network; "
            "set SOLVWATCH_API_TOKEN or SOLVWATCH_TOKENS_FILE first"
        )
    listener = socket.socket(family, kind, protocol)
    try:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRINUSE:
            raise Failed(f"port {port} is in use; stop what uses it, or choose another --port") from error
        raise Failed(f"cannot listen on {host}, port {port}: {error.strerror}") from error
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if listener.family == socket.AF_INET6 else f"http://{host}:{port}"
