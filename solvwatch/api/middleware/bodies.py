"""The limits on a request's body. Its size is checked around all routes, however they read it."""

from fastapi import HTTPException, Request
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.api.middleware.errors import error_response
from streams.ingest.reading import MAX_BATCH_BYTES, oversize

_TOO_LARGE = Phrase(
    "the body is larger than {max_batch_bytes} MiB; send it in parts", max_batch_bytes=MAX_BATCH_BYTES >> 20
)
_SIGNATURES = {b"\x1f\x8b": "gzip", b"PK\x03\x04": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"\xfd7zXZ": "xz"}


class BodyLimit:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers = Headers(raw=scope.get("headers", []))
        encoding = ", ".join(headers.getlist("content-encoding"))
        size = 0

        async def receive_within_limit() -> Message:
            nonlocal size
            message = await receive()
            size += len(message.get("body", b""))
            if size > MAX_BATCH_BYTES:
                raise HTTPException(413, _TOO_LARGE)
            return message

        if int(headers.get("content-length", 0)) > MAX_BATCH_BYTES:
            await error_response(413, _TOO_LARGE)(scope, receive, send)
        elif encoding.lower() not in ("", "identity"):
            refusal = Phrase(
                "Content-Encoding {encoding} is not supported; send the body uncompressed",
                encoding=quoted(encoding),
            )
            await error_response(415, refusal)(scope, receive, send)
        else:
            await self._app(scope, receive_within_limit, send)


async def json_lines(request: Request) -> bytes:
    body = await request.body()
    for signature, packer in _SIGNATURES.items():
        if body.startswith(signature):
            raise HTTPException(
                415, Phrase("the body is packed with {packer}; send it uncompressed", packer=packer)
            )
    if excess := oversize(body):
        raise HTTPException(413, Phrase("the body {excess}; send it in parts", excess=excess))
    return body
