"""Keeps other sites' pages from using the monitor through the user's browser."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from alerts.channels.hosts import is_loopback
from core.basics.language import Phrase

SECURITY_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    # Under "no-referrer" a browser posts our own forms with the Origin "null".
    "Referrer-Policy": "same-origin",
}
CONTENT_POLICY = {"Content-Security-Policy": "frame-ancestors 'none'"}
_HOST = re.compile(r"(?:\[(?P<ipv6>[0-9a-fA-F:.]+)\]|(?P<name>[^:]+))(?::[0-9]{1,5})?")


def foreign_host(headers: Headers) -> str | None:
    """A page whose name is made to point at this machine still sends that name."""
    host = _HOST.fullmatch(headers.get("host", ""))
    if host and is_loopback(host["ipv6"] or host["name"]):
        return None
    return Phrase("without tokens the monitor answers only to the Host localhost or a loopback address")


def foreign_origin(headers: Headers) -> str | None:
    """Another port of the same machine is foreign too, though a browser calls it "same-site"."""
    own = {f"{scheme}://{headers.get('host', '').lower()}" for scheme in ("http", "https")}
    if any(origin.lower() not in own for origin in headers.getlist("origin")):
        return Phrase("the request's Origin is not this monitor")
    if any(site not in ("same-origin", "none") for site in headers.getlist("sec-fetch-site")):
        return Phrase(
            "the request comes from another site's page; type the monitor's address into the browser"
        )
    return None


class SecurityHeaders:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(SECURITY_HEADERS)
                for name, policy in CONTENT_POLICY.items():
                    headers.append(name, policy)  # a page's own policy holds as well
            await send(message)

        await self._app(scope, receive, send_with_headers)
