"""A real webhook receiver and a real SMTP server on loopback. They record what they get, and fail on request.

Both run in threads of their own, so they serve synchronous tests, asynchronous ones and subprocesses alike.
"""

import asyncio
import base64
import email
import email.policy
import json
import ssl
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from email.message import EmailMessage, Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, Literal

import trustme
from aiosmtpd.smtp import SMTP, AuthResult

HOST = "127.0.0.1"


@dataclass(frozen=True)
class Post:
    path: str
    headers: Message
    body: bytes

    @property
    def json(self) -> dict[str, Any]:
        return json.loads(self.body)


@dataclass
class WebhookReceiver:
    """Set `status` to fail, or `stalled` to give no answer. `received` has the posts answered with 2xx."""

    url: str = ""
    status: int = 200
    stalled: bool = False
    headers: dict[str, str] = field(default_factory=dict)
    answer: bytes = b""
    attempts: list[Post] = field(default_factory=list)
    received: list[Post] = field(default_factory=list)

    @property
    def payloads(self) -> list[dict[str, Any]]:
        return [post.json for post in self.received]


def server_certificate(folder: Path) -> tuple[ssl.SSLContext, Path]:
    """For a receiver, with the file of the authority that issued it."""
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert(HOST).configure_cert(context)
    authority.cert_pem.write_to_path(folder / "ca.pem")
    return context, folder / "ca.pem"


@contextmanager
def webhook_receiver(tls: ssl.SSLContext | None = None) -> Iterator[WebhookReceiver]:
    receiver = WebhookReceiver()
    closing = threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            length = int(self.headers["Content-Length"])
            post = Post(self.path, self.headers, self.rfile.read(length))
            if len(post.body) < length:  # the sender died after its headers
                return
            status = receiver.status
            receiver.attempts.append(post)
            if receiver.stalled:
                closing.wait()
                return
            if status < 300:
                receiver.received.append(post)
            self.send_response(status)
            if 300 <= status < 400:
                self.send_header("Location", "/elsewhere")
            for name, value in receiver.headers.items():
                self.send_header(name, value)
            self.send_header("Content-Length", str(len(receiver.answer)))
            self.end_headers()
            self.wfile.write(receiver.answer)

        def log_message(self, format: str, *args: Any) -> None:
            """Keep the test output quiet."""

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        receiver.url = f"{'https' if tls else 'http'}://{HOST}:{server.server_port}/hook"
        thread = threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True)
        thread.start()
        try:
            yield receiver
        finally:
            closing.set()
            server.shutdown()
            thread.join()


@dataclass(frozen=True)
class Mail:
    sender: str
    recipients: list[str]
    message: EmailMessage

    @property
    def text(self) -> str:
        return self.message.get_body(("plain",)).get_content().replace("\r\n", "\n")

    @property
    def attachments(self) -> dict[str, bytes]:
        return {part.get_filename(): part.get_content() for part in self.message.iter_attachments()}


@dataclass
class SmtpReceiver:
    """Set `failing` to turn every mail down, or add addresses to `refused` (550) or `deferred` (450)."""

    host: str = HOST
    port: int = 0
    failing: bool = False
    refused: set[str] = field(default_factory=set)
    deferred: set[str] = field(default_factory=set)
    verdict: str = "250 OK"
    answering: bool = True
    """While false, a mail is kept but its sender gets no answer yet."""
    bearer: tuple[str, str] | None = None
    """The user and token that XOAUTH2 takes."""
    received: list[Mail] = field(default_factory=list)

    async def auth_XOAUTH2(self, server, arguments) -> AuthResult:
        user, token = self.bearer or ("", "")
        if base64.b64decode(arguments[1]).decode() == f"user={user}\x01auth=Bearer {token}\x01\x01":
            return AuthResult(success=True)
        return AuthResult(success=False, handled=False)

    async def handle_RCPT(self, server, session, envelope, address, options) -> str:
        if address in self.refused:
            return "550 no such mailbox"
        if address in self.deferred:
            return "450 mailbox busy"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope) -> str:
        if self.failing:
            return "451 try again later"
        if not self.verdict.startswith("2"):
            return self.verdict
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.received.append(Mail(envelope.mail_from, list(envelope.rcpt_tos), message))
        while not self.answering:  # noqa: ASYNC110 (set from another thread)
            await asyncio.sleep(0.01)
        return self.verdict


@contextmanager
def smtp_receiver(
    security: Literal["none", "starttls", "tls"] = "none",
    tls: ssl.SSLContext | None = None,
    login: tuple[str, str] | None = None,
) -> Iterator[SmtpReceiver]:
    """`tls` holds the server's certificate. With `login`, only that username and password may send."""
    receiver = SmtpReceiver()
    loop = asyncio.new_event_loop()

    def authenticate(server, session, envelope, mechanism, given) -> AuthResult:
        return AuthResult(success=(given.login.decode(), given.password.decode()) == login, handled=False)

    def new_session() -> SMTP:
        return SMTP(
            receiver,
            hostname="receiver.test",
            tls_context=tls if security == "starttls" else None,
            require_starttls=security == "starttls",
            authenticator=authenticate,
            auth_required=login is not None,
            auth_require_tls=security == "starttls",
            loop=loop,
        )

    async def shut_down() -> None:
        server.close()
        sessions = asyncio.all_tasks() - {asyncio.current_task()}
        for session in sessions:
            session.cancel()
        await asyncio.gather(*sessions, return_exceptions=True)

    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    try:
        listening = loop.create_server(new_session, HOST, 0, ssl=tls if security == "tls" else None)
        server = asyncio.run_coroutine_threadsafe(listening, loop).result()
        receiver.port = server.sockets[0].getsockname()[1]
        try:
            yield receiver
        finally:
            asyncio.run_coroutine_threadsafe(shut_down(), loop).result()
    finally:
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
