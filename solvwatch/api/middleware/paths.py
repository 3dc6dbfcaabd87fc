"""Entity ids with slashes.

The server decodes %2F before routing, which would split such an id in two. So slashes and percent
signs within a segment stay encoded for the router, and `unquote` finishes the job.
"""

from urllib.parse import unquote_to_bytes

from starlette.types import ASGIApp, Receive, Scope, Send


class KeepEncodedSlashes:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if raw_path := scope.get("raw_path"):
            scope = {**scope, "path": "/".join(map(_routable, raw_path.split(b"/")))}
        await self._app(scope, receive, send)


def _routable(segment: bytes) -> str:
    return unquote_to_bytes(segment).decode(errors="replace").replace("%", "%25").replace("/", "%2F")
