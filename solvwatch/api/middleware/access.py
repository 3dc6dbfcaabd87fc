"""The check of the caller. It lies around all routes, so that a new one cannot forget it."""

import base64
from collections.abc import Collection
from dataclasses import dataclass

from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from core.basics.language import Phrase
from solvwatch.access.callers import LOCAL_USER, Caller
from solvwatch.access.keyring import Keyring
from solvwatch.api.middleware.browsers import foreign_host, foreign_origin
from solvwatch.api.middleware.errors import error_response
from solvwatch.api.middleware.permissions import SAFE_METHODS, need_of


@dataclass
class Gate:
    app: ASGIApp
    keyring: Keyring
    open_paths: Collection[str]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        verdict = self._judge(scope) if scope["type"] != "lifespan" else None
        if isinstance(verdict, Response):
            await verdict(scope, receive, send)
        else:
            await self.app({**scope, "caller": verdict}, receive, send)

    def _judge(self, scope: Scope) -> Caller | Response | None:
        headers, method = Headers(scope=scope), scope.get("method", "")
        if not self.keyring.is_in_use:
            refusal = foreign_host(headers) or foreign_origin(headers)
            return error_response(403, refusal) if refusal else LOCAL_USER
        if method in SAFE_METHODS and scope["path"] in self.open_paths:
            return None
        token = _token_in(headers)
        caller = self.keyring.holder_of(token) if token else None
        if caller is None:
            return _challenge()
        # A browser that has signed in adds its password to any page's request.
        refusal = None if method in SAFE_METHODS else foreign_origin(headers)
        refusal = refusal or need_of(scope["app"].routes, method, scope["path"]).refusal_of(caller)
        return error_response(403, refusal) if refusal else caller


def _token_in(headers: Headers) -> str | None:
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "bearer":
        return credentials.strip()
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(credentials.strip(), validate=True).partition(b":")[2].decode()
        except ValueError:
            return None
    return None


def _challenge() -> Response:
    message = Phrase("send a valid token in the header 'Authorization: Bearer TOKEN', or as the password")
    response = error_response(401, message, {"WWW-Authenticate": "Bearer"})
    response.headers.append("WWW-Authenticate", 'Basic realm="solvwatch", charset="UTF-8"')
    return response
