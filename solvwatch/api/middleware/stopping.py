"""A request that a stop cuts off is answered with 503, so that the caller repeats it."""

import asyncio

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from core.basics.language import Phrase
from solvwatch.api.middleware.errors import error_response


class AnswerWhenCutOff:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        has_begun = False

        async def noting(message: Message) -> None:
            nonlocal has_begun
            has_begun = True
            await send(message)

        try:
            await self._app(scope, receive, noting)
        except asyncio.CancelledError:
            if scope["type"] == "http" and not has_begun:
                text = Phrase(
                    "the monitor is stopping; the request may still take effect, and can be repeated"
                )
                await error_response(503, text)(scope, receive, send)
            raise
